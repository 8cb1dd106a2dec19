import path from 'node:path'
import { runAttached } from '../bin/recent-node.js'
import { inPreparedCheckout, ROOT } from './prepare-checkout.js'
import { provideBrowser } from './test-browser.js'

await inPreparedCheckout(async (node) => {
  const env = { ...process.env, ...(await provideBrowser(node)) }
  const vitest = path.join(ROOT, 'node_modules', 'vitest', 'vitest.mjs')
  return runAttached(node, [vitest, 'run', ...process.argv.slice(2)], { cwd: ROOT, env })
})
