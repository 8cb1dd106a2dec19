// Measures the built app: a study on two threads against one, its memory, and a run of a million generations.
// The ratio means something only while two cores are idle.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { median } from 'simple-statistics'
import { formatTable } from '../src/main/cli/output'

const ROOT = path.join(import.meta.dirname, '..')
/** Threads share their process's memory, so its peak covers the workers. */
const REPORT_PEAK = `import { isMainThread } from 'node:worker_threads'
if (isMainThread) process.on('exit', () => console.log(process.resourceUsage().maxRSS))`

const COMMAND = ['--import', `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`, path.join(ROOT, 'bin', 'gainsmith.js')]
const PAIRS = 3

const megabytes = (kilobytes: number): string => `${Math.round((kilobytes * 1024) / 1e6)} MB`

function study(directory: string, flags: string): { seconds: number; results: string; peak: number } {
  const output = execFileSync(process.execPath, [...COMMAND, 'study', '--json', ...flags.split(' ')], {
    env: { ...process.env, GAINSMITH_DATA_DIR: directory },
    encoding: 'utf8',
    maxBuffer: 1e9,
  })
  const [json, peak] = output.split('\n')
  const { seconds, results } = JSON.parse(json) as { seconds: number; results: unknown }
  return { seconds, results: JSON.stringify(results), peak: Number(peak) }
}

/** The peak memory of the browser host over one live run of a million generations, kept for playback. */
async function longRunPeak(directory: string): Promise<number> {
  const server = spawn(process.execPath, [...COMMAND, 'serve', '--json'], {
    env: { ...process.env, GAINSMITH_DATA_DIR: directory },
  })
  const { origin, search } = new URL((JSON.parse(String(await once(server.stdout, 'data'))) as { url: string }).url)
  const events = await fetch(`${origin}/events${search}`)
  const run = { function: { name: 'rastrigin', dimension: 8 }, optimizer: { name: 'de', N: 12, G: 1_000_000 } }
  const reply = await (
    await fetch(`${origin}/api/explorer.start${search}`, { method: 'POST', body: JSON.stringify({ job: 'long', run }) })
  ).text()
  if (!reply.includes('"ok":true')) throw new Error(reply)
  for await (const chunk of events.body ?? []) if (Buffer.from(chunk).includes('explorer.finished')) break
  const printed = text(server.stdout)
  server.kill()
  return Number(await printed)
}

const STUDIES = {
  '1,000 runs of 50,000 evaluations': '--function rastrigin --optimizer de --dim 10 --budget 50000 --runs 1000',
  '40,000 runs of 200 evaluations': '--function sphere --optimizer de --dim 2 --budget 200 --runs 40000',
}
const directory = mkdtempSync(path.join(tmpdir(), 'gainsmith-'))
try {
  const rows = Object.entries(STUDIES).map(([name, flags]) => {
    const pairs = Array.from({ length: PAIRS }, () => [1, 2].map((threads) => study(directory, `${flags} --threads ${threads}`)))
    const ratios = pairs.map(([one, two]) => one.seconds / two.seconds)
    return [
      name,
      ...[0, 1].map((side) => `${median(pairs.map((pair) => pair[side].seconds)).toFixed(1)} s`),
      `${median(ratios).toFixed(2)}× (${ratios.map((ratio) => ratio.toFixed(2)).join(', ')})`,
      megabytes(Math.max(...pairs.map(([, two]) => two.peak))),
      pairs.every(([one, two]) => one.results === two.results) ? 'yes' : 'NO',
    ]
  })
  console.log(formatTable([`Study, median of ${PAIRS}`, 'One thread', 'Two', 'Ratio', 'Peak memory', 'Same results'], rows))
  console.log(`\nOne run of a million generations: peak memory ${megabytes(await longRunPeak(directory))}`)
} finally {
  rmSync(directory, { recursive: true, force: true })
}
