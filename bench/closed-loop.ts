// Fits seeded closed-loop logs, and counts how often the answer is right. Run with `npx tsx bench/closed-loop.ts [COUNT] [FIRST SEED]`.
// The fits were developed on seeds below 1000; the figures in the docs are from 1001 on.
import { analyse } from '../src/shared/identification/analysis'
import type { ModelParameters } from '../src/shared/identification/fitting/families'
import { isIntegrating, isUnstable, type Model } from '../src/shared/identification/fitting/models'
import { readLog } from '../src/shared/identification/reading/log'
import type { Findings } from '../src/shared/identification/result'
import { chooseTable, recordingOf } from '../src/shared/identification/signals/recording'
import { InputError } from '../src/shared/input-error'
import type { SimulatedPlant } from './logs/closed-loop'
import { loopCase, SCENARIOS, type LoopCase } from './logs/scenarios'

const [count = 50, firstSeed = 1001] = process.argv.slice(2).map(Number)

function fitted({ csv }: LoopCase): Findings | InputError {
  try {
    return analyse(recordingOf(chooseTable(readLog(csv), {}), {}), {}).findings
  } catch (error) {
    if (error instanceof InputError) return error
    throw error
  }
}

/** The model's gain over the plant's. For a plant that integrates, a slow lag's gain over that lag counts. */
function gainRatio({ kind, parameters: { gain, lag = 1 } }: Model, plant: SimulatedPlant): number {
  if (plant.integrates) return gain / (isIntegrating(kind) ? 1 : lag) / plant.gain
  const isOtherClass = isIntegrating(kind) || isUnstable(kind) !== plant.lags[0] < 0
  return (gain / plant.gain) * (isOtherClass ? Infinity : 1)
}

function trueParameters({ gain, delay, lags: [lag, lag2], zero, resonance }: SimulatedPlant): ModelParameters {
  return { gain, delay, ...(lag && { lag: Math.abs(lag) }), ...(lag2 && { lag2 }), ...(zero && { zero }), ...resonance }
}

function covers({ intervals }: Model, name: keyof ModelParameters, value: number): boolean {
  const [low, high] = intervals[name] ?? [Number.NaN, Number.NaN]
  return value >= (low ?? -Infinity) && value <= (high ?? Infinity)
}

const share = (flags: boolean[]): string =>
  flags.length > 0 ? `${((100 * flags.filter(Boolean).length) / flags.length).toFixed(0)} %` : ''
const coverage = new Map<string, boolean[]>()

const rows = SCENARIOS.map((scenario) => {
  console.error(`${scenario}…`)
  const runs = Array.from({ length: count }, (_, i) => loopCase(scenario, firstSeed + i)).map((log) => ({
    log,
    result: fitted(log),
  }))
  const answered = runs.flatMap(({ log, result }) =>
    result instanceof InputError ? [] : [{ ...log, result, ratio: gainRatio(result.models[0], log.setup.plant) }],
  )
  for (const { setup, kind, result } of scenario === 'sticking valve' ? [] : answered) {
    const model = result.models.find((found) => found.kind === kind)
    if (!model) continue
    for (const [name, value] of Object.entries(trueParameters(setup.plant)) as [keyof ModelParameters, number][])
      coverage.set(name, [...(coverage.get(name) ?? []), covers(model, name, value)])
  }
  const off = answered.filter(({ ratio }) => !(Math.abs(ratio - 1) <= 0.1))
  const said = runs.map(({ result }) => (result instanceof InputError ? result.message : result.warnings.join()))
  const isNear = (found: number | undefined, truth: number): boolean => Math.abs((found ?? 0) / truth - 1) < 0.15
  return {
    logs: scenario,
    'gain within 10 %': answered.length - off.length,
    'further off': off.length,
    'of those, with no warning': off.filter(({ result }) => result.warnings.length === 0).length,
    refused: runs.length - answered.length,
    'wrong sign': answered.filter(({ ratio }) => ratio < 0).length,
    'K and Ti within 15 %': answered.filter(
      ({ result: { closedLoop }, setup: { controller } }) =>
        isNear(closedLoop?.controller?.K, controller.K) && isNear(closedLoop?.controller?.Ti, controller.Ti),
    ).length,
    'limit found': answered.filter(({ result }) => result.closedLoop?.inputLimits).length,
    'valve named': said.filter((text) => text.includes('sticking valve')).length,
  }
})
console.log(`${count} logs of each kind, from seed ${firstSeed}`)
console.table(rows)
console.log('How often the interval of the model of the right kind holds the true value:')
console.table([...coverage].map(([parameter, flags]) => ({ parameter, intervals: flags.length, coverage: share(flags) })))
