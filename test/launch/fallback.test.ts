import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs'
import path from 'node:path'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { launch } from '../../scripts/launch.js'
import { Sandbox } from '../support/cli'

// A checkout in miniature: its installer and its Electron are scripts of the test's own, so nothing is downloaded.
describe.skipIf(process.platform === 'win32')('npm start', () => {
  let checkout: Sandbox
  let said: string[]

  beforeEach(() => {
    checkout = new Sandbox()
    for (const folder of ['node_modules/electron/dist', 'bin'])
      mkdirSync(path.join(checkout.directory, folder), { recursive: true })
    checkout.write('node_modules/electron/install.js', "console.error('the proxy said no'); process.exit(1)")
    checkout.write('bin/gainsmith.js', "require('fs').writeFileSync(__dirname + '/arguments', process.argv.slice(2).join(' '))")
    said = []
    vi.spyOn(console, 'log').mockImplementation((text) => said.push(text))
    vi.stubEnv('DISPLAY', ':0')
    vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', undefined)
  })
  afterEach(() => {
    vi.restoreAllMocks()
    vi.unstubAllEnvs()
    checkout.remove()
  })

  function installElectron(status: number) {
    chmodSync(checkout.write('node_modules/electron/dist/electron', `#!/bin/sh\nexit ${status}\n`), 0o755)
    return checkout.write('node_modules/electron/path.txt', 'electron')
  }

  async function start(...args: string[]) {
    const status = await launch(checkout.directory, process.execPath, args)
    const record = path.join(checkout.directory, 'bin/arguments')
    return { status, said: said.join('\n'), served: existsSync(record) && readFileSync(record, 'utf8') }
  }

  test('opens Electron when it runs', async () => {
    installElectron(0)
    expect(await start()).toEqual({ status: 0, said: '', served: false })
  })

  test('falls back to the browser when the download fails, and says why', async () => {
    expect(await start()).toEqual({
      status: 0,
      said: expect.stringContaining('could not be fetched: the proxy said no'),
      served: 'serve --open',
    })
  })

  test('fetches again what was only half unpacked', async () => {
    rmSync(installElectron(0))
    expect((await start()).said).toContain("Fetching Electron's binary")
  })

  test('falls back when Electron dies at once', async () => {
    installElectron(133)
    expect(await start()).toEqual({ status: 0, said: expect.stringContaining('could not be started'), served: 'serve --open' })
  })

  test('goes straight to the browser with --browser', async () => {
    expect(await start('--browser', '--port', '8123')).toEqual({ status: 0, said: '', served: 'serve --open --port 8123' })
  })
})
