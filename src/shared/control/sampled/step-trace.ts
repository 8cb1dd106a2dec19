import type { TimeCurve } from '../time-curve'
import type { Ending, Expectation } from './step-ending'
import { readStep } from './step-record'
import type { StepRun } from './step-run'

/** Up to here, the output between the samples is kept too. */
const DETAILED_STEPS = 400
/** Up to here, the held output is drawn as stairs. */
const MAX_STAIRS = 1000
const BUCKETS = 600
const RUNAWAY = 1e4

/** A response to a unit step kept point by point, and run as far as it is asked for. No figure is read from it. */
export class StepTrace {
  private readonly output: TimeCurve = [[0, 0]]
  private readonly control: TimeCurve = []

  constructor(
    private readonly run: StepRun,
    private readonly expected: Expectation,
    /** How the response ends, if the loop is stable. */
    private readonly ending: Ending | undefined,
  ) {}

  valueAt(signal: 'output' | 'control', time: number): number {
    const { ending, expected } = this
    if (ending && time >= ending.time && (ending.kind === 'tail' || ending.kind === 'rest')) {
      const decay = ending.kind === 'tail' ? Math.exp(-ending.rate * (time - ending.time)) : 0
      return signal === 'output'
        ? expected.finalOutput + decay * ending.offset
        : expected.finalControl + decay * ending.controlOffset
    }
    this.runTo(time)
    const points = this[signal]
    // A time that is a sample's but for rounding gets the value after it.
    const i = lastAtOrBefore(points, time * (1 + 1e-11))
    const [start, value] = points[i]
    if (signal === 'control' || i + 1 === points.length) return value
    return value + ((points[i + 1][1] - value) * Math.max(0, time - start)) / (points[i + 1][0] - start)
  }

  /** It ends before the horizon if the output runs away, or if the work runs out. */
  curve(signal: 'output' | 'control', horizon: number): TimeCurve {
    const { ending } = this
    const knownFrom = ending?.kind === 'tail' || ending?.kind === 'rest' ? ending.time : Infinity
    this.runTo(Math.min(horizon, knownFrom))
    const end = Math.min(horizon, knownFrom, this.run.time)
    const own = this[signal].slice(0, lastAtOrBefore(this[signal], end) + 1)
    const points = signal === 'control' && own.length <= MAX_STAIRS ? stairs(own) : thinned(own)
    const rest = knownFrom < horizon ? Array.from({ length: 200 }, (_, i) => end + (horizon - end) * ((i + 1) / 200) ** 2) : [end]
    return [...points, ...rest.map((time): TimeCurve[number] => [time, this.valueAt(signal, time)])]
  }

  private runTo(time: number): void {
    const { run, output, control } = this
    while (run.time <= time && !run.exhausted && Math.abs(run.outputs[run.length]) < RUNAWAY) {
      const detailed = run.steps < DETAILED_STEPS
      run.advance()
      const { sampleTime: step, between } = run.held
      for (let i = 0; i < run.length; i++) {
        const start = run.startTime + i * step
        control.push([start, run.controls[i]])
        if (!detailed) output.push([start + step, run.outputs[i + 1]])
        else readStep(run, i).forEach((value, j) => j > 0 && output.push([start + between.shares[j] * step, value]))
      }
    }
  }
}

function lastAtOrBefore(points: TimeCurve, time: number): number {
  let [low, high] = [0, points.length]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (points[middle][0] <= time) low = middle
    else high = middle
  }
  return low
}

/** Each value held until the next. */
export function stairs(points: TimeCurve): TimeCurve {
  return points.flatMap((point, i): TimeCurve => (i === 0 ? [point] : [[point[0], points[i - 1][1]], point]))
}

/** Keeps the lowest and the highest point of each slice of time, so that no peak is lost. */
export function thinned(points: TimeCurve): TimeCurve {
  if (points.length <= 2 * BUCKETS) return points
  const slice = points[points.length - 1][0] / BUCKETS
  const kept = [points[0]]
  for (let i = 1; i < points.length;) {
    let [low, high] = [i, i]
    for (const end = points[i++][0] + slice; i < points.length && points[i][0] < end; i++) {
      if (points[i][1] < points[low][1]) low = i
      if (points[i][1] > points[high][1]) high = i
    }
    for (const at of new Set([Math.min(low, high), Math.max(low, high)])) kept.push(points[at])
  }
  return kept
}
