import { allFigures } from '../control/loop'
import { toPid, type Controller } from '../control/pid'
import { plantRate } from '../control/plant'
import { longestWithoutRinging, type Method, type Sampling } from '../targets/laws/generic'
import { nominalCorner } from '../design/corners'
import { figureTerms, type Design } from '../design/design'
import { checkLimits } from '../design/limits'
import { formatSeconds, formatShort } from '../format'
import { resolvePlant } from '../plants/plant-spec'
import { asSampled, sampledWorstCase } from './sampled-check'

const PHASE_LOSS_DEG = 2
/** The share by which the settling time, the peak control signal and Ms may grow. */
const GROWTH = 0.05
const COMPARED = ['settlingTime', 'uMax', 'ms'] as const

/** The `count` longest times of the form 1, 2 or 5 × 10^n up to `longest`. */
function roundTimes(longest: number, count: number): number[] {
  const exponent = Math.floor(Math.log10(longest)) + 1
  return Array.from({ length: count + 6 }, (_, i) => Number(`${[5, 2, 1][i % 3]}e${exponent - Math.floor(i / 3)}`))
    .filter((time) => time <= longest)
    .slice(0, count)
}

/**
 * The longest round time at which the sampled loop behaves like the continuous one; on a cliff, where none does,
 * the longest that keeps the phase margin. Undefined if the continuous loop, or every sampled one, is unstable.
 */
export function suggestSampleTime(design: Design, controller: Controller, method: Method): number | undefined {
  const plant = resolvePlant(design.plant)
  const pid = toPid(controller)
  const nominal = nominalCorner(design)
  const continuous = allFigures(nominal.loop, nominal.close(controller))
  if (!continuous.stable) return undefined
  // A hold delays by half a sample.
  const bounds = [
    ...continuous.crossovers.map(({ frequency }) => (2 * PHASE_LOSS_DEG * Math.PI) / 180 / frequency),
    continuous.settlingTime / 20,
    longestWithoutRinging(pid, method),
    1 / pid.notchFrequency,
  ].filter((time) => time > 0 && time < Infinity)
  let keepsMargin: number | undefined
  for (const sampleTime of roundTimes(bounds.length > 0 ? Math.min(...bounds) : 0.05 / plantRate(plant), 10)) {
    const corner = nominalCorner(asSampled(design, { sampleTime, method }))
    if (!corner.close(controller) || corner.loop.figure('phaseMarginDeg') < continuous.phaseMarginDeg - PHASE_LOSS_DEG) continue
    keepsMargin ??= sampleTime
    const sampled = allFigures(corner.loop, true, COMPARED)
    if (sampled.estimated) continue
    if (!COMPARED.some((key) => continuous[key] > 0 && sampled[key] > continuous[key] * (1 + GROWTH))) return sampleTime
  }
  return keepsMargin
}

/** The longest of the next few round times below `sampling`'s at which every limit holds, if there is one. */
function sampleTimeWithinLimits(design: Design, controller: Controller, { sampleTime, method }: Sampling): number | undefined {
  const keys = figureTerms(design.constraints).map(({ key }) => key)
  const holds = (time: number): boolean => {
    const worstCase = sampledWorstCase(design, controller, { sampleTime: time, method }, keys)
    return worstCase.stable && checkLimits(design.constraints, worstCase).every(({ met }) => met)
  }
  return roundTimes(0.999 * sampleTime, 7).find(holds)
}

/** What to do about limits that hold for the continuous loop and not for the sampled one. */
export function adviceOnLimits(design: Design, controller: Controller, sampling: Sampling): string {
  const time = sampleTimeWithinLimits(design, controller, sampling)
  const wanted = formatSeconds(sampling.sampleTime, formatShort)
  return time === undefined
    ? `The design leaves no room for sampling: tune it again for ${wanted}.`
    : `Every limit holds at ${time} s. To sample every ${wanted}, tune again for that.`
}
