// A hotend that saturates, under our own C law: beside that C at -O2, beside NumPy, and at ten times each size.
import { spawnSync } from 'node:child_process'
import path from 'node:path'
import { formatTable } from '../src/main/cli/output'
import { FIGURE_KEYS } from '../src/shared/control/figures'
import type { Controller } from '../src/shared/control/pid'
import { THOROUGH } from '../src/shared/control/sampled/effort'
import { HeldPlant } from '../src/shared/control/sampled/held-plant'
import { readingsFor, StepRecord } from '../src/shared/control/sampled/step-record'
import { StepRun } from '../src/shared/control/sampled/step-run'
import { assess } from '../src/shared/design/assess'
import { cornersOf } from '../src/shared/design/corners'
import { DesignCost } from '../src/shared/design/cost'
import { parseDesign } from '../src/shared/design/design'
import { exportDesign } from '../src/shared/export/export-design'
import { formatNumber, formatSeconds } from '../src/shared/format'
import { Random } from '../src/shared/numeric/random'
import { Deployment } from '../src/shared/targets/deployment'
import { Sandbox } from '../test/support/cli'
import { medianSeconds, runPeer } from './measure'

const PLANT = { num: [330], den: [280, 74, 1], delay: 1.5 }
const TARGET = { name: 'generic', sampleTime: 0.3, outputMin: 0, outputMax: 1 }
const STEP = 188
const FILE = {
  plant: PLANT,
  target: TARGET,
  stepSize: STEP,
  objective: 'iae',
  constraints: { ms: 3, overshootPercent: 50 },
  gainTolerance: 0,
}
const CONTROLLER: Controller = { K: 0.037, Ti: 17, Td: 2.2 }
/** 400 s. */
const SAMPLES = 1334
const PASSES = 2000

const design = parseDesign(FILE)
const held = new HeldPlant(PLANT, TARGET.sampleTime)
const ratio = (a: number, b: number): string => `${formatNumber(a / b, 3)}×`
const nanoseconds = (seconds: number): string => `${formatNumber(1e9 * seconds, 3)} ns`

/** Seconds per sample, with or without reading every figure off the response. */
function ourStep(reads: boolean): number {
  const deployment = new Deployment(TARGET)
  const law = deployment.lawOf(deployment.settingsOf(CONTROLLER))
  const run = new StepRun(PLANT, held, THOROUGH)
  const everything = readingsFor(FIGURE_KEYS)
  const frame = {
    setpoint: STEP,
    restMeasurement: 0,
    restOutput: 0,
    measurementScale: STEP,
    outputScale: STEP,
    low: 0,
    high: 1 / STEP,
  }
  const seconds = medianSeconds(() => {
    for (let pass = 0; pass < PASSES; pass++) {
      const record = new StepRecord(1, 0.05, everything, 0)
      run.begin({ ...frame, runner: law.start(), load: 0 }, { motion: Math.PI, sensitive: Math.PI })
      while (run.steps < SAMPLES) {
        run.advance()
        if (reads) record.add(run)
      }
    }
  })
  return seconds / (PASSES * run.steps)
}

/** Seconds per sample, and the IAE; undefined without gcc. */
async function compiledStep(sandbox: Sandbox): Promise<number[] | undefined> {
  const { content } = await exportDesign({ design, controller: CONTROLLER, name: 'Hotend' }, 'c')
  sandbox.write('pid.c', content)
  const rows = [0, 1].map((i) => `{${Array.from(held.rows.subarray(6 * i, 6 * i + 6)).join(', ')}}`).join(', ')
  const macros = { ROWS: `{${rows}}`, LAG: held.lag, SAMPLES, PASSES, STEP }
  const program = path.join(sandbox.directory, 'hotend')
  const flags = ['-O2', `-I${sandbox.directory}`, ...Object.entries(macros).map(([name, value]) => `-D${name}=${value}`)]
  if (spawnSync('gcc', [...flags, path.join(import.meta.dirname, 'peers', 'hotend.c'), '-o', program]).status !== 0)
    return undefined
  return spawnSync(program, { encoding: 'utf8' }).stdout.split(' ').map(Number)
}

const random = new Random(1)
const near = (value = 1): number => value * 2 ** (2 * random.uniform() - 1)
const candidates = Array.from({ length: 200 }, () => ({
  K: near(CONTROLLER.K),
  Ti: near(CONTROLLER.Ti),
  Td: near(CONTROLLER.Td),
}))

function perCandidate(file: object): number {
  const cost = new DesignCost(parseDesign(file), 'search')
  return (
    medianSeconds(() => Array.from({ length: 10 }, () => candidates.map((candidate) => cost.of(candidate)))) /
    (10 * candidates.length)
  )
}

function withPoints(count: number): number {
  const frequency = Array.from({ length: count }, (_, i) => 0.003 * 1000 ** (i / count))
  const gains = frequency.map((w) => [
    330 / Math.hypot(1, 70 * w) / Math.hypot(1, 4 * w),
    -Math.atan(70 * w) - Math.atan(4 * w) - 1.5 * w,
  ])
  const response = { frequency, real: gains.map(([g, p]) => g * Math.cos(p)), imaginary: gains.map(([g, p]) => g * Math.sin(p)) }
  const measured = parseDesign({ ...FILE, evidence: { plant: PLANT, response } })
  return medianSeconds(() => assess(measured, CONTROLLER), 31)
}

const sandbox = new Sandbox()
try {
  const [alone, reading, compiled] = [ourStep(false), ourStep(true), await compiledStep(sandbox)]
  const beside = (seconds: number): string[] => [nanoseconds(seconds), compiled ? ratio(seconds, compiled[0]) : '']
  console.log(
    formatTable(
      ['A saturating step', 'Per sample', 'Against C'],
      [
        ['The exported C at -O2', compiled ? nanoseconds(compiled[0]) : 'no gcc', ''],
        ['Gainsmith', ...beside(alone)],
        ['Gainsmith, reading every figure too', ...beside(reading)],
      ],
    ),
  )
  console.log(`IAE: ${formatNumber(assess(design, CONTROLLER).figures.iae, 6)}; in C, ${formatNumber(compiled?.[1] ?? NaN, 6)}\n`)

  const ours = perCandidate(FILE)
  const peer = runPeer('hotend.py', [sandbox.write('candidates.json', candidates)]) as
    | { seconds: number; figures: number[][] }
    | undefined
  const [corner] = cornersOf(design, 'search')
  const agreeing = candidates.filter(
    (candidate, i) =>
      corner.close(candidate) &&
      (['iae', 'ms'] as const).every((key, j) => Math.abs(corner.loop.figure(key) / (peer?.figures[i][j] ?? 0) - 1) < 0.01),
  )
  console.log(`One candidate: ${formatSeconds(ours)}`)
  if (peer)
    console.log(
      `In NumPy: ${formatSeconds(peer.seconds)}, ${ratio(peer.seconds, ours)} as long; ${agreeing.length} of ${candidates.length} within 1 %\n`,
    )

  const alternatives = Array.from({ length: 9 }, (_, i) => ({ ...PLANT, num: [325 + i] }))
  const faster = (factor: number): string =>
    ratio(perCandidate({ ...FILE, target: { ...TARGET, sampleTime: 0.3 / factor } }), ours)
  console.log(
    formatTable(
      ['Growth', 'Takes'],
      [
        ['A candidate at ten times the samples', faster(10)],
        ['A candidate at 10,000 times the samples', faster(10_000)],
        ['A candidate on ten plants', ratio(perCandidate({ ...FILE, alternatives }), ours)],
        ['An assessment with 500 frequency points, against 50', ratio(withPoints(500), withPoints(50))],
      ],
    ),
  )
} finally {
  sandbox.remove()
}
