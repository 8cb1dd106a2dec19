import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire, isBuiltin } from 'node:module'
import path from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import configuration from '../../electron-builder.json'
import { ROOT, Sandbox } from '../support/cli'

const require = createRequire(import.meta.url)

test("the configuration fits electron-builder's schema", async () => {
  const { validateConfiguration } = require('app-builder-lib/out/util/config/config')
  const validate = (config: object) => validateConfiguration(config, { isEnabled: false })
  await expect(validate(configuration)).resolves.toBeUndefined()
  await expect(validate({ ...configuration, electronFuses: { runAsNod: false } })).rejects.toThrow(/Invalid configuration/)
})

// electron-builder packs the app around an empty file in place of Electron, so nothing is downloaded.
describe.skipIf(process.platform !== 'linux')('the packed app', () => {
  const sandbox = new Sandbox()
  const app = path.join(
    sandbox.directory,
    'dist',
    process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`,
    'resources',
    'app',
  )
  const filesIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).toSorted()

  beforeAll(() => {
    mkdirSync(path.join(sandbox.directory, 'electron', 'resources'), { recursive: true })
    sandbox.write('electron/electron', '')
    const config = sandbox.write('config.json', {
      ...configuration,
      electronDist: path.join(sandbox.directory, 'electron'),
      electronFuses: null,
      directories: { ...configuration.directories, output: path.join(sandbox.directory, 'dist') },
    })
    execFileSync(
      process.execPath,
      [require.resolve('electron-builder/cli.js'), '--linux', '--dir', '--publish', 'never', '--config', config],
      {
        cwd: ROOT,
        env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
      },
    )
  })
  afterAll(() => sandbox.remove())

  test('holds the whole build and the icon, and not the bundled Node', () => {
    expect(filesIn(path.join(app, 'out'))).toEqual(filesIn(path.join(ROOT, 'out')))
    expect(existsSync(path.join(app, 'resources', 'icon.png'))).toBe(true)
    expect(readdirSync(path.join(app, 'node_modules')).filter((name) => /^node(-bin-setup|-linux.*)?$/.test(name))).toEqual([])
  })

  test('can load every package that a bundle imports', () => {
    const folder = path.join(app, 'out', 'main')
    const code = filesIn(folder)
      .filter((file) => file.endsWith('.js'))
      .map((file) => readFileSync(path.join(folder, file), 'utf8'))
      .join('\n')
    const imported = new Set(
      Array.from(code.matchAll(/(?:^import (?:.* from )?|\bimport\()"([^."][^"]*)"/gm), ([, name]) => name),
    )
    const packages = [...imported].filter((name) => name !== 'electron' && !isBuiltin(name))
    expect(packages).toEqual(expect.arrayContaining(['better-sqlite3', 'piscina']))
    const script = `for (const name of ${JSON.stringify(packages)}) await import(name); console.log('loaded')`
    expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: app, encoding: 'utf8' })).toBe('loaded\n')
  })

  test('tunes on its own worker and database', () => {
    const args = [
      path.join(app, 'out', 'main', 'cli.js'),
      'tune',
      path.join(app, 'resources', 'examples', 'levitation.json'),
      '--json',
    ]
    const printed = execFileSync(process.execPath, args, { env: { GAINSMITH_DATA_DIR: sandbox.dataDirectory }, encoding: 'utf8' })
    expect(JSON.parse(printed)).toMatchObject({ feasible: true })
  })
})
