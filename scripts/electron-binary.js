import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'

/**
 * Looks without importing `electron`, which would start the download.
 * @param {string} root The checkout.
 * @returns {string | undefined}
 */
export function installedElectron(root) {
  const folder = path.join(root, 'node_modules', 'electron')
  const pathFile = path.join(folder, 'path.txt')
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron'
  const binary = path.join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? path.join(folder, 'dist'), name)
  return existsSync(binary) ? binary : undefined
}
