import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import type { Workbench } from '../workbench/workbench'
import { createRoutes } from './routes'

export interface WebHost {
  /** The address to open, token included. */
  url: string
  close(): Promise<void>
}

/** Port 0 takes any free one. */
export async function startWebHost(workbench: Workbench, rendererDirectory: string, requestedPort: number): Promise<WebHost> {
  const server = createServer()
  await once(server.listen(requestedPort, '127.0.0.1'), 'listening')
  const { port } = server.address() as AddressInfo
  const token = randomBytes(24).toString('base64url')
  const listener = getRequestListener(createRoutes(workbench, rendererDirectory, { port, token }).fetch)
  server.on('request', (request, response) => void listener(request, response))
  return {
    url: `http://127.0.0.1:${port}/?token=${token}`,
    close: async () => {
      const closed = once(server.close(), 'close')
      server.closeAllConnections()
      await closed
    },
  }
}
