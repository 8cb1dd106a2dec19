import type { Command } from 'commander'
import { InputError, isRecord } from '../../../shared/input-error'
import { wholeNumber } from '../arguments'
import { printResult } from '../output'
import { onInterrupt, withWorkbench } from '../with-workbench'

export function addServeCommand(program: Command, rendererDirectory: string): void {
  program
    .command('serve')
    .description('serve the workbench to a browser on this machine')
    .option('--port <n>', 'the port; 0 takes any free one', wholeNumber(0, 65_535), 0)
    .option('--open', 'open it in the default browser')
    .action(({ port, open }: { port: number; open?: boolean }, command: Command) =>
      withWorkbench(async (workbench) => {
        const { startWebHost } = await import('../../web/server')
        const interrupted = new Promise<void>((resolve) => onInterrupt(resolve))
        const host = await startWebHost(workbench, rendererDirectory, port).catch((error: unknown) => {
          if (!isRecord(error) || error.syscall !== 'listen') throw error
          throw InputError.at(
            '--port',
            `port ${port} is ${error.code === 'EADDRINUSE' ? 'in use' : 'not available'}; choose another`,
          )
        })
        printResult(command, { url: host.url }, () => `Gainsmith is at ${host.url}\nPress Ctrl+C to stop it.`)
        workbench.warmUp()
        if (open) await openBrowser(host.url)
        await interrupted
        await host.close()
      }),
    )
}

async function openBrowser(url: string): Promise<void> {
  const { default: open } = await import('open')
  await open(url).catch(() => console.error('No browser could be opened; paste the address into one.'))
}
