// Long tunings of the built app, on one thread and with a scout. Each is the first tuning of a new pool, so the scout's
// thread starts cold. The ratio means something only while two cores are idle.
import { globSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { median } from 'simple-statistics'
import { formatTable } from '../src/main/cli/output'
import { Pool } from '../src/main/workbench/jobs/pool'
import { runTuning } from '../src/main/workbench/jobs/tuning-job'
import { parseDesign } from '../src/shared/design/design'
import { tunableDesign } from '../src/shared/design/tunable'
import type { TuneResult } from '../src/shared/design/tune'

const ROOT = path.join(import.meta.dirname, '..')
const readJson = (file: string): unknown => JSON.parse(readFileSync(path.join(ROOT, file), 'utf8'))
const example = (name: string): object => readJson(`resources/examples/${name}.json`) as object
const [WORKER] = globSync(path.join(ROOT, 'out', 'main', 'chunks', 'worker-*.js'))
const SEEDS = [1, 2, 3]

const DESIGNS: Record<string, [design: object, optimizer?: object]> = {
  'Levitation at 1 ms': [(readJson('test/reference/target-optima.json') as { design: object }[])[0].design],
  'Dead time': [example('process-with-dead-time')],
  'Levitation with b and c': [example('levitation-weights')],
  'Dead time, by DE': [example('process-with-dead-time'), { name: 'de', budget: 6000 }],
  'Two resonances and dead time': [
    { plant: 'exp(-0.01s)/((s+1)(0.01s^2+0.004s+1)(0.001s^2+0.001s+1))', objective: 'loadIae', constraints: { ms: 1.6 } },
    { budget: 2500 },
  ],
}

async function tuned(design: object, scouted: boolean): Promise<TuneResult> {
  const pool = new Pool(WORKER)
  const options = { signal: new AbortController().signal, isAlone: () => scouted, onProgress: () => {} }
  const { result } = await runTuning(pool, tunableDesign(parseDesign(design)), options)
  await pool.close()
  return result
}

const rows: string[][] = []
for (const [title, [design, optimizer]] of Object.entries(DESIGNS)) {
  const pairs: TuneResult[][] = []
  for (const seed of SEEDS) {
    const seeded = { ...design, optimizer: { ...optimizer, seed } }
    pairs.push([await tuned(seeded, false), await tuned(seeded, true)])
  }
  const isSame = pairs.every(([one, two]) => one.cost === two.cost && one.evaluations === two.evaluations)
  const seconds = [0, 1].map((k) => median(pairs.map((pair) => pair[k].seconds)).toFixed(2))
  const ratio = median(pairs.map(([one, two]) => one.seconds / two.seconds))
  rows.push([title, ...seconds, `${ratio.toFixed(2)}×`, isSame ? 'yes' : 'NO'])
}
console.log(formatTable(['Tuning', 'One thread (s)', 'With a scout (s)', 'Faster by', 'Same result'], rows))
