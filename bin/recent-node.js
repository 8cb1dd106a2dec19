import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { constants } from 'node:os'
import path from 'node:path'

/** better-sqlite3 crashes on anything older. */
const OLDEST_NODE = 22

/** Within node_modules. */
export const BUNDLED_NODE = path.join('node', 'bin', process.platform === 'win32' ? 'node.exe' : 'node')

/** @returns {boolean} */
export function isNodeRecent() {
  return Number.parseInt(process.versions.node) >= OLDEST_NODE
}

/** @returns {string} The Node of the optional `node` package, or else this one if it will do. */
export function recentNode() {
  for (const modules of createRequire(import.meta.url).resolve.paths('node') ?? []) {
    const bundled = path.join(modules, BUNDLED_NODE)
    if (existsSync(bundled)) return bundled
  }
  if (isNodeRecent()) return process.execPath
  throw new Error(
    `Node ${OLDEST_NODE} or later is needed: this is ${process.version}, and the optional "node" package is not installed`,
  )
}

/**
 * Runs a program on this terminal, and passes interrupts on to it.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>} Its exit status.
 */
export function runAttached(program, args, options = {}) {
  const child = spawn(program, args, { stdio: 'inherit', ...options })
  /** @param {NodeJS.Signals} signal */
  const forward = (signal) => {
    // A terminal sends Ctrl+C to the child as well.
    if (signal !== 'SIGINT' || !process.stdin.isTTY) child.kill(signal)
  }
  process.on('SIGINT', forward).on('SIGTERM', forward)
  return /** @type {Promise<number>} */ (
    new Promise((resolve, reject) => {
      child.on('error', reject)
      child.on('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal ?? 'SIGTERM']))
    })
  ).finally(() => process.off('SIGINT', forward).off('SIGTERM', forward))
}
