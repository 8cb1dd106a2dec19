import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { text } from 'node:stream/consumers'

/**
 * Looks without importing `electron`, which would start the download.
 * @param {string} root The checkout.
 * @returns {string | undefined}
 */
export function installedElectron(root) {
  const folder = path.join(root, 'node_modules', 'electron')
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH
  // The installer writes this last: without it, the program may be half unpacked.
  const pathFile = path.join(folder, 'path.txt')
  if (!override && !existsSync(pathFile)) return undefined
  const binary = path.join(
    override || path.join(folder, 'dist'),
    existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron',
  )
  return existsSync(binary) ? binary : undefined
}

/**
 * Electron's installer ignores proxies unless told, and npm's settings always. Like npm, this puts those first.
 * @returns {NodeJS.ProcessEnv}
 */
function networkSettings() {
  const { env } = process
  const [npmProxy, npmHttpsProxy] = [env.npm_config_proxy, env.npm_config_https_proxy].map((url) =>
    url?.includes('://') ? url : undefined,
  )
  const httpProxy = npmProxy || env.http_proxy || env.HTTP_PROXY
  return {
    ELECTRON_GET_USE_PROXY: '1',
    ELECTRON_GET_NO_PROGRESS: '1',
    http_proxy: httpProxy || '',
    https_proxy: npmHttpsProxy || npmProxy || env.https_proxy || env.HTTPS_PROXY || httpProxy || '',
    no_proxy: env.npm_config_noproxy || env.no_proxy || env.NO_PROXY || '',
    // A proxy that inspects traffic signs it with a certificate of its own.
    NODE_EXTRA_CA_CERTS: env.NODE_EXTRA_CA_CERTS || env.npm_config_cafile,
    NODE_USE_SYSTEM_CA: env.NODE_USE_SYSTEM_CA ?? '1',
  }
}

/**
 * Takes as long as it needs while bytes arrive, and prints its progress.
 * @param {string} root
 * @param {string} node
 * @returns {Promise<string | undefined>} The cause, if it fails.
 */
export async function downloadElectron(root, node) {
  console.log("Fetching Electron's binary…")
  const installer = path.join(root, 'node_modules', 'electron', 'install.js')
  const child = spawn(node, ['--no-warnings', '--import', new URL('patient-fetch.js', import.meta.url).href, installer], {
    env: { ...process.env, ...networkSettings() },
    stdio: ['ignore', 'inherit', 'pipe'],
  })
  const [complaint, [status]] = await Promise.all([text(child.stderr), once(child, 'close')])
  if (status === 0) return undefined
  const lines = complaint.trim().split(/\r?\n/)
  const cause = lines.find((line) => /^\w*Error\b/.test(line)) ?? lines[0]
  return cause.replace(/^\w*Error: /, '') || 'its installer was ended'
}
