import { Hono } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { streamSSE } from 'hono/streaming'
import { decode, encode } from '../../shared/codec'
import { servePageFile } from '../page-files'
import type { Workbench } from '../workbench/workbench'
import { sameOriginOnly, tokenRequired } from './guards'

export const MAX_REQUEST_BYTES = 32_000_000
const RECONNECT_MS = 500

export function createRoutes(workbench: Workbench, rendererDirectory: string, access: { port: number; token: string }): Hono {
  const app = new Hono()
  app.use(sameOriginOnly(access.port))
  // Scripts, styles and fonts are the same for everyone, and a page cannot add its token to them.
  app.get('/assets/:file', (context) => servePageFile(rendererDirectory, new URL(context.req.url).pathname))
  app.use(tokenRequired(access.token))
  app.get('/', () => servePageFile(rendererDirectory, '/'))

  const limit = bodyLimit({
    maxSize: MAX_REQUEST_BYTES,
    onError: (context) => context.text('Refused: the request is too large', 413),
  })
  app.post('/api/:method', limit, async (context) => {
    let input: unknown
    try {
      input = decode(await context.req.text())
    } catch {
      return context.text('Refused: the body is not JSON', 400)
    }
    const reply = await workbench.dispatch(context.req.param('method'), input)
    return context.body(encode(reply), 200, { 'Content-Type': 'application/json' })
  })

  app.get('/events', (context) =>
    streamSSE(context, async (stream) => {
      const unsubscribe = workbench.subscribe((event) => void stream.writeSSE({ data: encode(event) }))
      const aborted = new Promise<void>((resolve) => stream.onAbort(resolve))
      await stream.writeSSE({ event: 'ready', data: 'ready', retry: RECONNECT_MS })
      await aborted
      unsubscribe()
    }),
  )
  return app
}
