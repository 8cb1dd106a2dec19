// Fits and tunes seeded logs of drives with a resonance that no model of a log has, and tries the gains on the true plant.
// Run with `npx tsx bench/resonances.ts [COUNT] [FIRST SEED]`. The check was developed on seeds below 1000.
import { assess } from '../src/shared/design/assess'
import { parseDesign } from '../src/shared/design/design'
import { tunableDesign } from '../src/shared/design/tunable'
import { tune } from '../src/shared/design/tune'
import { levelOf } from '../src/shared/design/verdict'
import { identify } from '../src/shared/identification/identify'
import { Random } from '../src/shared/numeric/random'
import { loopCsv, plantStepper, simulateLoop, SUBSTEPS, type SimulatedPlant } from './logs/closed-loop'

const [count = 30, firstSeed = 1001] = process.argv.slice(2).map(Number)
const [INTERVAL, ROWS] = [0.001, 2000]

function stepLog(plant: SimulatedPlant, noise: number, random: Random): string {
  const respond = plantStepper(plant, INTERVAL / SUBSTEPS)
  let output = 0
  const rows = Array.from({ length: ROWS }, (_, i) => {
    const input = i < 100 || (plant.integrates && i >= 600) ? 0 : 1
    const row = [i * INTERVAL, 0, output + noise * random.normal(), input]
    for (let k = 0; k < SUBSTEPS; k++) output = respond(input)
    return row
  })
  return loopCsv(rows, false)
}

function trial(seed: number, isClosed: boolean): { isNamed: boolean; isStable: boolean; isGreen: boolean } {
  const random = new Random(seed)
  const between = (low: number, high: number): number => low * (high / low) ** random.uniform()
  const integrates = seed % 2 === 0
  const [gain, lag, delay] = [20, integrates ? between(0.01, 0.04) : between(0.05, 0.2), between(0.001, 0.003)]
  const [frequency, damping] = [between(100, 600), between(0.01, 0.06)]
  const plant = { gain, delay, lags: [lag], integrates, resonance: { frequency, damping } }
  const noise = 10 * between(0.0002, 0.003)
  const controller = integrates ? { K: 0.3, Ti: 0.6 } : { K: 0.02, Ti: lag / 2 }
  const setpoint = (time: number): number => (time >= 0.1 && time < 1 ? 10 : 0)
  const setup = { plant, controller, interval: INTERVAL, rows: ROWS, rest: { input: 0, output: 0 }, setpoint, noise, seed }
  const found = identify(isClosed ? loopCsv(simulateLoop(setup)) : stepLog(plant, noise, random))
  if (!found.design) throw new Error(`seed ${seed} gives no design`)
  const { result } = tune(tunableDesign(found.design))
  const truth = `${gain} exp(-${delay}s)/(${integrates ? 's' : ''}(${lag}s+1)((s/${frequency})^2+${(2 * damping) / frequency}*s+1))`
  return {
    isNamed: found.warnings.some((warning) => warning.includes('rings')),
    isStable: assess(parseDesign({ plant: truth }), result.controller).figures.stable,
    isGreen: levelOf(result) === 'pass',
  }
}

console.log(`${count} logs of each kind, from seed ${firstSeed}`)
console.table(
  [false, true].map((isClosed) => {
    const trials = Array.from({ length: count }, (_, i) => trial(firstSeed + i, isClosed))
    const unstable = trials.filter(({ isStable }) => !isStable)
    return {
      logs: isClosed ? 'closed loop' : 'open loop',
      'resonance named': trials.filter(({ isNamed }) => isNamed).length,
      'stable on the true plant': trials.length - unstable.length,
      'unstable, with a doubt': unstable.filter(({ isGreen }) => !isGreen).length,
      'unstable and green': unstable.filter(({ isGreen }) => isGreen).length,
    }
  }),
)
