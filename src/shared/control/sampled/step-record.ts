import { MAX_STRETCH, type StepRun } from './step-run'

/** A peak is not looked for between samples if it could be higher by no more than this. */
const NEGLIGIBLE = 1e-10

/** The extremes at the samples of some part of a response. */
export class Extremes {
  lowest = Infinity
  highest = -Infinity
  lowestControl = Infinity
  highestControl = -Infinity

  include(other: Extremes): this {
    this.lowest = Math.min(this.lowest, other.lowest)
    this.highest = Math.max(this.highest, other.highest)
    this.lowestControl = Math.min(this.lowestControl, other.lowestControl)
    this.highestControl = Math.max(this.highestControl, other.highestControl)
    return this
  }
}

/** For each step of a stretch. Records take turns, one stretch at a time, so they share these. */
const SCRATCH = {
  /** How far the output may stray from the step's chord. */
  bulges: new Float64Array(MAX_STRETCH),
  means: new Float64Array(MAX_STRETCH),
  /** The steps that must be read closely. */
  doubtful: new Int32Array(MAX_STRETCH),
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

  private readonly limit: number = 0.5
  private lastChange = 0

  constructor(
    readonly finalOutput: number,
    band: number,
    readonly integrates: boolean,
    /** An error within this counts as none in the integrals. */
    private readonly deadZone: number,
  ) {
    this.limit = band * Math.abs(finalOutput)
    this.highest = Math.max(0, finalOutput)
    this.lowest = Math.min(0, finalOutput)
  }

  add(run: StepRun): void {
    const { stretch, finalOutput } = this
    const bulge = this.survey(run)
    this.controlPeak = Math.max(this.controlPeak, stretch.highestControl, -stretch.lowestControl)
    this.highest = Math.max(this.highest, stretch.highest)
    this.lowest = Math.min(this.lowest, stretch.lowest)
    if (stretch.highest + bulge > this.highest || stretch.lowest - bulge < this.lowest) this.findPeaks(run)
    if (finalOutput !== 0) {
      if (Math.max(stretch.highest - finalOutput, finalOutput - stretch.lowest) + bulge > this.limit) this.findSettling(run)
      if (this.riseTimes.length < 2) this.findRise(run)
    }
    if (this.integrates) this.integrate(run)
  }

  /** The rest of a response that is `offset` from its final value at `time`, and decays at `rate` from there. */
  addTail(time: number, offset: number, rate: number): void {
    const size = Math.abs(offset)
    if (size > this.limit) this.settlingTime = time + Math.log(size / this.limit) / rate
    for (const share of [0.9, 0.1].slice(this.riseTimes.length))
      this.riseTimes.push(time + Math.log(size / (share * Math.abs(this.finalOutput))) / rate)
    this.iae += size / rate
    this.ise += (size * size) / (2 * rate)
    this.itae += (size * (time + 1 / rate)) / rate
  }

  /** Finds the extremes and the bulges, and returns the largest bulge. */
  private survey({ outputs, controls, arrived, length, held }: StepRun): number {
    const { bulges } = SCRATCH
    const { inputBulge, hiddenBulge } = held.between
    let lowest = outputs[0]
    let highest = lowest
    let lowestControl = controls[0]
    let highestControl = lowestControl
    let largest = 0
    let change = outputs[1] - outputs[0]
    let bend = Math.abs(change - this.lastChange)
    let move = Math.abs(arrived[1] - arrived[0])
    for (let i = 0; i < length; i++) {
      const output = outputs[i + 1]
      const control = controls[i + 1]
      if (output < lowest) lowest = output
      if (output > highest) highest = output
      if (control < lowestControl) lowestControl = control
      if (control > highestControl) highestControl = control
      const nextChange = i + 1 < length ? outputs[i + 2] - output : change
      const nextBend = i + 1 < length ? Math.abs(nextChange - change) : bend
      const nextMove = Math.abs(arrived[i + 2] - arrived[i + 1])
      const bulge = 0.5 * (bend + nextBend) + inputBulge * (move + nextMove) + hiddenBulge
      bulges[i] = bulge
      if (bulge > largest) largest = bulge
      change = nextChange
      bend = nextBend
      move = nextMove
    }
    this.lastChange = change
    const { stretch } = this
    stretch.lowest = lowest
    stretch.highest = highest
    stretch.lowestControl = lowestControl
    stretch.highestControl = highestControl
    return largest
  }

  private findPeaks(run: StepRun): void {
    const { outputs, length } = run
    const { bulges } = SCRATCH
    for (let i = 0; i < length; i++) {
      const reach = bulges[i] - NEGLIGIBLE
      const a = outputs[i]
      const b = outputs[i + 1]
      if ((a > b ? a : b) + reach <= this.highest && (a < b ? a : b) - reach >= this.lowest) continue
      const values = readStep(run, i)
      for (let j = 0; j < values.length; j++) {
        if (values[j] > this.highest) this.highest = values[j]
        if (values[j] < this.lowest) this.lowest = values[j]
      }
    }
  }

  private findSettling(run: StepRun): void {
    const { outputs, length } = run
    const { bulges } = SCRATCH
    const { finalOutput, limit } = this
    if (Math.abs(outputs[length] - finalOutput) > limit) {
      this.settlingTime = run.time
      return
    }
    for (let i = length - 1; i >= 0; i--) {
      if (Math.max(Math.abs(outputs[i] - finalOutput), Math.abs(outputs[i + 1] - finalOutput)) + bulges[i] <= limit) continue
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
    const { bulges } = SCRATCH
    const { finalOutput, riseTimes } = this
    const sign = Math.sign(finalOutput)
    for (let i = 0; i < length && riseTimes.length < 2; i++) {
      let level = (riseTimes.length === 0 ? 0.1 : 0.9) * finalOutput
      if (Math.max(sign * outputs[i], sign * outputs[i + 1]) + bulges[i] < sign * level) continue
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

  private integrate(run: StepRun): void {
    const { outputs, states, arrived, length, held, startTime } = run
    const { finalOutput, deadZone } = this
    const { sampleTime: step, between } = held
    const { bulges, means, doubtful } = SCRATCH
    let count = 0
    between.means(means, states, arrived, length)
    let iae = 0
    let ise = 0
    let itae = 0
    for (let i = 0; i < length; i++) {
      const a = outputs[i] - finalOutput
      const b = outputs[i + 1] - finalOutput
      const reach = 4 * bulges[i]
      const mean = means[i] - finalOutput
      if (deadZone > 0 && Math.abs(a) < deadZone && Math.abs(b) < deadZone) continue
      if (!((a >= reach && b >= reach) || (a <= -reach && b <= -reach))) {
        doubtful[count++] = i
        continue
      }
      // The parabola with these ends and this mean.
      const bend = 0.5 * (a + b) - mean
      const slope = (b - a) * (1 / 12)
      iae += Math.abs(mean)
      ise += mean * mean + (b - a) * slope + 0.2 * bend * bend
      itae += Math.abs((startTime + (i + 0.5) * step) * mean + step * slope)
    }
    this.iae += step * iae
    this.ise += step * ise
    this.itae += step * itae
    for (let j = 0; j < count; j++) this.integrateWithin(run, doubtful[j])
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
    for (let j = 1; j < values.length; j++) {
      const a = values[j - 1] - finalOutput
      const b = values[j] - finalOutput
      const half = 0.5 * step * (shares[j] - shares[j - 1])
      const area = a * b >= 0 ? half * Math.abs(a + b) : (half * (a * a + b * b)) / Math.abs(a - b)
      signed += half * (a + b)
      absolute += area
      squared += half * (a * a + a * b + b * b)
      weighted += area * (start + step * shares[j] - half)
    }
    this.ise += (2 * squared) / 3
    this.itae += weighted
    // Without a change of sign the mean gives the area exactly, however fast the plant is.
    this.iae += absolute - Math.abs(signed) <= 1e-12 * absolute ? step * Math.abs(SCRATCH.means[i] - this.finalOutput) : absolute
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
