// Reads and fits 100,000 samples in each layout, beside the same samples as plain CSV. Run with `npx tsx bench/log-layouts.ts`.
import { identify } from '../src/shared/identification/identify'
import { readLog } from '../src/shared/identification/reading/log'
import { Random } from '../src/shared/numeric/random'
import { LAYOUTS } from '../test/identification/layout-writers'

const SAMPLES = 100_000

/** Gain 2, lag 100 s and dead time 20 s, sampled every 10 ms, with a step at 100 s. */
function simulate(): number[][] {
  const random = new Random(1)
  return Array.from({ length: SAMPLES }, (_, row) => {
    const time = row / 100
    const output = 20 - 20 * Math.expm1(-Math.max(0, time - 120) / 100) + 0.1 * random.normal()
    return [time, time < 100 ? 30 : 40, Number(output.toFixed(3))]
  })
}

/** In seconds of CPU time. */
function timed<Value>(work: () => Value): [Value, number] {
  const start = process.cpuUsage()
  const value = work()
  const { user, system } = process.cpuUsage(start)
  return [value, (user + system) / 1e6]
}

const rows = simulate()
const plain = (table: number[][]): string => ['time,u,y', ...table.map((row) => row.join())].join('\n')
identify(plain(rows))
const measured = Object.entries({ 'plain CSV': plain, ...LAYOUTS }).map(([layout, write]) => {
  const bytes = new TextEncoder().encode(write(rows))
  const [{ models }, seconds] = timed(() => identify(bytes))
  return { layout, seconds, reading: timed(() => readLog(bytes))[1], gain: models[0].parameters.gain }
})
console.table(
  measured.map(({ layout, seconds, reading, gain }) => ({
    layout,
    'CPU (s)': Number(seconds.toFixed(2)),
    'of which reading (s)': Number(reading.toFixed(2)),
    'against plain CSV': `${(seconds / measured[0].seconds).toFixed(1)}×`,
    'gain (true: 2)': gain,
  })),
)
