import type { StepFault } from '../loop'
import type { Effort } from './effort'
import { DEAD_ZONE_REACH } from './sampled-law'
import { Extremes, type StepRecord } from './step-record'
import type { StepRun } from './step-run'

/** What is known of a response before it is run. Signals are per unit of the step. */
export interface Expectation {
  finalOutput: number
  finalControl: number
  /** The limits of the control signal. */
  low: number
  high: number
  /** Whether the law can come to rest at the final values. */
  reachable: boolean
  deadZone: number
  band: number
  /** In seconds. Until `delay` has passed twice, or `slowest` once, an output that stands still says nothing. */
  delay: number
  slowest: number
  /** Whether the linear loop has a real pole that decays at this rate, in 1/s. */
  decaysAt(rate: number): boolean
}

export interface Ending {
  /** `rest` and `tail` reach the final value; `stuck` rests elsewhere; `cut` is still under way. */
  kind: 'rest' | 'tail' | 'stuck' | 'cycle' | 'lost' | 'cut'
  time: number
  /** How far the output was from its final value: signed at the last sample for a tail, else the most of late. */
  offset: number
  controlOffset: number
  /** Of a tail, in 1/s. */
  rate: number
}

/** The response is looked at each time that it has grown by this factor. */
const EPOCH_GROWTH = 1.2
/** An output this many times the step has run away. */
const RUNAWAY = 1e4
/** An oscillation that keeps this share of its height while the time nearly doubles does not die out. */
const SUSTAINED = 0.98
const STILL = 1e-6
const ROUNDING = 1e-10

class Epoch extends Extremes {
  time = 0.5
  offset = 0.5
  controlOffset = 0.5
  /** Up to its end. */
  iae = 0.5
  ise = 0.5
}

/** Runs a response into `record` until it is clear how it ends. */
export function followToEnd(run: StepRun, record: StepRecord, expected: Expectation, effort: Effort): Ending {
  const epochs: Epoch[] = []
  for (;;) {
    const epoch = new Epoch()
    const until = EPOCH_GROWTH * run.time
    do {
      run.advance()
      record.add(run)
      epoch.include(record.stretch)
      epoch.offset = run.outputs[run.length] - expected.finalOutput
    } while (run.time < until && !run.exhausted && Number.isFinite(epoch.offset))
    epoch.time = run.time
    epoch.controlOffset = run.controls[run.length] - expected.finalControl
    epoch.iae = record.iae
    epoch.ise = record.ise
    epochs.push(epoch)
    const outcome = outcomeOf(epochs, run, record, expected, effort)
    if (outcome === undefined) continue
    const { time, offset, controlOffset } = epoch
    if (typeof outcome === 'number') {
      record.addTail(time, offset, outcome, epochs[epochs.length - 2])
      return { kind: 'tail', time, offset, controlOffset, rate: outcome }
    }
    const late = spanOf(epochs, epochs.length - 3, epochs.length)
    return { kind: outcome, time, offset: late.distanceFrom(expected.finalOutput), controlOffset, rate: 0 }
  }
}

/** The fault, if an ending is one. A small lasting offset is none, and nor is a response that is cut off within the band. */
export function faultOf({ kind, offset }: Ending, { band, finalOutput, reachable }: Expectation): StepFault | undefined {
  if (kind === 'cycle' || kind === 'lost') return kind
  if (kind === 'tail' || offset <= band * (Math.abs(finalOutput) || 1)) return undefined
  return kind === 'cut' && reachable ? 'unfinished' : 'offset'
}

/** The kind of ending, or the rate of a tail; nothing while that is open. */
function outcomeOf(
  epochs: Epoch[],
  run: StepRun,
  record: StepRecord,
  expected: Expectation,
  effort: Effort,
): Ending['kind'] | number | undefined {
  const { finalOutput, finalControl, deadZone } = expected
  const count = epochs.length
  const { time } = epochs[count - 1]
  const late = spanOf(epochs, count - 3, count)
  const offset = late.distanceFrom(finalOutput)
  const isLimited = expected.low > -Infinity || expected.high < Infinity
  if (!Number.isFinite(epochs[count - 1].offset) || (isLimited && offset > RUNAWAY)) return 'lost'

  const size = Math.abs(finalOutput) || Math.max(record.highest, -record.lowest)
  const atLimit = touchesLimit(late, expected)
  const isUnderWay = count > 3 && time > 2.5 * expected.delay
  // A law that takes its setpoint through integral action alone, and has none, never stirs.
  if (isUnderWay && size === 0 && record.controlPeak <= ROUNDING && finalControl === 0) return 'rest'
  if (isUnderWay && size > 0) {
    const tolerance = Math.min(effort.tolerance, expected.band / 4)
    const controlSize = Math.max(record.controlPeak, Math.abs(finalControl))
    const controlRests =
      Math.max(late.highestControl - finalControl, finalControl - late.lowestControl) <= tolerance * controlSize
    const areaLeft = record.reads.area ? areaAfter(epochs, finalOutput, size) / record.iae : 0
    const isClose = offset <= tolerance * size && controlRests && areaLeft <= tolerance / 10
    if (isClose || (offset <= Math.min(DEAD_ZONE_REACH * deadZone, expected.band * size) && !atLimit)) return 'rest'
    // A tail that adds little to any figure need not be known as closely.
    const agreement =
      offset > expected.band * size ? effort.tailAgreement : Math.min(0.01, effort.tailAgreement / Math.min(1, areaLeft))
    const rate = expected.reachable && deadZone === 0 ? tailRate(epochs, expected, agreement, run.held.sampleTime) : 0
    if (rate > 0) return rate
    const isStill =
      late.highest - late.lowest <= STILL * offset && late.highestControl - late.lowestControl <= STILL * controlSize
    // At a limit, a wound-up integral may yet unwind. But a plant that rests at the limit cannot take an overshoot back.
    const isOneWay = (finalControl === expected.low || finalControl === expected.high) && epochs[count - 1].offset > 0
    if (isStill && time > expected.slowest && !(atLimit && expected.reachable && !isOneWay)) return 'stuck'
    if (atLimit && isSustained(epochs, ({ lowest, highest }) => lowest < finalOutput && highest > finalOutput)) return 'cycle'
  }
  if (!run.exhausted) return undefined
  const height = late.highest - late.lowest
  const drift = Math.abs(epochs[count - 1].highest - epochs[Math.max(0, count - 4)].highest)
  const repeats = drift < 0.1 * height && isSustained(epochs, ({ lowest, highest }) => highest - lowest > 0.5 * height)
  return repeats && offset > 10 * effort.tolerance * size ? 'cycle' : 'cut'
}

/** Roughly the area still to come, if the response goes on decaying as it has of late. A small error may last long. */
function areaAfter(epochs: Epoch[], finalOutput: number, size: number): number {
  const early = epochs[epochs.length - 3]
  const last = epochs[epochs.length - 1]
  const distance = last.distanceFrom(finalOutput)
  if (distance <= ROUNDING * size) return 0
  return (distance * (last.time - early.time)) / Math.max(0, Math.log(early.distanceFrom(finalOutput) / distance))
}

function spanOf(epochs: Epoch[], start: number, end: number): Extremes {
  const span = new Extremes()
  for (let i = Math.max(0, start); i < end; i++) span.include(epochs[i])
  return span
}

function touchesLimit({ lowestControl, highestControl }: Extremes, { low, high }: Expectation): boolean {
  return lowestControl <= low + 1e-9 * Math.abs(low) || highestControl >= high - 1e-9 * Math.abs(high)
}

function isSustained(epochs: Epoch[], swings: (epoch: Epoch) => boolean): boolean {
  const count = epochs.length
  if (count < 10 || !epochs.slice(-6).every(swings)) return false
  const [early, late] = [spanOf(epochs, count - 6, count - 3), spanOf(epochs, count - 3, count)]
  const ratio = (late.highest - late.lowest) / (early.highest - early.lowest)
  // One that still grows fast may end as a loss.
  return ratio >= SUSTAINED && ratio < 1.2
}

/** The rate of the one real mode of the linear loop that is left, or 0. */
function tailRate(epochs: Epoch[], expected: Expectation, tailAgreement: number, step: number): number {
  const last = epochs.length - 1
  let rate = 0
  for (let i = last; i > last - 3; i--) {
    const before = epochs[i - 1]
    const { offset, time, lowest, highest } = epochs[i]
    const own = Math.log(before.offset / offset) / (time - before.time)
    if (i === last) rate = own
    const isMonotonic = highest - lowest <= Math.abs(before.offset - offset) * (1 + tailAgreement)
    if (!(isMonotonic && own > 0 && Math.abs(own - rate) <= tailAgreement * rate)) return 0
  }
  // Between samples the output is no exponential, which shows once a step is a sizeable part of the decay.
  return (rate * step) ** 2 < tailAgreement && expected.decaysAt(rate) ? rate : 0
}
