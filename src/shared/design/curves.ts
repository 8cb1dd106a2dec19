import type { Figures } from '../control/figures'
import { frequencyCurve, frequencySpan, type FrequencyPoint, type FrequencySpan } from '../control/frequency-curve'
import type { ClosedLoop } from '../control/loop'
import { toPid, type Controller } from '../control/pid'
import { plantRate } from '../control/plant'
import { simulateSaturation } from '../control/saturation'
import { moved, roundHorizon, timeCurve, type TimeCurve } from '../control/time-curve'
import type { Complex } from '../numeric/roots'
import type { Assessment } from './assess'
import { nominalCorner, type Corner } from './corners'
import type { Design } from './design'
import { measuredLoopOf } from './measured-shape'
import { signalsOf, type Signals } from './signals'

export interface PlotRange {
  horizon: number
  loadHorizon: number
  span: FrequencySpan
}

/** The output and the control signal after the setpoint step, absolute and in the plant's units. */
export interface StepCurves {
  output: TimeCurve
  control: TimeCurve
}

/** What the charts draw of the nominal loop. If it is unstable, the step ends where it has run away, and the load is empty. */
export interface Curves extends PlotRange, StepCurves {
  signals: Signals
  finalOutput: number
  /** The output after a load of `signals.loadSize`, for small signals. It starts from `loadRest`. */
  load: TimeCurve
  loadRest: number
  frequency: FrequencyPoint[]
  /** L with the design's measured points in place of its model. */
  measured: FrequencyPoint[]
  poles: Complex[]
}

/** Which curves are wanted; the others stay empty. */
export type Domain = 'time' | 'frequency' | 'both'

type Judged = Pick<Assessment, 'controller' | 'figures'>

/** An output this many steps from where it began has run away, and would flatten every other curve. */
const RUNAWAY = 6

const nominals = new WeakMap<Design, { corner: Corner; controller?: Controller; stable: boolean }>()

/** The range and the curves of one controller share its loop, which keeps what it has simulated. */
function closedNominal(design: Design, controller: Controller): { corner: Corner; stable: boolean } {
  const known = nominals.get(design) ?? { corner: nominalCorner(design), stable: false }
  nominals.set(design, known)
  if (known.controller !== controller) {
    known.controller = undefined
    known.stable = known.corner.close(controller)
    known.controller = controller
  }
  return known
}

/** A time that shows the response settle, or how it fails to. */
function horizonOf({ plant }: Corner, { stable, settlingTime, riseTime, maxPoleReal, crossovers }: Figures): number {
  const period = (2 * Math.PI) / (crossovers.at(0)?.frequency ?? Number.NaN)
  const growth =
    Math.min(3 / maxPoleReal, plant.delay > 0 ? 100 * (plant.delay + 1 / plantRate(plant)) : Infinity) + 2 * plant.delay
  const candidates = stable
    ? // A step that never settles is shown for a few of its swings.
      [Math.max(1.4 * settlingTime, 4 * riseTime), settlingTime === Infinity ? 12 * riseTime : Number.NaN, -5 / maxPoleReal]
    : [Math.min(growth, 20 * period), growth, 6 * period + 2 * plant.delay]
  return roundHorizon([...candidates, 5 / plantRate(plant)].find((time) => time > 0 && time < Infinity) ?? 1)
}

/** How long the control signal stays at the limit that the step drives it to. An instability shows only after that. */
function saturatedFor(loop: ClosedLoop, horizon: number): number {
  const held = loop.response('control', horizon / 4)
  let time = horizon / 2
  while (time < 100 * horizon && loop.response('control', time) === held) time += horizon / 8
  return time === horizon / 2 ? 0 : time
}

/** A load may die out far more slowly than a setpoint step, which a zero or a setpoint weight can hide. */
function loadHorizonOf(loop: ClosedLoop, stepHorizon: number): number {
  const final = loop.response('load', Infinity)
  let peak = 0
  for (let horizon = stepHorizon; ; horizon = roundHorizon(1.4 * horizon)) {
    const deviations = Array.from({ length: 40 }, (_, i) => Math.abs(loop.response('load', (horizon * (i + 1)) / 40) - final))
    peak = Math.max(peak, ...deviations)
    if (Math.max(...deviations.slice(-8)) <= 0.05 * peak || horizon > 1000 * stepHorizon) return horizon
  }
}

export function plotRangeOf(design: Design, { controller, figures }: Judged): PlotRange {
  const { corner, stable } = closedNominal(design, controller)
  const shape = corner.shape()
  const linear = horizonOf(corner, figures)
  const longest = stable || !design.target ? linear : roundHorizon(linear + saturatedFor(corner.loop, linear))
  const lostAt = stable ? undefined : stepCurves(design, corner, controller, false, longest).output.at(-1)?.[0]
  const horizon = lostAt ? Math.min(longest, roundHorizon(lostAt)) : longest
  return {
    horizon,
    loadHorizon: stable ? loadHorizonOf(corner.loop, horizon) : horizon,
    span: shape ? frequencySpan(shape, figures.crossovers, design.evidence?.response?.frequency) : [0.1, 10],
  }
}

/** Changes from the operating point become absolute values. With `lost`, the curves end where the output has run away. */
export function absoluteStep({ rest, setpoint }: Signals, { output, control }: StepCurves, lost = false): StepCurves {
  const end = lost ? output.find(([, value]) => Math.abs(value) > RUNAWAY * Math.abs(setpoint - rest.output))?.[0] : undefined
  const kept = (curve: TimeCurve): TimeCurve => (end === undefined ? curve : curve.filter(([time]) => time <= end))
  return { output: moved(kept(output), rest.output), control: moved(kept(control), rest.input) }
}

/** `corner` is closed by `controller`, and `stable` is what that gave. */
export function stepCurves(design: Design, corner: Corner, controller: Controller, stable: boolean, horizon: number): StepCurves {
  const { loop, plant } = corner
  const signals = signalsOf(design)
  if (stable || loop.curve) {
    const curves = { output: timeCurve(loop, 'output', horizon), control: timeCurve(loop, 'control', horizon) }
    return absoluteStep(signals, curves, !stable || loop.stepFault?.() === 'lost')
  }
  // A continuous loop knows only responses that decay, so this one is followed step by step.
  const pid = toPid({ ...controller, K: controller.K * corner.gainFactor })
  const { withoutAntiWindup } = simulateSaturation(plant, pid, { limit: Number.MAX_VALUE, stepSize: design.stepSize, horizon })
  return absoluteStep(signals, withoutAntiWindup, true)
}

export function curvesOf(design: Design, { controller, figures }: Judged, range: PlotRange, domain: Domain = 'both'): Curves {
  const { corner, stable } = closedNominal(design, controller)
  const { loop } = corner
  const signals = signalsOf(design)
  const inTime = domain !== 'frequency'
  const shape = domain === 'time' ? undefined : corner.shape()
  const finalOutput = stable ? signals.rest.output + loop.response('output', Infinity) : Number.NaN
  // Without an operating point, every signal is a change from rest.
  const loadRest = design.operatingPoint ? signals.setpoint : 0
  return {
    ...range,
    signals,
    ...(inTime ? stepCurves(design, corner, controller, stable, range.horizon) : { output: [], control: [] }),
    finalOutput,
    load: inTime && stable ? moved(timeCurve(loop, 'load', range.loadHorizon), loadRest, signals.loadSize) : [],
    loadRest,
    frequency: shape ? frequencyCurve(shape, range.span, figures.crossovers) : [],
    measured: (shape && measuredLoopOf(design, corner)?.points) ?? [],
    poles: domain === 'time' ? [] : loop.poles(),
  }
}
