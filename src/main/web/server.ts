import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { setTimeout as pause } from 'node:timers/promises'
import { messageOf } from '../../shared/input-error'
import type { Workbench } from '../workbench/workbench'
import { answer, sendText } from './routes'

export interface WebHost {
  /** The address to open, token included. */
  url: string
  /** Resolves once the page has been sent, or no browser is waiting for it. Loading code before that would hold it up. */
  underWay: Promise<void>
  close(): Promise<void>
}

const PAGE_PATIENCE_MS = 60

/** Port 0 takes any free one. */
export async function startWebHost(
  workbench: Promise<Workbench>,
  rendererDirectory: string,
  requestedPort: number,
): Promise<WebHost> {
  const server = createServer()
  await once(server.listen(requestedPort, '127.0.0.1'), 'listening')
  const { port } = server.address() as AddressInfo
  const token = randomBytes(24).toString('base64url')
  const answered = Promise.withResolvers<void>()
  server.on('request', (request, response) => {
    response.once('close', answered.resolve)
    answer({ workbench, rendererDirectory, port, token }, request, response).catch((error: unknown) =>
      response.headersSent ? response.destroy() : sendText(response, 500, `Gainsmith failed: ${messageOf(error)}`),
    )
  })
  let closed: Promise<unknown> | undefined
  return {
    url: `http://127.0.0.1:${port}/?token=${token}`,
    underWay: Promise.race([answered.promise, pause(PAGE_PATIENCE_MS)]),
    close: async () => {
      closed ??= once(server.close(), 'close')
      server.closeAllConnections()
      await closed
    },
  }
}
