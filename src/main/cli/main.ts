import path from 'node:path'
import { Command, CommanderError } from 'commander'
import { APP_VERSION } from '../../shared/version'
import { addCommands } from './command-list'
import { EXIT, reportError } from './exit'

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') reportError(error)
})

const program = new Command('gainsmith')
  .description('Tune PID gains offline')
  .version(APP_VERSION)
  .option('--json', 'print JSON alone, one line per result')
  .configureHelp({ showGlobalOptions: true })
  .exitOverride()

// Not awaited: a chunk that is loaded later may import this module, and would wait for it for ever.
addCommands(program, process.argv.slice(2), path.join(import.meta.dirname, '..', 'renderer'))
  .then(() => program.parseAsync())
  .catch((error: unknown) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput
    else reportError(error)
  })
