import type { TimeCurve } from '../time-curve'
import type { Ending, Expectation } from './step-ending'
import { readStep } from './step-record'
import type { StepRun } from './step-run'

/** Up to here, the output between the samples is kept too. */
const DETAILED_STEPS = 400
const MOST_WITHIN = 70
/** A step that stays this close to its chord, as a share of the output so far, needs few points. */
const NEARLY_STRAIGHT = 5e-4
/** Up to here, the held output is drawn as stairs. */
const MAX_STAIRS = 1000
const BUCKETS = 600
const RUNAWAY = 1e4

/** Two lists are far less work to build than many thousand pairs, of which few are drawn. */
export interface Series {
  times: number[]
  values: number[]
}

/** A response to a unit step kept point by point, and run as far as it is asked for. No figure is read from it. */
export class StepTrace {
  private readonly output: Series = { times: [0], values: [0] }
  private readonly control: Series = { times: [], values: [] }
  private height = 0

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
    const { times, values } = this[signal]
    // A time that is a sample's but for rounding gets the value after it.
    const i = lastAtOrBefore(times, time * (1 + 1e-11))
    if (signal === 'control' || i + 1 === times.length) return values[i]
    return values[i] + ((values[i + 1] - values[i]) * Math.max(0, time - times[i])) / (times[i + 1] - times[i])
  }

  /** It ends before the horizon if the output runs away, or if the work runs out. */
  curve(signal: 'output' | 'control', horizon: number): TimeCurve {
    const { ending } = this
    const knownFrom = ending?.kind === 'tail' || ending?.kind === 'rest' ? ending.time : Infinity
    this.runTo(Math.min(horizon, knownFrom))
    const end = Math.min(horizon, knownFrom, this.run.time)
    const count = lastAtOrBefore(this[signal].times, end) + 1
    const own = thinned(this[signal], count)
    const points = signal === 'control' && count <= MAX_STAIRS ? stairs(own) : own
    const rest = knownFrom < horizon ? Array.from({ length: 200 }, (_, i) => end + (horizon - end) * ((i + 1) / 200) ** 2) : [end]
    return [...points, ...rest.map((time): TimeCurve[number] => [time, this.valueAt(signal, time)])]
  }

  private runTo(time: number): void {
    const { run, output, control } = this
    while (run.time <= time && !run.exhausted && Math.abs(run.outputs[run.length]) < RUNAWAY) {
      const detailed = run.steps < DETAILED_STEPS
      run.advance()
      const step = run.held.sampleTime
      for (let i = 0; i < run.length; i++) {
        const start = run.startTime + i * step
        control.times.push(start)
        control.values.push(run.controls[i])
        if (detailed) this.addWithin(i, start)
        output.times.push(start + step)
        output.values.push(run.outputs[i + 1])
      }
    }
  }

  private addWithin(i: number, start: number): void {
    const { run, output } = this
    const { sampleTime, between } = run.held
    const values = readStep(run, i)
    const last = values.length - 1
    let offChord = 0
    for (let j = 1; j < last; j++)
      offChord = Math.max(offChord, Math.abs(values[j] - values[0] - between.shares[j] * (values[last] - values[0])))
    this.height = Math.max(this.height, Math.abs(values[last]))
    const stride = Math.ceil(last / (offChord < NEARLY_STRAIGHT * this.height ? 2 : MOST_WITHIN))
    for (let j = stride; j < last; j += stride) {
      output.times.push(start + between.shares[j] * sampleTime)
      output.values.push(values[j])
    }
  }
}

function lastAtOrBefore(times: number[], time: number): number {
  let [low, high] = [0, times.length]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (times[middle] <= time) low = middle
    else high = middle
  }
  return low
}

/** Each value held until the next. */
export function stairs(points: TimeCurve): TimeCurve {
  return points.flatMap((point, i): TimeCurve => (i === 0 ? [point] : [[point[0], points[i - 1][1]], point]))
}

/** Of the first `count` points, keeps the lowest and the highest in each slice of time, so that no peak is lost. */
export function thinned({ times, values }: Series, count = times.length): TimeCurve {
  if (count <= 2 * BUCKETS) return times.slice(0, count).map((time, i) => [time, values[i]])
  const slice = times[count - 1] / BUCKETS
  const kept = [0]
  for (let i = 1; i < count;) {
    let low = i
    let high = i
    for (const end = times[i++] + slice; i < count && times[i] < end; i++) {
      if (values[i] < values[low]) low = i
      if (values[i] > values[high]) high = i
    }
    kept.push(Math.min(low, high))
    if (low !== high) kept.push(Math.max(low, high))
  }
  return kept.map((i) => [times[i], values[i]])
}
