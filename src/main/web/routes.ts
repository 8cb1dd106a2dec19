// On node:http alone: a framework built on Request and Response has Node load its fetch first, which doubles the wait for the page.
import type { IncomingMessage, ServerResponse } from 'node:http'
import { decode, encode } from '../../shared/codec'
import { readPageFile } from '../page-files'
import { foreignHeader, holdsToken } from './guards'
import type { LateWorkbench } from './late-workbench'

export const MAX_REQUEST_BYTES = 32_000_000
const RECONNECT_MS = 500

export interface Site {
  workbench: LateWorkbench
  rendererDirectory: string
  port: number
  token: string
}

export async function answer(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const foreign = foreignHeader(request.headers, site.port)
  if (foreign) return sendText(response, 403, `Refused: foreign ${foreign}`)
  const url = URL.parse(request.url ?? '', 'http://127.0.0.1')
  if (!url) return sendText(response, 400, 'Refused: the address is malformed')
  const route = `${request.method === 'HEAD' ? 'GET' : request.method} ${url.pathname}`
  // Scripts, styles and fonts are the same for everyone, and a page cannot add its token to them.
  if (/^GET \/assets\/[^/]+$/.test(route)) return sendPageFile(response, site, url)
  if (!holdsToken(url, site.token))
    return sendText(response, 401, 'Refused: the token is missing or out of date. Open the address that Gainsmith printed.')
  if (route === 'GET /') return sendPageFile(response, site, url)
  if (route === 'GET /events') return sendEvents(response, site.workbench)
  const method = /^POST \/api\/([^/]+)$/.exec(route)?.[1]
  return method ? sendReply(request, response, site, method) : sendText(response, 404, 'Not found')
}

export function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text)
}

async function sendPageFile(response: ServerResponse, { rendererDirectory }: Site, { pathname }: URL): Promise<void> {
  const { status, headers, content } = await readPageFile(rendererDirectory, pathname)
  response.writeHead(status, { ...headers, 'Content-Length': content.length }).end(content)
}

function sendEvents(response: ServerResponse, workbench: LateWorkbench): void {
  response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-cache' })
  if (response.req.method === 'HEAD') return void response.end()
  // Encoded text has no line breaks, so an event is one line of data.
  response.once(
    'close',
    workbench.subscribe((event) => void response.write(`data: ${encode(event)}\n\n`)),
  )
  response.write(`event: ready\ndata: ready\nretry: ${RECONNECT_MS}\n\n`)
}

async function sendReply(request: IncomingMessage, response: ServerResponse, site: Site, method: string): Promise<void> {
  const body = await readBody(request)
  if (body === undefined) return sendText(response, 413, 'Refused: the request is too large')
  let input: unknown
  try {
    input = decode(body)
  } catch {
    return sendText(response, 400, 'Refused: the body is not JSON')
  }
  const reply = encode(await site.workbench.dispatch(method, input))
  response.writeHead(200, { 'Content-Type': 'application/json' }).end(reply)
}

/** Undefined if it is too large. */
async function readBody(request: IncomingMessage): Promise<string | undefined> {
  if (Number(request.headers['content-length']) > MAX_REQUEST_BYTES) return undefined
  const chunks: Buffer[] = []
  let size = 0
  // Leaving the loop early would close the connection before the refusal is sent.
  for await (const chunk of request as AsyncIterable<Buffer>) if ((size += chunk.length) <= MAX_REQUEST_BYTES) chunks.push(chunk)
  return size > MAX_REQUEST_BYTES ? undefined : new TextDecoder().decode(Buffer.concat(chunks))
}
