import { existsSync, readFileSync } from 'node:fs'
import { homedir } from 'node:os'
import path from 'node:path'
import { runInNewContext } from 'node:vm'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { example, ROOT, Sandbox } from '../support/cli'

let sandbox: Sandbox
let electron: typeof import('./electron-stand-in')

beforeEach(async () => {
  sandbox = new Sandbox()
  vi.resetModules()
  vi.stubEnv('GAINSMITH_DATA_DIR', sandbox.dataDirectory)
  electron = await import('./electron-stand-in')
  vi.doMock('electron', () => electron)
})

afterEach(async () => {
  if (electron.observed.exitCode === undefined) electron.app.quit()
  await vi.waitUntil(() => electron.observed.exitCode !== undefined, 30_000)
  vi.unstubAllEnvs()
  sandbox.remove()
})

/** As in Electron, `ready` comes only after the entry module has finished. */
async function runMain() {
  await import(path.join(ROOT, JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8')).main))
  electron.app.emit('ready')
}

async function startApp() {
  await runMain()
  const window = await vi.waitUntil(() => electron.observed.windows[0], 30_000)
  return { window, bridge: runPreload(window, window.url) }
}

/** A sandboxed preload is a plain script that can require nothing but electron. */
function runPreload(window, frameUrl: string) {
  const world = {} as Record<string, import('../../src/shared/api').Bridge>
  const require = (name: string) => {
    if (name !== 'electron') throw new Error(`A sandboxed preload cannot require ${name}`)
    return electron.rendererElectron(window, frameUrl, world)
  }
  runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), { require })
  return world.gainsmith
}

const nextEvent = (bridge, type: string) =>
  new Promise((resolve) => bridge.subscribe((event) => event.type === type && resolve(event.payload)))

test('it starts, tunes over IPC and quits, and the session is saved', async () => {
  const { window, bridge } = await startApp()
  const [progress, finished] = [nextEvent(bridge, 'tuning.progress'), nextEvent(bridge, 'tuning.finished')]
  const reply = await bridge.invoke('tuning.start', { job: 'a', design: JSON.parse(readFileSync(example('levitation'), 'utf8')) })
  expect(reply).toMatchObject({ ok: true })
  expect(await progress).toMatchObject({ job: 'a', rows: [{ generation: 1 }] })
  expect(await finished).toMatchObject({ session: { status: 'done', result: { feasible: true } } })

  window.webContents.destroyed = true
  electron.app.emit('window-all-closed')
  if (process.platform === 'darwin') electron.app.quit()
  await expect.poll(() => electron.observed.exitCode).toBe(0)
  expect(await sandbox.json('sessions', 'list')).toMatchObject([{ status: 'done', feasible: true }])
})

test('quitting during a run saves its best so far', async () => {
  const { window, bridge } = await startApp()
  const progress = nextEvent(bridge, 'tuning.progress')
  await bridge.invoke('tuning.start', { job: 'a', design: { plant: 'maglev', optimizer: { name: 'de', budget: 1e9 } } })
  await progress
  window.webContents.destroyed = true
  electron.app.quit()
  await expect.poll(() => electron.observed.exitCode).toBe(0)
  expect(await sandbox.json('sessions', 'list')).toMatchObject([{ status: 'stopped', figures: {} }])
})

test('the window is sandboxed, and its page and files come under a strict policy', async () => {
  const { window } = await startApp()
  const { schemes, protocols } = electron.observed
  expect(window.options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
  expect(existsSync(window.options.icon as string)).toBe(true)
  expect(schemes).toMatchObject([{ scheme: 'app', privileges: { standard: true, secure: true } }])

  const load = (url: string) => protocols.get('app')!(new Request(new URL(url, window.url))) as Promise<Response>
  const page = await load('/')
  expect(page.headers.get('Content-Security-Policy')).toMatch(/^default-src 'self';(?!.*(unsafe-eval|script-src))/)
  const script = /src="([^"]+\.js)"/.exec(await page.text())![1]
  expect((await load(script)).headers.get('Content-Type')).toContain('javascript')
  expect((await load('/..%2fmain%2fdesktop.js')).status).toBe(404)
})

test('navigation, new windows, permissions and foreign frames are refused', async () => {
  const { window } = await startApp()
  const navigates = (url: string) => {
    let allowed = true
    window.webContents.emit('will-navigate', { url, preventDefault: () => (allowed = false) })
    return allowed
  }
  expect([window.url, 'https://example.invalid/', 'file:///index.html'].map(navigates)).toEqual([true, false, false])
  expect(window.webContents.openHandler!({ url: window.url })).toEqual({ action: 'deny' })
  const answers: boolean[] = []
  for (const permission of ['media', 'clipboard-sanitized-write']) {
    electron.observed.permissionRequests!(null, permission, (answer) => answers.push(answer), {})
    answers.push(electron.observed.permissionChecks!(null, permission, '', {}))
  }
  expect(answers).toEqual([false, false, true, true])
  expect(await runPreload(window, 'file:///index.html').invoke('sessions.list', null)).toMatchObject({ ok: false })
})

test('bad input crosses IPC with its key', async () => {
  const { bridge } = await startApp()
  const reply = await bridge.invoke('tuning.start', { job: 'a', design: { plant: 'maglev', lambda: -1 } })
  expect(reply).toMatchObject({ ok: false, error: { issues: [{ path: 'lambda' }] } })
})

test('the menu reaches the page, and the dialogs write and read the file that the user picks', async () => {
  const { bridge } = await startApp()
  for (const [item, expected] of Object.entries({ Tune: 'tune', 'Gainsmith Help': 'help' })) {
    const command = nextEvent(bridge, 'host.command')
    electron.observed.menu
      .flatMap((menu) => menu.submenu ?? [])
      .find(({ label }) => label === item)
      .click()
    expect(await command).toBe(expected)
  }

  const open = (maxBytes: number) => bridge.openFile({ title: 'Design', extensions: ['json'], maxBytes })
  expect(await open(10)).toEqual({ ok: true, value: null })
  electron.observed.pickedFile = path.join(sandbox.directory, 'picked.json')
  expect(await bridge.saveFile({ name: 'design.json', content: '{}' })).toEqual({ ok: true, value: 'picked.json' })
  expect(await open(10)).toEqual({ ok: true, value: { name: 'picked.json', bytes: new TextEncoder().encode('{}') } })
  expect(await open(1)).toMatchObject({ ok: false, error: { message: expect.stringContaining('limit') } })
})

test('a save dialog offers the extension, and opens at home if there is no Documents folder', async () => {
  const { bridge } = await startApp()
  await bridge.saveFile({ name: 'rig.sessions.json', content: '' })
  electron.observed.documents = undefined
  await bridge.saveFile({ name: 'Makefile', content: '' })
  await bridge.openFile({ title: 'Design', extensions: ['json'], maxBytes: 1 })
  expect(electron.observed.dialogs).toMatchObject([
    { defaultPath: path.join('documents', 'rig.sessions.json'), filters: [{ extensions: ['json'] }, { extensions: ['*'] }] },
    { defaultPath: path.join(homedir(), 'Makefile'), filters: [{ extensions: ['*'] }] },
    { defaultPath: homedir() },
  ])
})

test('after a crash of the page, it is loaded again or closed as the user says, and finds its job', async () => {
  const { window, bridge } = await startApp()
  await bridge.invoke('tuning.start', { job: 'a', design: { plant: 'maglev', optimizer: { name: 'de', budget: 1e9 } } })
  window.url = ''
  window.webContents.emit('render-process-gone', {}, { reason: 'clean-exit' })
  window.webContents.emit('render-process-gone', {}, { reason: 'oom' })
  await expect.poll(() => window.url).toBe('app://bundle/')
  expect(electron.observed.dialogs).toMatchObject([{ message: expect.stringContaining('out of memory') }])
  expect(await runPreload(window, window.url).invoke('jobs.list', null)).toMatchObject({ value: [{ job: 'a' }] })
  electron.observed.pressedButton = 1
  window.webContents.emit('render-process-gone', {}, { reason: 'crashed' })
  await expect.poll(() => window.isDestroyed()).toBe(true)
})

test('the window fits a small screen, its text has a context menu, and About has the version', async () => {
  const { window } = await startApp()
  expect(window.options).toMatchObject({ width: 1280, height: 672 })
  expect(window.options.minHeight).toBeLessThan(672)
  const editFlags = { canCut: false, canCopy: false, canPaste: true, canSelectAll: true }
  for (const [isEditable, selectionText] of [
    [true, ''],
    [false, '1.59'],
    [false, ''],
  ])
    window.webContents.emit('context-menu', {}, { isEditable, selectionText, editFlags })
  expect(electron.observed.popups).toMatchObject([
    [{ role: 'cut', enabled: false }, { role: 'copy' }, { role: 'paste', enabled: true }, {}, { role: 'selectAll' }],
    [{ role: 'copy' }],
  ])
  expect(electron.observed.about.applicationVersion).toBe(
    JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8')).version,
  )
})

test('a second launch brings the first window forward', async () => {
  const { window } = await startApp()
  window.minimized = true
  electron.app.emit('second-instance')
  expect(electron.observed.windows).toMatchObject([{ minimized: false, focused: true }])
})

test('without the instance lock it quits, and opens nothing', async () => {
  electron.observed.hasLock = false
  await runMain()
  expect(electron.observed).toMatchObject({ quitRequested: true, windows: [] })
  expect(existsSync(sandbox.dataDirectory)).toBe(false)
})

test('a failed start shows its cause and exits', async () => {
  vi.spyOn(electron.protocol, 'handle').mockImplementation(() => {
    throw new Error('no protocol')
  })
  await runMain()
  await expect.poll(() => electron.observed).toMatchObject({ exitCode: 1, errorBoxes: ['no protocol'], windows: [] })
})
