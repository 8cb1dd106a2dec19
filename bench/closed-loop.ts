// Fits seeded closed-loop logs, and counts how often the answer is right. Run with `npx tsx bench/closed-loop.ts [COUNT] [FIRST SEED] [KIND]`.
// The fits were developed on seeds below 1000; the figures in the docs are from 1001 on.
import type { ModelParameters } from '../src/shared/identification/fitting/families'
import { InputError } from '../src/shared/input-error'
import { loopCase, SCENARIOS } from './logs/scenarios'
import { covers, fitted, gainRatio, share, trueParameters } from './logs/scoring'

const [count = 50, firstSeed = 1001] = process.argv.slice(2).map(Number)

const coverage = new Map<string, boolean[]>()

const rows = SCENARIOS.filter((scenario) => scenario.includes(process.argv[4] ?? '')).map((scenario) => {
  console.error(`${scenario}…`)
  const runs = Array.from({ length: count }, (_, i) => loopCase(scenario, firstSeed + i)).map((log) => ({
    log,
    result: fitted(log.csv),
  }))
  const answered = runs.flatMap(({ log, result }) =>
    result instanceof InputError ? [] : [{ ...log, result, ratio: gainRatio(result.models[0], log.setup.plant) }],
  )
  for (const { setup, kind, result } of ['sticking valve', 'dead band'].includes(scenario) ? [] : answered) {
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
    'a settling gain within its interval': share(
      answered.flatMap(({ result, setup: { plant } }) => (plant.integrates ? [] : covers(result.models[0], 'gain', plant.gain))),
    ),
    'dead band named': said.filter((text) => text.includes('dead band')).length,
    'limit found': answered.filter(({ result }) => result.closedLoop?.inputLimits).length,
    'valve named': said.filter((text) => text.includes('sticking valve')).length,
    'its band within 10 %': answered.filter(
      ({ result, setup }) => Math.abs((result.closedLoop?.valveBand ?? 0) / (setup.stiction ?? 0) - 1) <= 0.1,
    ).length,
    'band further off': answered.filter(
      ({ result, setup }) => Math.abs((result.closedLoop?.valveBand ?? Number.NaN) / (setup.stiction ?? 0) - 1) > 0.1,
    ).length,
  }
})
console.log(`${count} logs of each kind, from seed ${firstSeed}`)
console.table(rows)
console.log('How often the interval of the model of the right kind holds the true value:')
console.table([...coverage].map(([parameter, flags]) => ({ parameter, intervals: flags.length, coverage: share(flags) })))
