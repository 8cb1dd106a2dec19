import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { npm } from './npm.js'

const QUICK_TEST = 'test/jobs/scheduler.test.ts'
/** A small package with no dependencies, and a release before the locked one. */
const OLDER = 'fastest-levenshtein@1.0.14'

/**
 * Runs `npm start` in a process group of its own, until it has served its page or `cutOff` holds.
 * @param {string} clone
 * @param {() => boolean} [cutOff]
 * @returns {Promise<string>} What it printed.
 */
async function start(clone, cutOff = () => false) {
  // `open` runs $BROWSER, and no browser should open.
  const env = { ...process.env, GAINSMITH_DATA_DIR: `${clone} data`, BROWSER: 'true' }
  const child = spawn('npm', ['start', '--', '--browser'], {
    cwd: clone,
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const closed = once(child, 'close')
  let printed = ''
  child.stdout.on('data', (text) => (printed += text))
  try {
    while (!cutOff()) {
      if (child.exitCode !== null) throw new Error(`\`npm start\` ended:\n${printed}`)
      const url = /Gainsmith is at (\S+)\n/.exec(printed)?.[1]
      if (url && (await fetch(url)).ok) break
      await pause(20)
    }
    return printed
  } finally {
    if (child.exitCode === null && child.pid) process.kill(-child.pid, 'SIGKILL')
    await closed
  }
}

/**
 * Checks `npm start` and `npm test` in a new clone of `root`. It needs POSIX process groups.
 * @param {string} root
 * @param {string} clone
 * @returns {Promise<void>}
 */
export async function checkStarts(root, clone) {
  const modules = path.join(clone, 'node_modules')
  const witness = () => statSync(path.join(modules, 'zod', 'package.json'), { throwIfNoEntry: false })?.ctimeMs
  /** @type {(state: string, installs: 'all' | 'some' | 'nothing') => Promise<void>} */
  const check = async (state, installs) => {
    const before = witness()
    const printed = await start(clone)
    const tested = execFileSync('npm', ['test', '--', QUICK_TEST], { cwd: clone, encoding: 'utf8' })
    const installed = witness() !== before ? 'all' : printed.includes('Installing') ? 'some' : 'nothing'
    if (installed !== installs || tested.includes('Installing'))
      throw new Error(`${state}: it installed ${installed}:\n${printed}${tested}`)
    if (execFileSync('git', ['status', '--porcelain'], { cwd: clone }).length > 0)
      throw new Error(`${state}: it changed the clone`)
    console.log(`${state}: start and test work, and install ${installed}`)
  }

  execFileSync('git', ['clone', '--quiet', root, clone])
  await check('A fresh clone', 'all')

  await npm(['ci', '--loglevel=error'], clone)
  await check('After npm ci', 'nothing')

  rmSync(modules, { recursive: true })
  await npm(['install', '--loglevel=error'], clone)
  await check('After npm install', 'nothing')

  // As after a pull: what is installed belongs to an earlier lock, in which Node was another too.
  await npm(['install', '--no-save', '--ignore-scripts', '--loglevel=error', OLDER], clone)
  const record = path.join(modules, '.package-lock.json')
  writeFileSync(
    record,
    readFileSync(record, 'utf8').replace(/("node_modules\/node": {\s*"version": ")[^"]+/, (_, head) => `${head}22.0.0`),
  )
  await check('After a changed lock', 'some')

  rmSync(modules, { recursive: true })
  await start(clone, () => existsSync(path.join(modules, 'vite', 'package.json')))
  await check('After an interrupted install', 'all')
}
