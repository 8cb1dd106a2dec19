import path from 'node:path'
import { runAttached } from '../bin/recent-node.js'
import { inPreparedCheckout, ROOT } from './prepare-checkout.js'
import { provideBrowser } from './test-browser.js'

/** Each is a script in bench/. Those that count evaluations instead of time run only when named. */
const TIMED = [
  'evaluation',
  'targets',
  'sampled',
  'search-speed',
  'interface',
  'study',
  'scout',
  'stalls',
  'sessions',
  'identify',
  'log-layouts',
  'delay',
  'ranges',
  'growth',
]

await inPreparedCheckout(async (node) => {
  const env = { ...process.env, ...(await provideBrowser(node)) }
  const [named, ...args] = process.argv.slice(2)
  let status = 0
  for (const name of named ? [named] : TIMED) {
    console.log(`\n== ${name}`)
    status =
      (await runAttached(node, ['--import', 'tsx', path.join('bench', `${name}.ts`), ...args], { cwd: ROOT, env })) || status
  }
  return status
})
