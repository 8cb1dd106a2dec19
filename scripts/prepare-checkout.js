import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { recentNode } from '../bin/recent-node.js'
import { installDependencies } from './dependencies.js'
import { npm } from './npm.js'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))

/**
 * Changes whenever a file that goes into the build does. The app's help is made of the docs.
 * @param {string} root
 * @returns {string}
 */
export function sourceStamp(root) {
  const sources = ['src', 'resources', 'docs']
    .flatMap((folder) =>
      readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' }).map((file) => path.join(folder, file)),
    )
    .concat('package.json', 'package-lock.json', 'electron.vite.config.ts')
  const state = sources.map((file) => `${file} ${statSync(path.join(root, file)).mtimeMs}`).join('\n')
  return createHash('sha256').update(state).digest('hex')
}

/** @returns {Promise<void>} */
async function build() {
  // The stamp lies in a folder that every build empties, so a build by hand also resets it.
  const stampFile = path.join(ROOT, 'out', 'main', '.built')
  const stamp = sourceStamp(ROOT)
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return
  console.log('Building…')
  await npm(['run', '--silent', 'build'], ROOT)
  writeFileSync(stampFile, stamp)
}

/**
 * Installs and builds where needed, runs `task` with a recent Node, and exits with its status.
 * @param {(node: string) => Promise<number>} task
 * @returns {Promise<void>}
 */
export async function inPreparedCheckout(task) {
  try {
    await installDependencies(ROOT)
    const node = recentNode()
    await build()
    process.exitCode = await task(node)
  } catch (error) {
    console.error(error instanceof Error ? error.message : error)
    process.exitCode = 1
  }
}
