import { frequencyCurve, type FrequencyPoint } from '../control/frequency-curve'
import type { StepFault } from '../control/loop'
import { toPid } from '../control/pid'
import { simulateSaturation } from '../control/saturation'
import { roundHorizon } from '../control/time-curve'
import { roundToDigits } from '../numeric/rounding'
import type { Assessment } from './assess'
import { cornersOf, nominalCorner } from './corners'
import { absoluteStep, stepCurves, type PlotRange, type StepCurves } from './curves'
import type { Design } from './design'
import { signalsOf, type Signals } from './signals'

type Judged = Pick<Assessment, 'controller' | 'figures'>

export interface CornerCurves extends StepCurves {
  label: string
  stable: boolean
  /** For an alternative plant as it is given, without tolerances: its open loop. */
  alternative?: FrequencyPoint[]
}

export interface SaturationSettings {
  /** Only for a continuous controller: a target has limits of its own. */
  limit?: number
  stepSize?: number
}

export interface SaturatedStep extends StepCurves {
  name: string
  fault?: StepFault
}

export interface SaturationCurves extends SaturationSettings {
  stepSize: number
  horizon: number
  signals: Signals
  cases: SaturatedStep[]
}

/** Every corner but the nominal one. */
export function familyCurves(design: Design, { controller }: Judged, { horizon, span }: PlotRange): CornerCurves[] {
  const corners = cornersOf(design)
  const perPlant = /^alternative \d+$/
  return corners.slice(1).map((corner) => {
    const { label, loop } = corner
    const stable = corner.close(controller)
    const shape = perPlant.test(label) ? corner.shape() : undefined
    const alternative = shape && frequencyCurve(shape, span, loop.crossovers())
    return { label, stable, alternative, ...stepCurves(design, corner, controller, stable, horizon) }
  })
}

/** A step of a stable loop into the actuator's limits. */
export function saturationCurves(design: Design, judged: Judged, given: SaturationSettings, horizon: number): SaturationCurves {
  const nominal = nominalCorner(design)
  nominal.close(judged.controller)
  const finalControl = nominal.loop.response('control', Infinity)
  const longer = roundHorizon(1.5 * horizon)
  if (design.target) return targetSaturation(design, judged, given.stepSize ?? largeStep(design, judged, finalControl), longer)

  // What is not given is chosen so that the actuator does saturate, and can still hold the final value.
  const { uMax } = judged.figures
  const modest = Math.max(uMax / 2, Math.min(1.2 * Math.abs(finalControl), (uMax + Math.abs(finalControl)) / 2))
  const limit = given.limit ?? design.constraints.uMax ?? roundToDigits(modest, 3)
  const stepSize = given.stepSize ?? roundToDigits(design.stepSize * Math.max(1, Number((limit / modest).toPrecision(2))), 3)
  const own = signalsOf({ ...design, stepSize })
  const actuator = [-limit, limit].map((level) => ({ value: own.rest.input + level, label: 'output limit' }))
  const signals = { ...own, actuator, peakLimit: undefined }
  const result = simulateSaturation(nominal.plant, toPid(judged.controller), { limit, stepSize, horizon: longer })
  const cases = Object.entries({ 'Anti-windup': result.withAntiWindup, 'No anti-windup': result.withoutAntiWindup }).map(
    ([name, response]): SaturatedStep => ({
      name,
      ...absoluteStep(signals, response, response.diverged),
      fault: response.diverged ? 'lost' : undefined,
    }),
  )
  return { limit, stepSize, horizon: longer, signals, cases }
}

/** A step that drives the target well into a limit, and that it can still hold. */
function largeStep(design: Design, { figures }: Judged, finalControl: number): number {
  const { rest, actuator } = signalsOf(design)
  const rooms = actuator.map(({ value }) => value - rest.input)
  const reachable = Math.min(...rooms.filter((room) => room * finalControl > 0).map((room) => (0.85 * room) / finalControl))
  const saturating = (3 * Math.max(0, ...rooms.map(Math.abs))) / figures.uMax
  return roundToDigits(design.stepSize * Math.max(1, Math.min(reachable, saturating)), 3)
}

function targetSaturation(design: Design, { controller }: Judged, stepSize: number, least: number): SaturationCurves {
  const stepped = { ...design, stepSize }
  const corner = nominalCorner(stepped)
  const stable = corner.close(controller)
  const fault = corner.loop.stepFault?.()
  const horizon = fault ? least : Math.max(least, roundHorizon(1.4 * corner.loop.figure('settlingTime')) || 0)
  const cases = [{ name: 'Its own law', fault, ...stepCurves(stepped, corner, controller, stable, horizon) }]
  return { stepSize, horizon, signals: { ...signalsOf(stepped), peakLimit: undefined }, cases }
}
