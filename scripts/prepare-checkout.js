import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { recentNode, runAttached } from '../bin/recent-node.js'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))

/**
 * @param {string[]} args
 * @param {string} [cwd]
 * @returns {Promise<void>}
 */
export async function npm(args, cwd = ROOT) {
  const cli = process.env.npm_execpath
  const status = await (cli?.endsWith('npm-cli.js')
    ? runAttached(process.execPath, [cli, ...args], { cwd })
    : runAttached('npm', args, { cwd, shell: process.platform === 'win32' }))
  if (status !== 0) throw new Error(`"npm ${args.join(' ')}" failed`)
}

/**
 * Does `work` unless `stampFile` shows that it was done for this `state`.
 * @param {string} stampFile
 * @param {string} state
 * @param {() => Promise<void>} work
 * @returns {Promise<void>}
 */
async function unlessDone(stampFile, state, work) {
  const file = path.join(ROOT, stampFile)
  const stamp = createHash('sha256').update(state).digest('hex')
  if (existsSync(file) && readFileSync(file, 'utf8') === stamp) return
  await work()
  writeFileSync(file, stamp)
}

/** @returns {Promise<void>} */
function install() {
  return unlessDone('node_modules/.installed', readFileSync(path.join(ROOT, 'package-lock.json'), 'utf8'), async () => {
    console.log('Installing dependencies…')
    // npm would try to compile better-sqlite3, which ships its binaries. Only the `node` package needs its script.
    await npm(['ci', '--include=dev', '--include=optional', '--ignore-scripts', '--loglevel=error'])
    await npm(['rebuild', 'node', '--loglevel=error'])
  })
}

/** @returns {Promise<void>} */
function build() {
  const sources = ['src', 'resources']
    .flatMap((folder) =>
      readdirSync(path.join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((file) => path.join(folder, file)),
    )
    .concat('package.json', 'package-lock.json', 'electron.vite.config.ts')
  const state = sources.map((file) => `${file} ${statSync(path.join(ROOT, file)).mtimeMs}`).join('\n')
  // The stamp lies in a folder that every build empties, so a build by hand also resets it.
  return unlessDone('out/main/.built', state, async () => {
    console.log('Building…')
    await npm(['run', '--silent', 'build'])
  })
}

/**
 * Installs and builds where needed, runs `task` with a recent Node, and exits with its status.
 * @param {(node: string) => Promise<number>} task
 * @returns {Promise<void>}
 */
export async function inPreparedCheckout(task) {
  try {
    await install()
    await build()
    process.exitCode = await task(recentNode())
  } catch (error) {
    console.error(error instanceof Error ? error.message : error)
    process.exitCode = 1
  }
}
