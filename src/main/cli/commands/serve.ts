import type { Command } from 'commander'
import { InputError, isRecord } from '../../../shared/input-error'
import { LateWorkbench } from '../../web/late-workbench'
import { startWebHost } from '../../web/server'
import { wholeNumber } from '../arguments'
import { printResult } from '../output'
import { onInterrupt, withWorkbench } from '../with-workbench'

interface ServeOptions {
  port: number
  open?: boolean
}

export function addServeCommand(program: Command, rendererDirectory: string): void {
  program
    .command('serve')
    .description('serve the workbench to a browser on this machine')
    .option('--port <n>', 'the port; 0 takes any free one', wholeNumber(0, 65_535), 0)
    .option('--open', 'open it in the default browser')
    .action((options: ServeOptions, command: Command) => serve(options, rendererDirectory, command))
}

async function serve({ port, open }: ServeOptions, rendererDirectory: string, command: Command): Promise<void> {
  const interrupted = new Promise<void>((resolve) => onInterrupt(resolve))
  const late = new LateWorkbench()
  const host = await startWebHost(late, rendererDirectory, port).catch((error: unknown) => {
    if (!isRecord(error) || error.syscall !== 'listen') throw error
    throw InputError.at('--port', `port ${port} is ${error.code === 'EADDRINUSE' ? 'in use' : 'not available'}; choose another`)
  })
  try {
    printResult(command, { url: host.url }, () => `Gainsmith is at ${host.url}\nPress Ctrl+C to stop it.`)
    if (open) await openBrowser(host.url)
    await Promise.race([late.needed, interrupted])
    await withWorkbench(async (workbench) => {
      late.open(workbench)
      workbench.warmUp()
      await interrupted
      await host.close()
    })
  } finally {
    await host.close()
  }
}

async function openBrowser(url: string): Promise<void> {
  const { default: open } = await import('open')
  await open(url).catch(() => console.error('No browser could be opened; paste the address into one.'))
}
