import type { ControllerForm } from '../control/controller-form'
import type { Controller } from '../control/pid'
import type { Plant } from '../control/plant'
import { roundToDigits } from '../numeric/rounding'
import { adviceFor, type Advice } from '../plants/advice/advice'
import { lowFrequencyGain, traitsOf } from '../plants/advice/plant-traits'
import type { Range } from '../plants/presets'
import type { Deployment } from '../targets/deployment'

/** How far beyond the ranges of a linear loop to search, below and above. */
const ROOM = { K: [2, 2], Ti: [2, 3], Td: [2, 2], Tf: [1, 1] } as const
/** An integrating plant needs no integral at its setpoint, so this many times the approach stands in for none. */
const LONGEST_WINDUP = 1000

/** The plant with the delay that sampling adds: half a sample for the hold, the computing delay, and any averaging. */
export function plantAsSampled(plant: Plant, deployment: Deployment): Plant {
  const { sampleTime, computingDelay } = deployment.wiring
  const { windows } = deployment.target.terms(deployment.settingsOf({ K: 1 }), sampleTime)
  return { ...plant, delay: plant.delay + sampleTime * (computingDelay + (windows?.output ?? 1) / 2) }
}

/**
 * Ranges that hold the best design with and without the sampling's delay: that delay bounds the gain, but at a short sample
 * time the limits on the output or on noise bind long before it does.
 */
export function rangesForTarget(
  plant: Plant,
  deployment: Deployment,
  stepSize: number,
  chosenForm?: ControllerForm,
): Advice['ranges'] {
  const plain = adviceFor(plant, chosenForm)
  const sampled = adviceFor(plantAsSampled(plant, deployment), plain.form).ranges
  const sizes: Advice['ranges'] = {}
  for (const key of ['K', 'Ti', 'Td', 'Tf'] as const) {
    const ends = [...(plain.ranges[key] ?? []), ...(sampled[key] ?? [])].map(Math.abs)
    if (ends.length > 0 && deployment.target.parameters.includes(key))
      sizes[key] = [Math.min(...ends) / ROOM[key][0], Math.max(...ends) * ROOM[key][1]]
  }
  const { K: [, mostGain] = [1, 1], Ti, Td } = sizes
  if (Ti) Ti[1] = Math.max(Ti[1], windupTime(plant, deployment, stepSize, mostGain))
  if (Ti && Td && losesIntegral(deployment, { K: mostGain, Ti: Math.sqrt(Ti[0] * Ti[1]), Td: Td[0] }))
    Td[0] = Math.min(Td[0], deployment.wiring.sampleTime)
  const isNegative = (plain.ranges.K?.[0] ?? 1) < 0
  return Object.fromEntries(
    Object.entries(sizes).map(([key, ends]): [string, Range] => {
      const [low, high] = ends.map((end) => roundToDigits(end, 3))
      return [key, key === 'K' && isNegative ? [-high, -low] : [low, high]]
    }),
  )
}

/** The Ti with which an integral that winds throughout a saturated approach arrives with no more than the setpoint needs. */
function windupTime(plant: Plant, { wiring }: Deployment, stepSize: number, gain: number): number {
  const traits = traitsOf(plant)
  const { low, high, restOutput, outputScale } = wiring
  const room = Math.abs(((stepSize * outputScale * traits.sign > 0 ? high : low) - restOutput) / outputScale)
  if (!(room > 0 && room < Infinity) || traits.integrators < 0) return 0
  const input = Math.abs(stepSize / lowFrequencyGain(traits))
  const lag = 1 / traits.slowest
  if (traits.integrators > 0) return LONGEST_WINDUP * Math.max(lag, (input / room) ** (1 / traits.integrators))
  return lag * Math.min(LONGEST_WINDUP, (gain * Math.abs(stepSize)) / room)
}

/** Whether the target's arithmetic drowns the integral gain in the derivative's. */
function losesIntegral(deployment: Deployment, controller: Required<Pick<Controller, 'K' | 'Ti' | 'Td'>>): boolean {
  const { sampleTime } = deployment.wiring
  const { gain, integralGain } = deployment.target.terms(deployment.settingsOf(controller), sampleTime)
  return Math.abs((integralGain * controller.Ti) / (gain * sampleTime) - 1) > 0.02
}
