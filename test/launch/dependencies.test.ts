import { spawnSync } from 'node:child_process'
import { copyFileSync, existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { BUNDLED_NODE } from '../../bin/recent-node.js'
import { ROOT, Sandbox } from '../support/cli'

// Like npm, it skips every folder that has a package.json of the right version, and writes its record last.
const NPM = `
const fs = require('fs')
const [command] = process.argv.slice(2)
const log = (line) => fs.appendFileSync('log', line + '\\n')
if (process.execPath.startsWith(process.cwd())) log('on the Node that it may replace')
if (command === 'rebuild') {
  log('rebuild')
  fs.mkdirSync('node_modules/node/bin', { recursive: true })
  fs.writeFileSync(require('path').join('node_modules', ${JSON.stringify(BUNDLED_NODE)}), '')
  process.exit()
}
const packages = Object.entries(require(process.cwd() + '/package-lock.json').packages).filter(([folder, { os }]) => folder && !os)
for (const [folder, { version }] of packages) {
  if (fs.existsSync(folder + '/package.json') && fs.readFileSync(folder + '/package.json', 'utf8') === version) continue
  log(folder.slice('node_modules/'.length))
  fs.mkdirSync(folder, { recursive: true })
  fs.writeFileSync(folder + '/package.json', version)
  if (process.env.CUT_OFF) process.exit(1)
  fs.writeFileSync(folder + '/index.js', '')
}
fs.writeFileSync('node_modules/.package-lock.json', JSON.stringify({ packages: Object.fromEntries(packages) }))`

let sandbox: Sandbox
let root: string
const inRoot = (...names: string[]) => path.join(root, ...names)

function lock({ small = '1', node = '24' } = {}) {
  const packages = {
    '': {},
    'node_modules/big': { version: '1' },
    'node_modules/small': { version: small },
    'node_modules/node': { version: node, optional: true },
    'node_modules/elsewhere': { version: '1', optional: true, os: ['aix'] },
  }
  writeFileSync(inRoot('package-lock.json'), JSON.stringify({ packages }))
}

/** Returns what npm did. */
function install(env = {}, node = process.execPath) {
  writeFileSync(inRoot('log'), '')
  const script = `await (await import(${JSON.stringify(pathToFileURL(path.join(ROOT, 'scripts', 'dependencies.js')))})).installDependencies(process.cwd())`
  const npm = { npm_execpath: sandbox.write('npm-cli.js', NPM), npm_node_execpath: process.execPath }
  const { status, stderr } = spawnSync(node, ['--input-type=module', '-e', script], {
    cwd: root,
    env: { ...process.env, ...npm, ...env },
  })
  const failure = status === 0 ? [] : [/Error: (?!`)(.*)/.exec(String(stderr))[1]]
  return [...readFileSync(inRoot('log'), 'utf8').split('\n').slice(0, -1), ...failure]
}

beforeEach(() => {
  sandbox = new Sandbox()
  root = path.join(sandbox.directory, 'my projects', 'clone')
  mkdirSync(root, { recursive: true })
  lock()
})
afterEach(() => sandbox.remove())

test('a fresh clone gets everything once, and a changed lock only what changed', () => {
  expect(install()).toEqual(['big', 'small', 'node', 'rebuild'])
  expect(install({ npm_execpath: 'missing-npm-cli.js' })).toEqual([])
  lock({ small: '2' })
  expect(install()).toEqual(['small'])
})

test('an install that was cut off leaves no half of a package, the first time or later', () => {
  expect(install({ CUT_OFF: '1' })).toEqual(['big', expect.stringContaining('failed')])
  expect(install()).toEqual(['big', 'small', 'node', 'rebuild'])
  rmSync(inRoot('node_modules', 'small'), { recursive: true })
  install({ CUT_OFF: '1' })
  expect(install()).toEqual(['small'])
  expect(['big', 'small'].map((name) => existsSync(inRoot('node_modules', name, 'index.js')))).toEqual([true, true])
  rmSync(inRoot('node_modules', BUNDLED_NODE))
  expect(install()).toEqual(['rebuild'])
})

test('the Node that runs the script can itself be replaced', () => {
  install()
  const bundled = inRoot('node_modules', BUNDLED_NODE)
  rmSync(bundled)
  try {
    linkSync(process.execPath, bundled)
  } catch {
    copyFileSync(process.execPath, bundled)
  }
  lock({ node: '26' })
  expect(install({}, bundled)).toEqual(['node', 'rebuild'])
})

test('a lock file in conflict is named, and nothing is removed', () => {
  install()
  writeFileSync(inRoot('package-lock.json'), '<<<<<<< HEAD')
  expect(install()).toEqual([expect.stringContaining('package-lock.json is missing or damaged')])
  expect(existsSync(inRoot('node_modules', 'big', 'index.js'))).toBe(true)
})
