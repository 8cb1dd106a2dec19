import { execFile } from 'node:child_process'
import { createHash, randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs'
import { createServer, type RequestListener, type Server } from 'node:http'
import { connect } from 'node:net'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { zipSync } from 'fflate'
import { afterEach, expect, test } from 'vitest'
import { ROOT, Sandbox } from '../support/cli'

// Electron's own installer, with a mirror and a proxy of the test's own and a small archive in place of Electron.
const PROGRAM = randomBytes(300_000)
const ARCHIVE = Buffer.from(zipSync({ electron: PROGRAM }, { level: 0 }))
const servers: Server[] = []

afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()))

async function listen(listener?: RequestListener) {
  const server = createServer(listener)
  servers.push(server)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { server, port: server.address().port, url: `http://127.0.0.1:${server.address().port}/` }
}

async function download(mirror: string, settings = {}) {
  using sandbox = new Sandbox()
  const electron = path.join(sandbox.directory, 'node_modules', 'electron')
  mkdirSync(electron, { recursive: true })
  copyFileSync(path.join(ROOT, 'node_modules', 'electron', 'install.js'), path.join(electron, 'install.js'))
  sandbox.write('node_modules/electron/package.json', { version: '45.0.0' })
  const checksum = createHash('sha256').update(ARCHIVE).digest('hex')
  sandbox.write('node_modules/electron/checksums.json', { 'electron-v45.0.0-linux-x64.zip': checksum })
  const env = {
    NODE_PATH: path.join(ROOT, 'node_modules'),
    ELECTRON_MIRROR: mirror,
    ELECTRON_INSTALL_PLATFORM: 'linux',
    ELECTRON_INSTALL_ARCH: 'x64',
    electron_config_cache: path.join(sandbox.directory, 'cache'),
    ...settings,
  }
  const script = `
    const binary = await import(${JSON.stringify(pathToFileURL(path.join(ROOT, 'scripts', 'electron-binary.js')))})
    console.error(JSON.stringify([await binary.downloadElectron('.', process.execPath), binary.installedElectron(process.cwd())]))`
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {
    cwd: sandbox.directory,
    env,
  })
  const [fault, program] = JSON.parse(stderr)
  return { printed: stdout, fault, isWhole: program !== null && readFileSync(program).equals(PROGRAM) }
}

test.each([
  ['resumes', true],
  ['ignores ranges', false],
])('a download survives broken connections to a server that %s, and shows its progress', async (_kind, resumes) => {
  let requests = 0
  const { url } = await listen((request, response) => {
    const from = resumes ? Number(/\d+/.exec(request.headers.range ?? '0')[0]) : 0
    response.writeHead(from > 0 ? 206 : 200, { 'Content-Length': ARCHIVE.length - from })
    if (++requests > 2) response.end(ARCHIVE.subarray(from))
    else response.write(ARCHIVE.subarray(from, requests * 100_001), () => setTimeout(() => response.destroy(), 50))
  })
  const { printed, ...outcome } = await download(url)
  expect(outcome).toEqual({ fault: null, isWhole: true })
  expect(printed).toMatch(/connection broke.*0\.3 of 0\.3 MB \(100 %\)/s)
})

test.each(['HTTP_PROXY', 'npm_config_proxy'])('the proxy in %s is used', async (name) => {
  const mirror = await listen((_request, response) => response.end(ARCHIVE))
  const proxy = await listen()
  const tunnels = []
  proxy.server.on('connect', (request, socket) => {
    tunnels.push(request.url)
    socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n')
    socket.pipe(connect(mirror.port, '127.0.0.1').on('error', () => {})).pipe(socket)
  })
  expect(await download(mirror.url, { [name]: proxy.url })).toMatchObject({ isWhole: true })
  expect(tunnels).toEqual([`127.0.0.1:${mirror.port}`])
})

test.each([
  ['a missing file', (_request, response) => response.writeHead(404).end(), /404/],
  ['a wrong file', (_request, response) => response.end('Please sign in'), /checksum/],
  [
    'a server that hangs up',
    (request) => request.socket.destroy(),
    /^127\.0\.0\.1:\d+ cannot be reached without a proxy: other side closed/,
  ],
])('%s is named as the cause', async (_fault, listener, cause) => {
  expect(await download((await listen(listener)).url)).toMatchObject({ fault: expect.stringMatching(cause), isWhole: false })
})
