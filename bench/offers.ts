import { median } from 'simple-statistics'
import { toPid } from '../src/shared/control/pid'
import { baselinesOf } from '../src/shared/design/baselines'
import { parseDesign, type Design } from '../src/shared/design/design'
import { suggestDesign } from '../src/shared/design/offer'
import { tunableDesign } from '../src/shared/design/tunable'
import { tune, type TuneResult } from '../src/shared/design/tune'
import { levelOf } from '../src/shared/design/verdict'
import { roundToDigits } from '../src/shared/numeric/rounding'
import { BATCH } from './batch'

// Tunes the offer for each plant of the batch, continuous and sampled, and compares it with two rules of the same form.
// `bench offers 10` takes every tenth plant.
const EVERY = Number(process.argv[2] ?? 1)
/** The sampled loop runs at this many radians per sample of the continuous one's crossover: about 60 samples to a period. */
const PER_SAMPLE = 0.1
const RULES = ['simc', 'amigo'] as const

interface Row {
  plant: string
  result: TuneResult
  offerMs: number
  tuneMs: number
  /** The offer's figure over the rule's, and the rule's Ms, where it applies and is stable. */
  against: Partial<Record<(typeof RULES)[number], { load: number; noise: number; ms: number }>>
}

function cpuMs(): number {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

function rowFor(plant: string, target?: Design['target']): Row {
  const given = parseDesign({ plant, target })
  const started = cpuMs()
  const design = suggestDesign(given)
  const offered = cpuMs()
  const { result } = tune(tunableDesign(design))
  const row: Row = { plant, result, offerMs: offered - started, tuneMs: cpuMs() - offered, against: {} }
  for (const baseline of baselinesOf({ ...given, form: design.form })) {
    const rule = RULES.find((name) => name === baseline.rule)
    if (!rule || !('assessment' in baseline) || !baseline.assessment.figures.stable) continue
    const { loadIae, noiseGain, ms } = baseline.assessment.figures
    row.against[rule] = { load: result.figures.loadIae / loadIae, noise: result.figures.noiseGain / noiseGain, ms }
  }
  return row
}

/** The derivative acts on the setpoint, or the output peaks well above both its proportional jump and its final value. */
function kicks({ controller, figures }: TuneResult): boolean {
  const { K, Td, c } = toPid(controller)
  // Every plant of the batch has a static gain of 1 or more, so the final value is at most 1.
  return (Td > 0 && c > 0) || figures.uMax > 2 * Math.max(Math.abs(K), 1)
}

function spread(values: number[]): string {
  const [least, middle, most] = [Math.min(...values), median(values), Math.max(...values)].map((v) => roundToDigits(v, 2))
  return `${middle} (${least} to ${most})`
}

function summary(rows: Row[]): Record<string, string | number> {
  const count = (test: (result: TuneResult) => boolean): number => rows.filter(({ result }) => test(result)).length
  const ratios = RULES.flatMap((rule) =>
    (['load', 'noise'] as const).map((figure) => {
      const values = rows.flatMap(({ against }) => against[rule]?.[figure] ?? [])
      return [
        `${figure === 'load' ? 'load IAE' : 'noise gain'} / ${rule.toUpperCase()}`,
        `${spread(values)}, of ${values.length}`,
      ] as const
    }),
  )
  return {
    plants: rows.length,
    feasible: count(({ feasible }) => feasible),
    'without a doubt': count((result) => levelOf(result) === 'pass'),
    kick: count(kicks),
    PID: count(({ controller }) => controller.Td !== undefined),
    ...Object.fromEntries(ratios),
    'CPU ms to offer': spread(rows.map(({ offerMs }) => offerMs)),
    'CPU ms to tune': spread(rows.map(({ tuneMs }) => tuneMs)),
  }
}

const continuous = BATCH.filter((_, i) => i % EVERY === 0).map((plant) => rowFor(plant))
const sampled = continuous.map(({ plant, result }) =>
  rowFor(plant, { name: 'generic', sampleTime: roundToDigits(PER_SAMPLE / result.figures.crossovers[0].frequency, 1) }),
)
const [first, second] = [summary(continuous), summary(sampled)]
console.table(Object.fromEntries(Object.keys(first).map((key) => [key, { continuous: first[key], sampled: second[key] }])))

for (const [kind, rows] of Object.entries({ continuous, sampled })) {
  for (const { plant, result } of rows.filter((row) => levelOf(row.result) !== 'pass' || kicks(row.result))) {
    console.log(`${plant}, ${kind}: ${result.notices.map(({ message }) => message).join(' ') || 'it kicks'}`)
    if (!result.feasible || kicks(result)) process.exitCode = 1
  }
}

for (const { plant, against } of continuous) {
  for (const [rule, { load, noise, ms }] of Object.entries(against)) {
    const [more, loud, peak] = [load, noise, ms].map((value) => roundToDigits(value, 3))
    if (load > 1.1) console.log(`${plant}: ${more} times the load IAE of ${rule} (Ms ${peak}), at ${loud} times its noise gain`)
  }
}
