import { toPid } from '../control/pid'
import { simulateSaturation } from '../control/saturation'
import { timeCurve, type TimeCurve } from '../control/time-curve'
import { roundToDigits } from '../numeric/rounding'
import { resolvePlant } from '../plants/plant-spec'
import type { Assessment } from './assess'
import { cornersOf } from './corners'
import { roundHorizon } from './curves'
import type { Design } from './design'
import type { ClosedLoop } from '../control/loop'

/** The responses at one corner. They are empty if it is unstable. */
export interface CornerCurves {
  label: string
  output: TimeCurve
  control: TimeCurve
}

export interface SaturationSettings {
  limit: number
  stepSize: number
}

export type SaturationCurves = SaturationSettings & ReturnType<typeof simulateSaturation> & { horizon: number }

/** Every corner but the nominal one. */
export function familyCurves(design: Design, { controller }: Assessment, horizon: number): CornerCurves[] {
  return cornersOf(design)
    .slice(1)
    .map((corner) => {
      const { label, loop } = corner
      if (!corner.close(controller)) return { label, output: [], control: [] }
      return { label, output: timeCurve(loop, 'output', horizon), control: timeCurve(loop, 'control', horizon) }
    })
}

/** A load may die out far more slowly than a setpoint step, which a zero or a setpoint weight can hide. */
export function loadHorizon(loop: ClosedLoop, stepHorizon: number): number {
  const final = loop.response('load', Infinity)
  let peak = 0
  for (let horizon = stepHorizon; ; horizon = roundHorizon(1.4 * horizon)) {
    const deviations = Array.from({ length: 40 }, (_, i) => Math.abs(loop.response('load', (horizon * (i + 1)) / 40) - final))
    peak = Math.max(peak, ...deviations)
    if (Math.max(...deviations.slice(-8)) <= 0.05 * peak || horizon > 1000 * stepHorizon) return horizon
  }
}

/** What is not given is chosen so that the actuator does saturate, and can still hold the final value. */
export function saturationCurves(
  design: Design,
  { controller, figures }: Assessment,
  given: Partial<SaturationSettings>,
  stepHorizon: number,
  finalControl: number,
): SaturationCurves {
  const modest = Math.max(figures.uMax / 2, Math.min(1.2 * Math.abs(finalControl), (figures.uMax + Math.abs(finalControl)) / 2))
  const limit = given.limit ?? design.constraints.uMax ?? roundToDigits(modest, 3)
  const stepSize = given.stepSize ?? roundToDigits(design.stepSize * Math.max(1, Number((limit / modest).toPrecision(2))), 3)
  const horizon = roundHorizon(1.5 * stepHorizon)
  return {
    limit,
    stepSize,
    horizon,
    ...simulateSaturation(resolvePlant(design.plant), toPid(controller), { limit, stepSize, horizon }),
  }
}
