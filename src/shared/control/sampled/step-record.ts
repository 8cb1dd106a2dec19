import type { FigureKey } from '../figures'
import type { StepRun } from './step-run'

/** A peak is not looked for between samples if it could be higher by no more than this. */
const NEGLIGIBLE = 1e-10

/** The extremes at the samples of some part of a response. */
export class Extremes {
  lowest = Infinity
  highest = -Infinity
  lowestControl = Infinity
  highestControl = -Infinity

  distanceFrom(output: number): number {
    return Math.max(this.highest - output, output - this.lowest)
  }

  include(other: Extremes): this {
    this.lowest = Math.min(this.lowest, other.lowest)
    this.highest = Math.max(this.highest, other.highest)
    this.lowestControl = Math.min(this.lowestControl, other.lowestControl)
    this.highestControl = Math.max(this.highestControl, other.highestControl)
    return this
  }
}

/** What is looked for between the samples, and what is integrated. */
export interface Readings {
  peaks: boolean
  settling: boolean
  rise: boolean
  /** The IAE, which the other two integrals need too. */
  area: boolean
  moments: boolean
}

/** For these figures of the setpoint step. */
export function readingsFor(keys: readonly FigureKey[]): Readings {
  const asks = (...some: FigureKey[]): boolean => some.some((key) => keys.includes(key))
  return {
    peaks: asks('overshootPercent', 'undershootPercent'),
    settling: asks('settlingTime'),
    rise: asks('riseTime'),
    area: asks('iae', 'ise', 'itae'),
    moments: asks('ise', 'itae'),
  }
}

/**
 * Reads the figures off a response to a unit step, one stretch after another. It looks between the samples wherever
 * the output could do something there that changes a figure.
 */
export class StepRecord {
  settlingTime = 0
  /** The extremes of the output, the final value included. */
  highest = 0.5
  lowest = 0.5
  controlPeak = 0
  /** Integrals of the distance from the final value. */
  iae = 0
  ise = 0
  itae = 0
  /** When the output first reached 10 % and 90 % of its final value. */
  readonly riseTimes: number[] = []
  /** Of the last stretch. */
  readonly stretch = new Extremes()

  private readonly finalOutput: number = 0.5
  private readonly deadZone: number = 0.5
  private readonly limit: number = 0.5
  /** Of the output, over the last step before this stretch. */
  private lastChange = 0.5
  /** No step of this stretch has a larger bulge. */
  private bulge = 0.5

  constructor(
    finalOutput: number,
    band: number,
    readonly reads: Readings,
    /** An error within this counts as none in the integrals. */
    deadZone: number,
  ) {
    this.finalOutput = finalOutput
    this.deadZone = deadZone
    this.lastChange = 0
    this.limit = band * Math.abs(finalOutput)
    this.highest = Math.max(0, finalOutput)
    this.lowest = Math.min(0, finalOutput)
  }

  add(run: StepRun): void {
    this.survey(run)
    const { stretch, finalOutput, bulge, reads } = this
    this.controlPeak = Math.max(this.controlPeak, stretch.highestControl, -stretch.lowestControl)
    this.highest = Math.max(this.highest, stretch.highest)
    this.lowest = Math.min(this.lowest, stretch.lowest)
    if (reads.peaks && (stretch.highest + bulge > this.highest || stretch.lowest - bulge < this.lowest)) this.findPeaks(run)
    if (finalOutput !== 0) {
      if (reads.settling && stretch.distanceFrom(finalOutput) + bulge > this.limit) this.findSettling(run)
      if (reads.rise && this.riseTimes.length < 2) this.findRise(run)
    }
    if (reads.area) this.integrate(run)
    this.lastChange = run.outputs[run.length] - run.outputs[run.length - 1]
  }

  /**
   * The rest of a response that is `offset` from its final value at `time`, and decays at `rate` from there. Its integrals go on
   * as they have since `earlier`, which allows for what the output does between the samples.
   */
  addTail(time: number, offset: number, rate: number, earlier: { offset: number; iae: number; ise: number }): void {
    const size = Math.abs(offset)
    if (size > this.limit) this.settlingTime = time + Math.log(size / this.limit) / rate
    for (const share of [0.9, 0.1].slice(this.riseTimes.length))
      this.riseTimes.push(time + Math.log(size / (share * Math.abs(this.finalOutput))) / rate)
    const area = ((this.iae - earlier.iae) * offset) / (earlier.offset - offset)
    this.iae += area
    this.ise += ((this.ise - earlier.ise) * offset ** 2) / (earlier.offset ** 2 - offset ** 2)
    this.itae += area * (time + 1 / rate)
  }

  private survey({ outputs, controls, arrived, length, held }: StepRun): void {
    let before = outputs[0]
    let lowest = before
    let highest = before
    let lowestControl = controls[0]
    let highestControl = lowestControl
    let change = this.lastChange
    let input = arrived[1]
    let bend = 0
    let move = Math.abs(input - arrived[0])
    for (let i = 1; i <= length; i++) {
      const output = outputs[i]
      const control = controls[i]
      const nextInput = arrived[i + 1]
      if (output < lowest) lowest = output
      if (output > highest) highest = output
      if (control < lowestControl) lowestControl = control
      if (control > highestControl) highestControl = control
      const ownBend = Math.abs(output - before - change)
      const ownMove = Math.abs(nextInput - input)
      if (ownBend > bend) bend = ownBend
      if (ownMove > move) move = ownMove
      change = output - before
      before = output
      input = nextInput
    }
    const { stretch } = this
    stretch.lowest = lowest
    stretch.highest = highest
    stretch.lowestControl = lowestControl
    stretch.highestControl = highestControl
    this.bulge = bend + 2 * held.between.inputBulge * move + held.between.hiddenBulge
  }

  /** How far the output may stray from the chord of step i. */
  private bulgeAt({ outputs, arrived, length, held }: StepRun, i: number): number {
    const { inputBulge, hiddenBulge } = held.between
    const change = outputs[i + 1] - outputs[i]
    const bend = Math.abs(change - (i > 0 ? outputs[i] - outputs[i - 1] : this.lastChange))
    const nextBend = i + 1 < length ? Math.abs(outputs[i + 2] - outputs[i + 1] - change) : bend
    const moves = Math.abs(arrived[i + 1] - arrived[i]) + Math.abs(arrived[i + 2] - arrived[i + 1])
    return 0.5 * (bend + nextBend) + inputBulge * moves + hiddenBulge
  }

  private findPeaks(run: StepRun): void {
    const { outputs, length } = run
    for (let i = 0; i < length; i++) {
      const a = outputs[i]
      const b = outputs[i + 1]
      const above = this.highest - (a > b ? a : b)
      const below = (a < b ? a : b) - this.lowest
      const room = (above < below ? above : below) + NEGLIGIBLE
      if (room >= this.bulge || room >= this.bulgeAt(run, i)) continue
      const values = readStep(run, i)
      for (let j = 0; j < values.length; j++) {
        if (values[j] > this.highest) this.highest = values[j]
        if (values[j] < this.lowest) this.lowest = values[j]
      }
    }
  }

  private findSettling(run: StepRun): void {
    const { outputs, length } = run
    const { finalOutput, limit } = this
    if (Math.abs(outputs[length] - finalOutput) > limit) {
      this.settlingTime = run.time
      return
    }
    for (let i = length - 1; i >= 0; i--) {
      const room = limit - Math.max(Math.abs(outputs[i] - finalOutput), Math.abs(outputs[i + 1] - finalOutput))
      if (room >= this.bulge || room >= this.bulgeAt(run, i)) continue
      const values = readStep(run, i)
      let j = values.length - 2
      while (j >= 0 && Math.abs(values[j] - finalOutput) <= limit) j--
      if (j < 0) continue
      this.settlingTime = crossingTime(run, i, j, finalOutput + Math.sign(values[j] - finalOutput) * limit)
      return
    }
  }

  private findRise(run: StepRun): void {
    const { outputs, length } = run
    const { finalOutput, riseTimes } = this
    const sign = Math.sign(finalOutput)
    for (let i = 0; i < length && riseTimes.length < 2; i++) {
      let level = (riseTimes.length === 0 ? 0.1 : 0.9) * finalOutput
      const room = sign * level - Math.max(sign * outputs[i], sign * outputs[i + 1])
      if (room > this.bulge || room > this.bulgeAt(run, i)) continue
      const values = readStep(run, i)
      for (let j = 1; j < values.length && riseTimes.length < 2;) {
        if (sign * values[j] < sign * level) j++
        else {
          riseTimes.push(crossingTime(run, i, j - 1, level))
          level = 0.9 * finalOutput
        }
      }
    }
  }

  /** Steps that are clearly on one side of the final value are taken together, and the others read closely. */
  private integrate(run: StepRun): void {
    const { outputs, length } = run
    const { finalOutput, deadZone, stretch } = this
    const clear = Math.max(4 * this.bulge, deadZone)
    const above = finalOutput + clear
    const below = finalOutput - clear
    let start = 0
    for (let i = stretch.lowest > above || stretch.highest < below ? length : 0; i < length; i++) {
      if (outputs[i] > above ? outputs[i + 1] > above : outputs[i] < below && outputs[i + 1] < below) continue
      const a = outputs[i] - finalOutput
      const b = outputs[i + 1] - finalOutput
      const counts = Math.abs(a) > deadZone || Math.abs(b) > deadZone
      if (counts) {
        const reach = 4 * this.bulgeAt(run, i)
        if ((a > reach && b > reach) || (a < -reach && b < -reach)) continue
      }
      if (i > start) this.integrateOneSide(run, start, i)
      if (counts) this.integrateWithin(run, i)
      start = i + 1
    }
    if (length > start) this.integrateOneSide(run, start, length)
  }

  private integrateOneSide(run: StepRun, start: number, end: number): void {
    const { outputs, states, arrived, startTime } = run
    const { sampleTime: step, between } = run.held
    const { finalOutput } = this
    this.iae += step * Math.abs(between.sumOfMeans(states, arrived, start, end) - (end - start) * finalOutput)
    if (!this.reads.moments) return
    let ise = 0
    let itae = 0
    for (let i = start; i < end; i++) {
      // The parabola with these ends and this mean.
      const mean = between.mean(states, arrived, i) - finalOutput
      const change = outputs[i + 1] - outputs[i]
      const bend = outputs[i] - finalOutput + 0.5 * change - mean
      const slope = change * (1 / 12)
      ise += mean * mean + change * slope + 0.2 * bend * bend
      itae += Math.abs((startTime + (i + 0.5) * step) * mean + step * slope)
    }
    this.ise += step * ise
    this.itae += step * itae
  }

  private integrateWithin(run: StepRun, i: number): void {
    const { sampleTime: step, between } = run.held
    const { shares } = between
    const values = readStep(run, i)
    const { finalOutput } = this
    const start = run.startTime + step * i
    let signed = 0
    let absolute = 0
    let squared = 0
    let weighted = 0
    const { moments } = this.reads
    let b = values[0] - finalOutput
    for (let j = 1; j < values.length; j++) {
      const a = b
      b = values[j] - finalOutput
      const half = 0.5 * step * (shares[j] - shares[j - 1])
      const area = a * b >= 0 ? half * Math.abs(a + b) : (half * (a * a + b * b)) / Math.abs(a - b)
      signed += half * (a + b)
      absolute += area
      if (!moments) continue
      squared += half * (a * a + a * b + b * b)
      weighted += area * (start + step * shares[j] - half)
    }
    this.ise += (2 * squared) / 3
    this.itae += weighted
    // Without a change of sign the mean gives the area exactly, however fast the plant is.
    this.iae +=
      absolute - Math.abs(signed) <= 1e-12 * absolute
        ? step * Math.abs(between.mean(run.states, run.arrived, i) - finalOutput)
        : absolute
  }
}

/** The output within step i, at the shares of `held.between`. The array is reused. */
export function readStep({ held, states, arrived, outputs }: StepRun, i: number): Float64Array {
  return held.between.read(states, i, arrived[i + 1], arrived[i + 2], outputs[i], outputs[i + 1])
}

/** When the output passes `level` between points j and j + 1 of step i, which was the last to be read. */
function crossingTime({ held, startTime }: StepRun, i: number, j: number, level: number): number {
  const { shares, values } = held.between
  const along = (level - values[j]) / (values[j + 1] - values[j])
  return startTime + held.sampleTime * (i + shares[j] + along * (shares[j + 1] - shares[j]))
}
