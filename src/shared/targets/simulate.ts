import type { Plant } from '../control/plant'
import { HeldPlant } from '../control/sampled/held-plant'
import { formatCount } from '../format'
import { InputError } from '../input-error'
import { roundToDigits } from '../numeric/rounding'
import type { Deployment } from './deployment'
import type { Settings } from './target'

const MAX_SIMULATED_SAMPLES = 2_000_000

/** From `time` on, a signal has `value`. It takes effect at the first sample that is not earlier. */
export type Change = [time: number, value: number]

export interface Scenario {
  /** In seconds. */
  duration: number
  /** Absolute, in the unit of the plant's output. Before the first, the setpoint is the operating point's. */
  setpoints: Change[]
  /** Added to the plant's input, in its unit. */
  loads: Change[]
  /** Added to each measurement that the controller reads, in the unit of the plant's output. */
  noise?: () => number
}

/** One entry for each sample, in absolute values: `output` in the target's units, and the others in the plant's. */
export interface Simulation {
  time: number[]
  setpoint: number[]
  measurement: number[]
  output: number[]
}

/** Runs the target's whole law on the plant, sample by sample, from rest at the operating point. */
export function simulate(plant: Plant, deployment: Deployment, settings: Settings, scenario: Scenario): Simulation {
  const { sampleTime, computingDelay, measurementScale, outputScale, restMeasurement, restOutput } = deployment.wiring
  const count = Math.floor(scenario.duration / sampleTime + 1e-6) + 1
  if (count > MAX_SIMULATED_SAMPLES)
    throw InputError.at(
      'duration',
      `gives ${formatCount(count)} samples, and at most ${formatCount(MAX_SIMULATED_SAMPLES)} are simulated`,
    )
  const rest = restMeasurement / measurementScale
  const setpoint = heldValues(scenario.setpoints, rest, sampleTime, count)
  const load = heldValues(scenario.loads, 0, sampleTime, count)
  const runner = deployment.lawOf(settings).start()
  const held = new HeldPlant(plant, sampleTime)
  const states = new Float64Array(2 * held.width)
  const result: Simulation = { time: [], setpoint, measurement: [], output: [] }
  const inputAt = (k: number): number =>
    k < 0 ? 0 : load[k] + (k < computingDelay ? 0 : (result.output[k - computingDelay] - restOutput) / outputScale)
  for (let k = 0, response = 0; k < count; k++) {
    const measurement = rest + response + (scenario.noise?.() ?? 0)
    result.time.push(roundToDigits(k * sampleTime, 14))
    result.measurement.push(measurement)
    result.output.push(runner.step(measurementScale * setpoint[k], measurementScale * measurement))
    response = held.advance(states, 0, inputAt(k - held.lag), inputAt(k + 1 - held.lag))
    states.copyWithin(0, held.width)
  }
  return result
}

function heldValues(changes: Change[], first: number, sampleTime: number, count: number): number[] {
  const values = Array<number>(count).fill(first)
  for (const [time, value] of changes.toSorted((a, b) => a[0] - b[0]))
    values.fill(value, Math.max(0, Math.ceil(time / sampleTime - 1e-6)))
  return values
}
