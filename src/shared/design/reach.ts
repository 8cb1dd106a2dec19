import type { Plant } from '../control/plant'
import { formatShort } from '../format'
import type { Issue } from '../input-error'
import { resolvePlant } from '../plants/plant-spec'
import { deploymentOf, type Design } from './design'

/** The change of the plant's input that holds the output at the setpoint. */
export function steadyInput({ plant, stepSize }: Pick<Design, 'plant' | 'stepSize'>): number {
  return steadyInputOf(resolvePlant(plant), stepSize)
}

export function steadyInputOf({ num, den }: Plant, stepSize: number): number {
  return (stepSize * den[den.length - 1]) / num[num.length - 1]
}

/** A setpoint that the output limits put out of reach. It keeps a design from being judged, but not from being simulated. */
export function reachIssues(design: Design): Issue[] {
  const wiring = deploymentOf(design)?.wiring
  const change = steadyInput(design)
  if (!wiring || !Number.isFinite(change)) return []
  const { low, high, restOutput, outputScale } = wiring
  const needed = restOutput + outputScale * change
  const limits = `target.outputMin and outputMax are ${formatShort(low)} and ${formatShort(high)}`
  const setpoint = `the setpoint ${formatShort((design.operatingPoint?.output ?? 0) + design.stepSize)} cannot be reached`
  if (needed < low || needed > high)
    return [{ path: 'stepSize', message: `${setpoint}: it needs an output of ${formatShort(needed, 4)}, and ${limits}` }]
  // An integrating plant needs no lasting change, but it needs room to set off.
  const { num, den } = resolvePlant(design.plant)
  const direction = design.stepSize * outputScale * num[num.length - 1] * (den.findLast((c) => c !== 0) ?? 1)
  return change === 0 && restOutput === (direction > 0 ? high : low)
    ? [{ path: 'stepSize', message: `${setpoint}: the output rests at the limit that it would have to pass, as ${limits}` }]
    : []
}
