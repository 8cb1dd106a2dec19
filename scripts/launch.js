import path from 'node:path'
import { runAttached } from '../bin/recent-node.js'
import { downloadElectron, installedElectron } from './electron-binary.js'

/** An Electron that fails sooner than this never got as far as a usable window. */
const START_UP_MS = 15_000
const INTERRUPTED = [130, 143]

/**
 * @param {string} root
 * @param {string} node
 * @returns {Promise<number | string>} The app's exit status, or why it could not run.
 */
async function runDesktop(root, node) {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return 'Electron cannot be started: there is no display'
  }
  const downloadFault = installedElectron(root) ? undefined : await downloadElectron(root, node)
  const electron = installedElectron(root)
  if (!electron) {
    const advice = 'For proxies, mirrors and certificates, see docs/reference/installing.md'
    return `Electron's binary could not be fetched: ${downloadFault ?? 'the download left no program'}.\n${advice}`
  }

  // Some editors' terminals set this, and it turns Electron into a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
  const started = Date.now()
  try {
    const status = await runAttached(electron, [root], { env })
    const failedAtOnce = status !== 0 && !INTERRUPTED.includes(status) && Date.now() - started < START_UP_MS
    return failedAtOnce ? `Electron could not be started: it ended with status ${status}` : status
  } catch (error) {
    return `Electron could not be started: ${String(error)}`
  }
}

/**
 * Opens the desktop app of a built checkout, or else the browser host. Arguments other than --browser go to `serve`.
 * @param {string} root
 * @param {string} node
 * @param {string[]} args
 * @returns {Promise<number>}
 */
export async function launch(root, node, args) {
  if (!args.includes('--browser')) {
    const outcome = await runDesktop(root, node)
    if (typeof outcome === 'number') return outcome
    console.log(`${outcome}.\nOpening the same workbench in a browser instead.`)
  }
  return runAttached(node, [
    path.join(root, 'bin', 'gainsmith.js'),
    'serve',
    '--open',
    ...args.filter((arg) => arg !== '--browser'),
  ])
}
