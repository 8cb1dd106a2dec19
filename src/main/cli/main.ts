import path from 'node:path'
import { Command, CommanderError } from 'commander'
import { APP_VERSION } from '../../shared/version'
import { addEvaluateCommand } from './commands/evaluate'
import { addExplorerCommands } from './commands/explorer'
import { addExportCommand } from './commands/export'
import { addIdentifyCommand } from './commands/identify'
import { addOptimizersCommand } from './commands/optimizers'
import { addServeCommand } from './commands/serve'
import { addSessionsCommand } from './commands/sessions'
import { addSimulateCommand } from './commands/simulate'
import { addSuggestCommand } from './commands/suggest'
import { addTargetsCommand } from './commands/targets'
import { addTuneCommand } from './commands/tune'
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

addEvaluateCommand(program)
addSuggestCommand(program)
addTuneCommand(program)
addSimulateCommand(program)
addTargetsCommand(program)
addSessionsCommand(program)
addExportCommand(program)
addIdentifyCommand(program)
addOptimizersCommand(program)
addExplorerCommands(program)
addServeCommand(program, path.join(import.meta.dirname, '..', 'renderer'))

// Not awaited: a chunk that is loaded later may import this module, and would wait for it for ever.
program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput
  else reportError(error)
})
