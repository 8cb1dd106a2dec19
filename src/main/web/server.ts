import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { messageOf } from '../../shared/input-error'
import type { LateWorkbench } from './late-workbench'
import { answer, sendText } from './routes'

export interface WebHost {
  /** The address to open, token included. */
  url: string
  close(): Promise<void>
}

/** Port 0 takes any free one. */
export async function startWebHost(workbench: LateWorkbench, rendererDirectory: string, requestedPort: number): Promise<WebHost> {
  const server = createServer()
  await once(server.listen(requestedPort, '127.0.0.1'), 'listening')
  const { port } = server.address() as AddressInfo
  const token = randomBytes(24).toString('base64url')
  server.on('request', (request, response) => {
    answer({ workbench, rendererDirectory, port, token }, request, response).catch((error: unknown) =>
      response.headersSent ? response.destroy() : sendText(response, 500, `Gainsmith failed: ${messageOf(error)}`),
    )
  })
  let closed: Promise<unknown> | undefined
  return {
    url: `http://127.0.0.1:${port}/?token=${token}`,
    close: async () => {
      closed ??= once(server.close(), 'close')
      server.closeAllConnections()
      await closed
    },
  }
}
