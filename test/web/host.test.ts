import { request } from 'node:http'
import path from 'node:path'
import { text } from 'node:stream/consumers'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { resolvePageFile } from '../../src/main/page-files'
import { MAX_REQUEST_BYTES } from '../../src/main/web/routes'
import { Sandbox } from '../support/cli'

const sandbox = new Sandbox()
let server: Awaited<ReturnType<Sandbox['serve']>>
let url: URL

beforeAll(async () => {
  server = await sandbox.serve()
  url = new URL(server.url)
})
afterAll(async () => {
  await server.stop()
  sandbox.remove()
})

/** Unlike fetch, this sends the path and the headers as they are given. */
function send(target: string, headers = {}, body?: string) {
  return new Promise<{ status?: number; headers: object; body: string }>((resolve, reject) => {
    const options = {
      host: url.hostname,
      port: url.port,
      path: target,
      method: body === undefined ? 'GET' : 'POST',
      headers,
      agent: false,
    }
    request(
      options,
      (response) =>
        void text(response).then((content) => resolve({ status: response.statusCode, headers: response.headers, body: content })),
    )
      .on('error', reject)
      .end(body)
  })
}

test('it serves the page on loopback, under a strict policy', async () => {
  expect(url.hostname).toBe('127.0.0.1')
  expect(await send(`/${url.search}`)).toMatchObject({
    status: 200,
    headers: { 'content-security-policy': expect.stringContaining("default-src 'self';") },
    body: expect.stringContaining('<title>Gainsmith</title>'),
  })
})

test('each launch has its own token', async () => {
  const other = await sandbox.serve()
  await other.stop()
  expect((await send(`/${new URL(other.url).search}`)).status).toBe(401)
})

test.each([['/'], ['/events'], ['/api/sessions.list', 'null']])('%s needs the token', async (target, body?: string) => {
  expect((await send(target, {}, body)).status).toBe(401)
})

test.each([{ Host: 'example.invalid' }, { Origin: 'http://example.invalid' }, { Origin: 'null' }])(
  '%j is refused',
  async (headers) => {
    expect((await send(`/api/sessions.list${url.search}`, headers, 'null')).status).toBe(403)
  },
)

test.each(['/assets/..%2f..%2fmain%2fcli.js', '/assets/../../main/cli.js', '/assets/%00', '/assets/%zz'])(
  '%s is not served',
  async (target) => {
    expect((await send(target + url.search)).status).toBe(404)
  },
)

test('page paths resolve inside their folder only', () => {
  const root = path.resolve('pages')
  expect(['/', '/assets/a%20b.js', '/../pages-other/x', '/%2e%2e/x'].map((name) => resolvePageFile(root, name))).toEqual([
    path.join(root, 'index.html'),
    path.join(root, 'assets', 'a b.js'),
    undefined,
    undefined,
  ])
})

test('an oversized request is refused unread', async () => {
  expect((await send(`/api/sessions.list${url.search}`, { 'Content-Length': MAX_REQUEST_BYTES + 1 }, '')).status).toBe(413)
})

test('an oversized request that does not state its length is refused too', async () => {
  const body = `${' '.repeat(MAX_REQUEST_BYTES)}null`
  expect((await send(`/api/sessions.list${url.search}`, { 'Transfer-Encoding': 'chunked' }, body)).status).toBe(413)
})

test.each([
  ['/nothing', 404],
  ['/api/sessions.list', 404],
  ['//', 400],
])('GET %s gets %i', async (target, status) => {
  expect((await send(target + url.search)).status).toBe(status)
})

test('a request made as soon as the address is printed is answered', async () => {
  const other = await sandbox.serve()
  const { origin, search } = new URL(other.url)
  const reply = await (await fetch(`${origin}/api/sessions.list${search}`, { method: 'POST', body: 'null' })).json()
  expect([reply, (await other.stop()).status]).toEqual([{ ok: true, value: [] }, 0])
})

test('a malformed request gets an error, and the host goes on', async () => {
  const reply = async (method, body) => JSON.parse((await send(`/api/${method}${url.search}`, {}, body)).body)
  expect((await send(`/api/sessions.list${url.search}`, {}, '{')).status).toBe(400)
  expect(await reply('constructor', 'null')).toMatchObject({ ok: false })
  expect(await reply('sessions.get', '{"id":5}')).toMatchObject({ ok: false, error: { issues: [{ path: 'id' }] } })
  expect(await reply('sessions.list', 'null')).toEqual({ ok: true, value: [] })
})

test('a port in use is bad input', async () => {
  expect(await sandbox.run('serve', '--port', url.port)).toMatchObject({ status: 2, stderr: expect.stringContaining('in use') })
})
