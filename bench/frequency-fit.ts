// Fits seeded frequency responses with 2 % noise, and compares each fit with the true plant. It counts, and times nothing.
// Run with `npm run bench -- frequency-fit [plants] [points…]`. Seeds from 200 up were not used in development.
import { median } from 'simple-statistics'
import { identifyResponse, type ResponseIdentification } from '../src/shared/identification/frequency/identify-response'
import type { Interval, ResponseModel } from '../src/shared/identification/frequency/model'
import { readLog } from '../src/shared/identification/reading/log'
import { InputError } from '../src/shared/input-error'
import { rootsOf } from '../src/shared/numeric/roots'
import { csvOf, FAMILY_NAMES, measure, responseCase, worstError, type TruePlant } from '../test/identification/responses'

const NOISE = 0.02
const [plants = 500, ...counts] = process.argv.slice(2).map(Number)

const lowestTerm = (list: number[]): number => list.findLast((value) => value !== 0) ?? 0
const staticGain = ({ num, den }: TruePlant): number => lowestTerm(num) / lowestTerm(den)
const unstableCount = ({ den }: TruePlant): number => rootsOf(den).filter(({ re }) => re > 0).length

function fitted(text: string): ResponseIdentification | undefined {
  try {
    return identifyResponse(readLog(text))
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** Whether each interval holds its true value; none unless the model has the true structure. */
function coverage({ plant, intervals, poles, zeros }: ResponseModel, truth: TruePlant): boolean[] {
  if (plant.num.length !== truth.num.length || plant.den.length !== truth.den.length || plant.delay > 0 !== truth.delay > 0)
    return []
  const pairs: [Interval | undefined, number][] = [
    [intervals.gain, staticGain(truth)],
    [intervals.delay, truth.delay],
  ]
  for (const [corners, coefficients] of [
    [poles, truth.den],
    [zeros, truth.num],
  ] as const) {
    const roots = rootsOf(coefficients)
      .map(({ re, im }) => ({ re, im, size: Math.hypot(re, im) }))
      .filter(({ im, size }) => im >= 0 && size > 0)
      .sort((a, b) => a.size - b.size)
    if (roots.length !== corners.length) return []
    roots.forEach(({ re, size }, i) =>
      pairs.push([corners[i].intervals.frequency, size], [corners[i].intervals.damping, Math.abs(re) / size]),
    )
  }
  return pairs.flatMap(([interval, value]) => (interval ? value >= interval[0] && value <= interval[1] : []))
}

for (const count of counts.length > 0 ? counts : [200, 60]) {
  const runs = Array.from({ length: plants }, (_, seed) => {
    const { family, plant, omegas } = responseCase(seed, count)
    const model = fitted(csvOf(measure(plant, omegas, NOISE, 1000 + seed)))?.models[0]
    const error = model ? worstError(model.plant, plant, omegas) : Infinity
    if (error > 0.05)
      console.log(
        `seed ${seed}, ${family}: ${model ? `${(100 * error).toFixed(1)} %, stated ${(100 * model.leastSure.error).toFixed(1)} %` : 'refused'}`,
      )
    return {
      family,
      error,
      stated: model?.leastSure.error ?? Infinity,
      tooHigh: model !== undefined && model.order >= plant.den.length,
      wrongKind:
        model !== undefined &&
        (staticGain(model.plant) * staticGain(plant) < 0 || unstableCount(model.plant) !== unstableCount(plant)),
      covered: model ? coverage(model, plant) : [],
    }
  })
  const summary = (own: typeof runs): Record<string, string | number> => {
    const errors = own.map(({ error }) => 100 * error)
    const covered = own.flatMap((run) => run.covered)
    return {
      'within 5 %': `${errors.filter((error) => error <= 5).length} of ${own.length}`,
      'misses not warned of': own.filter(({ error, stated }) => error > 0.05 && stated <= 0.05).length,
      warned: own.filter(({ stated }) => stated > 0.05).length,
      'within the stated error': own.filter(({ error, stated }) => error <= stated).length,
      'median %': median(errors).toFixed(1),
      'worst %': Math.max(...errors).toFixed(1),
      'order too high': own.filter(({ tooHigh }) => tooHigh).length,
      'wrong sign or stability': own.filter(({ wrongKind }) => wrongKind).length,
      'intervals that hold': `${covered.filter(Boolean).length} of ${covered.length}`,
    }
  }
  console.log(`${count} points over three decades`)
  console.table({
    ...Object.fromEntries(FAMILY_NAMES.map((name) => [name, summary(runs.filter(({ family }) => family === name))])),
    all: summary(runs),
  })
}
