import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { BUNDLED_NODE } from '../bin/recent-node.js'
import { isInside, npm } from './npm.js'

/** @typedef {Record<string, { version?: string, integrity?: string, optional?: boolean } | undefined>} Packages By folder. */

/** npm writes this last, so it lists only packages that arrived whole. */
const RECORD = 'node_modules/.package-lock.json'
/** The packages that an install of ours was fetching. If it is still there, that install was cut off. */
const JOURNAL = 'node_modules/.fetching.json'
const RETIRED = 'node_modules/.retired'
const NODE_PACKAGE = 'node_modules/node'

/**
 * @param {string} file
 * @returns {Packages}
 */
function packagesIn(file) {
  try {
    return JSON.parse(readFileSync(file, 'utf8')).packages ?? {}
  } catch {
    return {}
  }
}

/**
 * The folders of the locked packages that are missing, out of date, or not known to be whole.
 * @param {string} root
 * @returns {string[]}
 */
function stalePackages(root) {
  const [locked, recorded, cutOff] = ['package-lock.json', RECORD, JOURNAL].map((file) => packagesIn(path.join(root, file)))
  const wanted = Object.keys(locked).filter((folder) => folder.startsWith('node_modules/') && !folder.split('/').includes('..'))
  if (wanted.length === 0)
    throw new Error('package-lock.json is missing or damaged; restore it with `git checkout package-lock.json`')
  // Most optional packages are for other systems, but the build needs those for this one.
  const hasOptional = Object.values(recorded).some((entry) => entry?.optional)
  const faulty = wanted.filter((folder) => {
    const [lock, record] = [locked[folder], recorded[folder]]
    if (cutOff[folder]) return true
    if (!record) return !lock?.optional || !hasOptional || existsSync(path.join(root, folder))
    const isSame = record.version === lock?.version && (!record.integrity || record.integrity === lock?.integrity)
    return !isSame || !existsSync(path.join(root, folder, 'package.json'))
  })
  // A package takes those within it along.
  return wanted.filter((folder) => faulty.some((outer) => `${folder}/`.startsWith(`${outer}/`)))
}

/**
 * Windows cannot delete a program while it runs, but can move it.
 * @param {string} root
 * @param {string} folder
 * @returns {void}
 */
function removePackage(root, folder) {
  const place = path.join(root, folder)
  if (isInside(place, process.execPath) && existsSync(process.execPath)) {
    mkdirSync(path.join(root, RETIRED), { recursive: true })
    renameSync(process.execPath, path.join(root, RETIRED, `node-${process.pid}`))
  }
  rmSync(place, { recursive: true, force: true, maxRetries: 3 })
}

/**
 * The `node` package fetches its program in a script, which an install may have skipped or not finished.
 * @param {string} root
 * @returns {Promise<void>}
 */
async function provideNode(root) {
  if (!existsSync(path.join(root, NODE_PACKAGE)) || existsSync(path.join(root, 'node_modules', BUNDLED_NODE))) return
  // Links to the missing program would hide the system's from that script.
  for (const litter of ['node/node_modules', '.bin/node', '.bin/node.cmd', '.bin/node.ps1'])
    rmSync(path.join(root, 'node_modules', litter), { recursive: true, force: true })
  // A system whose own Node is recent enough does without.
  await npm(['rebuild', 'node', '--ignore-scripts=false', '--loglevel=error'], root).catch((error) =>
    console.error(String(error)),
  )
}

/**
 * Brings node_modules into line with the lock file, whoever installed it, and leaves what is right in place.
 * @param {string} root
 * @returns {Promise<void>}
 */
export async function installDependencies(root) {
  try {
    rmSync(path.join(root, RETIRED), { recursive: true, force: true })
  } catch {
    // It is still running; a later start removes it.
  }
  const stale = stalePackages(root)
  if (stale.length > 0) {
    console.log('Installing dependencies…')
    mkdirSync(path.join(root, 'node_modules'), { recursive: true })
    writeFileSync(path.join(root, JOURNAL), JSON.stringify({ packages: Object.fromEntries(stale.map((folder) => [folder, {}])) }))
    // npm would take a half-unpacked package for a whole one.
    for (const folder of stale) removePackage(root, folder)
    // Not `npm ci`, which empties node_modules. No scripts: npm would try to compile better-sqlite3, which ships its binaries.
    const flags = [
      '--no-save',
      '--package-lock',
      '--include=dev',
      '--include=optional',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
    ]
    await npm(['install', ...flags, '--loglevel=error'], root)
    rmSync(path.join(root, JOURNAL), { force: true })
  }
  await provideNode(root)
}
