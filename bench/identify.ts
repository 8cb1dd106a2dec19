// Reads and fits logs of 10,000 and 100,000 rows. Run with `npx tsx bench/identify.ts`.
import { strToU8, zipSync } from 'fflate'
import { identify } from '../src/shared/identification/identify'
import { readLog } from '../src/shared/identification/reading/log'
import { Random } from '../src/shared/numeric/random'
import { loopCsv, simulateLoop } from './logs/closed-loop'

type Input = (row: number, rows: number, random: Random, last: number) => number

const step: Input = (row, rows) => (row < rows / 10 ? 30 : 40)
const noisyStep: Input = (row, rows, random, last) => step(row, rows, random, last) + 0.05 * random.normal()
const randomSteps: Input = (row, _, random, last) => (row % 100 === 99 ? 30 + 10 * random.integer(2) : last)

/** Gain 2, a lag of `lag` rows and a delay of a fifth of that, sampled every 10 ms. */
function simulate(rows: number, input: Input, lag: number): number[][] {
  const random = new Random(1)
  const table: number[][] = []
  let state = 0
  for (let row = 0; row < rows; row++) {
    const level = input(row, rows, random, table[row - 1]?.[1] ?? 30)
    table.push([row / 100, Number(level.toFixed(3)), Number((20 + state + 0.1 * random.normal()).toFixed(3))])
    state += (2 * ((table[row - lag / 5]?.[1] ?? 30) - 30) - state) * -Math.expm1(-1 / lag)
  }
  return table
}

const asCsv = (table: (number | string)[][]): Uint8Array => strToU8(['time,u,y', ...table.map((row) => row.join())].join('\n'))

const asStampedCsv = (table: number[][]): Uint8Array =>
  asCsv(
    table.map(([time, ...rest]) =>
      [new Date(1.7e12 + Math.round(1000 * time)).toISOString(), ...rest].map((cell) => `"${cell}"`),
    ),
  )

function asWorkbook(table: number[][]): Uint8Array {
  const cells = (row: number[], i: number): string =>
    row.map((value, j) => `<c r="${'ABC'[j]}${i + 1}"><v>${value}</v></c>`).join('')
  return zipSync({
    'xl/workbook.xml': strToU8('<workbook><sheets><sheet name="Log" r:id="a"/></sheets></workbook>'),
    'xl/_rels/workbook.xml.rels': strToU8('<Relationships><Relationship Id="a" Target="log.xml"/></Relationships>'),
    'xl/log.xml': strToU8(`<sheetData>${table.map((row, i) => `<row r="${i + 1}">${cells(row, i)}</row>`).join('')}</sheetData>`),
  })
}

/** The same plant under PI control, with a wandering load, and a setpoint that steps every `hold` rows. */
function closedLoop(rows: number, lag: number, hold: number): Uint8Array {
  const random = new Random(1)
  let load = 0
  const table = simulateLoop({
    plant: { gain: 2, delay: lag / 500, lags: [lag / 100] },
    controller: { K: 1, Ti: lag / 100 },
    interval: 0.01,
    rows,
    rest: { input: 30, output: 50 },
    setpoint: (time) => 50 + 10 * (Math.floor((100 * time) / hold + 0.7) % 2),
    load: () => (load += 0.003 * random.normal()),
    noise: 0.1,
  })
  return strToU8(loopCsv(table))
}

const CASES: [string, (rows: number) => Uint8Array][] = [
  ['CSV, one step', (rows) => asCsv(simulate(rows, step, rows / 10))],
  ['CSV, one step, noisy input', (rows) => asCsv(simulate(rows, noisyStep, rows / 10))],
  ['CSV, random steps', (rows) => asCsv(simulate(rows, randomSteps, 50))],
  ['CSV, closed loop, four steps', (rows) => closedLoop(rows, rows / 30, rows / 4)],
  ['CSV, closed loop, many steps', (rows) => closedLoop(rows, 50, 500)],
  ['CSV, quoted, date stamps', (rows) => asStampedCsv(simulate(rows, step, rows / 10))],
  ['xlsx, one step', (rows) => asWorkbook(simulate(rows, step, rows / 10))],
]

function timed<Value>(work: () => Value): [Value, number] {
  const start = performance.now()
  return [work(), (performance.now() - start) / 1000]
}

const results = CASES.map(([name, make]) => {
  const [small, large] = [make(10_000), make(100_000)]
  const [, smallSeconds] = timed(() => identify(small))
  const [{ models }, seconds] = timed(() => identify(large))
  const [, reading] = timed(() => readLog(large))
  return {
    log: name,
    '100,000 rows (s)': Number(seconds.toFixed(2)),
    'of which reading (s)': Number(reading.toFixed(2)),
    'against 10,000 rows': `${(seconds / smallSeconds).toFixed(1)}×`,
    'best model': models[0].kind,
    'gain (true: 2)': models[0].parameters.gain,
  }
})
console.table(results)
