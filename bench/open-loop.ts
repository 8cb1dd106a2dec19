// Fits seeded open-loop logs, and counts how often the intervals hold the truth. Run with `npx tsx bench/open-loop.ts [COUNT] [FIRST SEED]`.
// The fits were developed on seeds below 1000; the figures in the docs are from 1001 on.
import type { ModelParameters } from '../src/shared/identification/fitting/families'
import { InputError } from '../src/shared/input-error'
import { FLAWS, openCase } from './logs/open-loop'
import { covers, fitted, gainRatio, share, trueParameters } from './logs/scoring'

const [count = 60, firstSeed = 1001] = process.argv.slice(2).map(Number)
const all: { name: string; holds: boolean }[] = []

const rows = FLAWS.map((flaw) => {
  console.error(`${flaw}…`)
  const answered = Array.from({ length: count }, (_, i) => openCase(flaw, firstSeed + i)).flatMap((log) => {
    const result = fitted(log.csv)
    return result instanceof InputError ? [] : [{ ...log, ...result, ratio: gainRatio(result.models[0], log.plant) }]
  })
  if (flaw === 'no response') return { logs: flaw, refused: count - answered.length }
  const intervals = answered.flatMap(({ models, kind, plant }) =>
    models
      .filter((model) => model.kind === kind)
      .flatMap((model) =>
        (Object.entries(trueParameters(plant)) as [keyof ModelParameters, number][]).map(([name, value]) => ({
          name,
          holds: covers(model, name, value),
        })),
      ),
  )
  all.push(...intervals)
  const off = answered.filter(({ ratio }) => !(Math.abs(ratio - 1) <= 0.1))
  // The user sees the first model's interval, whether or not that model is of the plant's kind.
  const alike = answered.filter(({ models: [{ kind }], plant }) => kind.startsWith('integrating') === plant.integrates)
  return {
    logs: flaw,
    refused: count - answered.length,
    'gain within 10 %': answered.length - off.length,
    'further off': off.length,
    'of those, with no warning': off.filter(({ warnings }) => warnings.length === 0).length,
    'wrong sign': answered.filter(({ ratio }) => ratio < 0).length,
    'intervals of the right kind': share(intervals.map(({ holds }) => holds)),
    "first model's gain": share(alike.map(({ models: [first], plant }) => covers(first, 'gain', plant.gain))),
  }
})
console.log(`${count} logs of each kind, from seed ${firstSeed}`)
console.table(rows)
console.log('How often the interval of the model of the right kind holds the true value:')
console.table(
  [...new Set(all.map(({ name }) => name))].map((parameter) => {
    const flags = all.filter(({ name }) => name === parameter).map(({ holds }) => holds)
    return { parameter, intervals: flags.length, coverage: share(flags) }
  }),
)
