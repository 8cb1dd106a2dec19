// Measures the built app: a study on two threads against one, its memory, and a run of a million generations.
// Usage: npm run build, then tsx bench/study.ts. The ratio means something only while two cores are idle.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { formatTable } from '../src/main/cli/output'
import { encode } from '../src/shared/codec'
import { formatCount } from '../src/shared/format'
import { liveRun } from '../src/shared/study/live-run'

const ROOT = path.join(import.meta.dirname, '..')
/** Threads share their process's memory, so its peak covers the workers. */
const REPORT_PEAK = `import { isMainThread } from 'node:worker_threads'
if (isMainThread) process.on('exit', () => console.log(process.resourceUsage().maxRSS))`

const megabytes = (kilobytes: number): string => `${Math.round(kilobytes / 1024)} MB`

function study(directory: string, flags: string): { seconds: number; results: string; peak: number } {
  const command = ['--import', `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`, path.join(ROOT, 'bin', 'gainsmith.js')]
  const output = execFileSync(process.execPath, [...command, 'study', '--json', ...flags.split(' ')], {
    env: { ...process.env, GAINSMITH_DATA_DIR: directory },
    encoding: 'utf8',
    maxBuffer: 1e9,
  })
  const [json, peak] = output.split('\n')
  const { seconds, results } = JSON.parse(json) as { seconds: number; results: unknown }
  return { seconds, results: JSON.stringify(results), peak: Number(peak) }
}

const before = process.resourceUsage().maxRSS
const long = liveRun({ spec: { name: 'rastrigin', dimension: 8 } }, { name: 'de', N: 12, G: 1_000_000 })
console.log(
  formatTable(
    ['One run, kept for playback', 'History rows', 'Frames', 'Sent to the page', 'Memory before', 'Peak memory'],
    [
      [
        `${formatCount(long.generations)} generations`,
        String(long.history.length),
        String(long.frames.length),
        `${(encode(long).length / 1e6).toFixed(1)} MB`,
        megabytes(before),
        megabytes(process.resourceUsage().maxRSS),
      ],
    ],
  ),
)

const STUDIES = {
  '1,000 runs of 20,000 evaluations': '--function rastrigin --optimizer de --dim 10 --budget 20000 --runs 1000',
  '40,000 runs of 200 evaluations': '--function sphere --optimizer de --dim 2 --budget 200 --runs 40000',
}
const directory = mkdtempSync(path.join(tmpdir(), 'gainsmith-'))
try {
  const rows = Object.entries(STUDIES).map(([name, flags]) => {
    const [one, two] = [1, 2].map((threads) => study(directory, `${flags} --threads ${threads}`))
    const times = [one, two].map(({ seconds }) => `${seconds.toFixed(1)} s`)
    return [
      name,
      ...times,
      `${(one.seconds / two.seconds).toFixed(2)}×`,
      megabytes(two.peak),
      one.results === two.results ? 'yes' : 'NO',
    ]
  })
  console.log(`\n${formatTable(['Study', 'One thread', 'Two', 'Ratio', 'Peak memory', 'Same results'], rows)}`)
} finally {
  rmSync(directory, { recursive: true, force: true })
}
