#!/usr/bin/env node
import { existsSync } from 'node:fs'
import module from 'node:module'
import { fileURLToPath } from 'node:url'
import { isNodeRecent, recentNode, runAttached } from './recent-node.js'

const entry = new URL('../out/main/cli.js', import.meta.url)

try {
  if (!existsSync(entry)) throw new Error('it is not built yet; run `npm run build`')
  if (isNodeRecent()) {
    // Threads use the cache of compiled code only if the environment names it.
    const cache = module.enableCompileCache?.().directory
    if (cache) process.env.NODE_COMPILE_CACHE ??= cache
    await import(entry.href)
  } else {
    process.exitCode = await runAttached(recentNode(), [fileURLToPath(import.meta.url), ...process.argv.slice(2)])
  }
} catch (error) {
  console.error(`gainsmith: ${error instanceof Error ? error.message : String(error)}`)
  process.exitCode = 3
}
