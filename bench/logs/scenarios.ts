// Random plants and tunings in the situations in which closed-loop logs are taken.
import { Random } from '../../src/shared/numeric/random'
import { loopCsv, simulateLoop, type LoopSetup, type SimulatedPlant } from './closed-loop'

export const SCENARIOS = [
  'setpoint steps',
  'steps, drifting load',
  'steps, load step',
  'steps, drift, no setpoint column',
  'steps, drift, slow logging',
  'warm-up',
  'warm-up, logged before the limit',
  'inverse response',
  'unstable plant',
  'no excitation',
  'sticking valve',
  'dead band',
] as const
export type Scenario = (typeof SCENARIOS)[number]

export interface LoopCase {
  csv: string
  setup: LoopSetup
  /** The kind of model that matches the plant exactly, if one does. */
  kind?: string
}

export function loopCase(scenario: Scenario, seed: number): LoopCase {
  const random = new Random(1000 * seed + SCENARIOS.indexOf(scenario))
  const between = (low: number, high: number): number => low * (high / low) ** random.uniform()
  const either = (): number => (random.integer(2) ? 1 : -1)
  const isWarmUp = scenario.startsWith('warm-up')
  const lag = between(2, 500)
  const { plant, kind } = randomPlant(scenario, lag, between(0.3, 5) * (isWarmUp ? 1 : either()), between, random)
  const { controller, pace } = tuned(plant, between(0.8, 4), random.integer(3) === 0)
  const interval = Number(
    ((scenario.endsWith('slow logging') ? between(2, 4) : 1) * Math.min(lag / 8, pace / between(5, 20))).toPrecision(2),
  )
  const hold = between(1, 2) * Math.max(10 * pace, 2 * lag)
  const steps = isWarmUp ? 1 : 2 + random.integer(3)
  const span = hold * (steps + (isWarmUp ? 0.5 : 0.3))
  const size = isWarmUp ? plant.gain * between(25, 60) : 5 * either()
  const levels = [0, 1, either() < 0 ? 0 : 2, 1, 0].slice(0, steps + 1)
  const rest = { input: isWarmUp ? [0, 0, 15][random.integer(3)] : 50, output: isWarmUp ? 22 : 60 }
  const stepsPerRow = scenario.endsWith('slow logging') ? 4 : 1
  const setpoint = (time: number): number => {
    if (scenario === 'no excitation') return rest.output
    return rest.output + size * (isWarmUp ? 1 : levels[Math.min(steps, Math.floor(time / hold + 0.7))])
  }

  // Over the log, a load moves the input by a tenth to a half of what a setpoint step does.
  const reach = Math.abs(size / plant.gain / (plant.integrates ? 10 * pace : 1)) * between(0.1, 0.5)
  const [onset, period, direction] = [span * between(0.2, 0.8), span * between(0.3, 2), either()]
  let walk = 0
  const loads = {
    walk: (): number => (walk += reach * Math.sqrt(interval / stepsPerRow / span) * random.normal()),
    ramp: (time: number): number => (direction * reach * time) / span,
    wave: (time: number): number => (reach / 2) * Math.sin((2 * Math.PI * time) / period),
    step: (time: number): number => (time > onset ? direction * reach : 0),
  }
  const choice = [loads.walk, loads.ramp, loads.wave, loads.step, undefined]
  const load = scenario.includes('drift')
    ? choice[random.integer(3)]
    : scenario.includes('load step')
      ? loads.step
      : scenario === 'no excitation'
        ? choice[random.integer(5)]
        : undefined
  const setup: LoopSetup = {
    plant,
    controller: { ...controller, b: isWarmUp ? 1 : [1, 1, 0.5, 0][random.integer(4)] },
    interval,
    rows: Math.round(span / interval),
    stepsPerRow,
    rest,
    setpoint,
    load,
    noise: Math.abs(size) * (isWarmUp ? between(0.001, 0.01) : between(0.003, 0.03)),
    ...(isWarmUp && { limits: [0, 100], logsBeforeLimit: scenario.endsWith('limit') }),
    ...(scenario === 'sticking valve' && { stiction: Math.abs(size / plant.gain) * between(0.1, 0.5) }),
    ...(scenario === 'dead band' && {
      loggedBand: Math.abs(size / plant.gain / (plant.integrates ? pace : 1)) * between(0.03, 0.3),
    }),
    seed,
  }
  if (scenario === 'sticking valve') setup.rows *= 4
  return { csv: loopCsv(simulateLoop(setup), !scenario.includes('no setpoint')), setup, kind }
}

function randomPlant(
  scenario: Scenario,
  lag: number,
  gain: number,
  between: (low: number, high: number) => number,
  random: Random,
): { plant: SimulatedPlant; kind?: string } {
  const delay = lag * between(0.05, 1)
  if (scenario === 'unstable plant') return { plant: { gain, delay: lag * between(0.04, 0.2), lags: [-lag] }, kind: 'unstable' }
  if (scenario === 'inverse response')
    return {
      plant: { gain, delay: delay / 3, lags: [lag, lag * between(0.2, 0.7)], zero: -lag * between(0.3, 1.5) },
      kind: 'sopdt-zero',
    }
  const plants = [
    { plant: { gain, delay, lags: [lag] }, kind: 'fopdt' },
    { plant: { gain, delay, lags: [lag] }, kind: 'fopdt' },
    { plant: { gain, delay: delay / 2, lags: [lag, lag * between(0.15, 0.8)] }, kind: 'sopdt' },
    { plant: { gain, delay: delay / 4, lags: [lag, lag * between(0.2, 0.6), lag * between(0.05, 0.2)] } },
    { plant: { gain, delay, lags: [], resonance: { frequency: 1 / lag, damping: between(0.4, 0.8) } }, kind: 'underdamped' },
    { plant: { gain: gain / lag, delay, lags: [], integrates: true }, kind: 'integrating' },
  ]
  return plants[random.integer(scenario.startsWith('warm-up') ? 5 : 6)]
}

/** Skogestad's rules, for a closed loop `slack` times as slow as the effective dead time; `pace` is the sum of the two. */
function tuned(
  plant: SimulatedPlant,
  slack: number,
  hasDerivative: boolean,
): { controller: LoopSetup['controller']; pace: number } {
  const { gain, delay, lags, integrates, zero = 0, resonance } = plant
  const [first = 0, second = 0, third = 0] = resonance ? [resonance.damping / resonance.frequency, 2 / resonance.frequency] : lags
  const deadTime = delay + (resonance ? second : second / 2) + third - zero
  const pace = (1 + (first < 0 ? Math.min(slack, 1.5) : slack)) * deadTime
  const lag = integrates ? Infinity : Math.abs(first) + (resonance ? 0 : second / 2)
  const K = (integrates ? 1 : lag) / (gain * pace)
  return {
    controller: { K, Ti: first < 0 ? 8 * pace : Math.min(lag, 4 * pace), Td: hasDerivative ? Math.min(deadTime, lag) / 3 : 0 },
    pace,
  }
}
