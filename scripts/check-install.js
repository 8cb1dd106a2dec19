// Installs Gainsmith outside the checkout, from a tarball and from a git URL, and uses it as a user would.
// Then it starts a clone from every state that its dependencies can be in. All paths have spaces.
// Run it with `node scripts/check-install.js`: under `npm run`, the bundled Node would hide the system's.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { checkStarts } from './check-starts.js'
import { npm } from './npm.js'
import { inPreparedCheckout, ROOT } from './prepare-checkout.js'

/**
 * @param {URL} url
 * @returns {Promise<string>}
 */
async function fetchText(url) {
  const response = await fetch(url)
  if (!response.ok) throw new Error(`${url.pathname} was not served (status ${response.status})`)
  return response.text()
}

/**
 * @param {string} folder
 * @param {string} source What `npm install` is given.
 * @returns {Promise<void>}
 */
async function checkInstall(folder, source) {
  mkdirSync(folder)
  writeFileSync(path.join(folder, 'package.json'), '{}')
  await npm(['install', '--loglevel=error', source], folder)

  const installed = path.join(folder, 'node_modules', 'gainsmith')
  const command = path.join(folder, 'node_modules', '.bin', 'gainsmith')
  const options = { cwd: folder, env: { ...process.env, GAINSMITH_DATA_DIR: path.join(folder, 'data') } }
  const example = path.join(installed, 'resources', 'examples', 'levitation.json')
  const tuned = execFileSync(command, ['tune', example], { ...options, encoding: 'utf8' })
  if (!tuned.includes('Meets every limit')) throw new Error(`The example was not tuned:\n${tuned}`)

  const server = spawn(command, ['serve'], { ...options, stdio: ['ignore', 'pipe', 'inherit'] })
  const closed = once(server, 'close')
  try {
    const url = /http:\S+/.exec(String(await Promise.race([once(server.stdout, 'data'), closed])))?.[0]
    if (!url) throw new Error('`serve` printed no address')
    const links = Array.from(
      (await fetchText(new URL(url))).matchAll(/(?:src|href)="([^"]+)"/g),
      ([, link]) => new URL(link, url),
    )
    const files = await Promise.all(links.map(fetchText))
    if (!files.some((content) => content.includes('Gainsmith'))) throw new Error("The page does not load the app's code")
  } finally {
    server.kill()
    await closed
  }
  console.log(`${path.basename(folder)}: tune and serve work on Node ${process.version}`)
}

await inPreparedCheckout(async () => {
  const scratch = mkdtempSync(path.join(tmpdir(), 'gainsmith install '))
  try {
    await npm(['pack', '--silent', '--pack-destination', scratch], ROOT)
    await checkInstall(path.join(scratch, 'tarball'), path.join(scratch, readdirSync(scratch)[0]))
    // These take the last commit, not the working tree.
    await checkInstall(path.join(scratch, 'git'), `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`)
    await checkStarts(ROOT, path.join(scratch, 'a clone'))
    return 0
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
})
