import type { Figures } from '../control/figures'
import { frequencyCurve, frequencySpan, type FrequencyPoint, type FrequencySpan } from '../control/frequency-curve'
import { plantRate } from '../control/plant'
import { timeCurve, type TimeCurve } from '../control/time-curve'
import type { Complex } from '../numeric/roots'
import { resolvePlant } from '../plants/plant-spec'
import type { Assessment } from './assess'
import { nominalCorner } from './corners'
import type { Design } from './design'

export interface PlotRange {
  horizon: number
  span: FrequencySpan
}

/** What the charts draw of the nominal loop. The time curves are empty if it is unstable. */
export interface Curves extends PlotRange {
  output: TimeCurve
  control: TimeCurve
  finalOutput: number
  frequency: FrequencyPoint[]
  poles: Complex[]
}

type Judged = Pick<Assessment, 'controller' | 'figures'>

/** A time that shows the response settle. */
function horizonOf(design: Design, { settlingTime, riseTime, maxPoleReal }: Figures): number {
  // A step that never settles is shown for a few of its swings.
  const swings = settlingTime === Infinity ? 12 * riseTime : Number.NaN
  const candidates = [
    Math.max(1.4 * settlingTime, 4 * riseTime),
    swings,
    -5 / maxPoleReal,
    5 / plantRate(resolvePlant(design.plant)),
  ]
  return roundHorizon(candidates.find((time) => time > 0 && time < Infinity) ?? 1)
}

/** Rounded up, so that the axis holds still while a gain is dragged. */
export function roundHorizon(needed: number): number {
  const decade = 10 ** Math.floor(Math.log10(needed))
  return decade * ([1, 1.5, 2, 3, 4, 5, 6, 8].find((step) => step * decade >= needed) ?? 10)
}

export function plotRangeOf(design: Design, { controller, figures }: Judged): PlotRange {
  const nominal = nominalCorner(design)
  nominal.close(controller)
  const shape = nominal.shape()
  return { horizon: horizonOf(design, figures), span: shape ? frequencySpan(shape, figures.crossovers) : [0.1, 10] }
}

export function curvesOf(design: Design, { controller, figures }: Judged, range: PlotRange): Curves {
  const nominal = nominalCorner(design)
  const { loop } = nominal
  const stable = nominal.close(controller)
  const shape = nominal.shape()
  return {
    ...range,
    output: stable ? timeCurve(loop, 'output', range.horizon) : [],
    control: stable ? timeCurve(loop, 'control', range.horizon) : [],
    finalOutput: stable ? loop.response('output', Infinity) : Number.NaN,
    frequency: shape ? frequencyCurve(shape, range.span, figures.crossovers) : [],
    poles: loop.poles(),
  }
}
