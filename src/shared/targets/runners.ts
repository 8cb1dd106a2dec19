import type { Runner, Wiring } from '../control/sampled/sampled-law'
import { Average, clip, Increment, Lag, Notch, Slope } from './blocks'
import type { Terms } from './terms'

/** What every PID in motion has. A target adds its `step`: how it sums these parts, and what it does at a limit. */
export abstract class PidRunner implements Runner {
  protected readonly increment: Increment
  /** Takes c r - y. */
  protected readonly slope: Slope
  protected readonly gain: number = 0.5
  protected readonly b: number = 0.5
  protected readonly c: number = 0.5
  protected readonly low: number = 0.5
  protected readonly high: number = 0.5
  protected integral = 0.5
  protected stride = 1

  /** `integral` is the output at rest; what a setpoint weight takes from the proportional term is added to it. */
  constructor(terms: Terms, { restMeasurement, low, high }: Pick<Wiring, 'restMeasurement' | 'low' | 'high'>, integral: number) {
    this.increment = new Increment(terms.integralGain, terms.integralWeight)
    this.slope = new Slope(terms.slopeGain, terms.slopeDecay, terms.c * restMeasurement - restMeasurement)
    this.gain = terms.gain
    this.b = terms.b
    this.c = terms.c
    this.low = low
    this.high = high
    this.integral = integral - terms.gain * (terms.b * restMeasurement - restMeasurement)
  }

  abstract step(setpoint: number, measurement: number): number

  setStride(samples: number): void {
    this.stride = samples
    this.increment.setStride(samples)
    this.slope.setStride(samples)
  }

  /** The proportional and derivative terms. Call it once per step. */
  protected action(setpoint: number, measurement: number): number {
    return this.gain * (this.b * setpoint - measurement) + this.slope.next(this.c * setpoint - measurement)
  }
}

/** No anti-windup: the output is clipped, and the integral does not know. */
export class WindingRunner extends PidRunner {
  step(setpoint: number, measurement: number): number {
    this.integral += this.increment.next(setpoint - measurement)
    return clip(this.action(setpoint, measurement) + this.integral, this.low, this.high)
  }
}

/** The integral stops while the error pushes the output into a limit. */
export class HaltingRunner extends PidRunner {
  step(setpoint: number, measurement: number): number {
    const action = this.action(setpoint, measurement)
    const increment = this.increment.next(setpoint - measurement)
    // It may go as far as the limit, so that the output does reach it.
    const room = (increment > 0 ? this.high : this.low) - action - this.integral
    this.integral += increment > 0 ? clip(room, 0, increment) : clip(room, increment, 0)
    return clip(action + this.integral, this.low, this.high)
  }
}

const UNLIMITED = { restMeasurement: 0, low: -Infinity, high: Infinity }

/** The feedback path of any `Terms`, from rest at 0. */
export class LinearRunner extends PidRunner {
  private readonly slopeMean: Average | undefined
  private readonly filters: (Lag | Notch | Average)[] = []

  constructor(terms: Terms) {
    super(terms, UNLIMITED, 0)
    const { lag, notch, windows } = terms
    this.slopeMean = windows && new Average(windows.slope, 0)
    if (lag) this.filters.push(new Lag(lag.gain, lag.weight, 0))
    if (notch) this.filters.push(new Notch(notch, 0))
    if (windows) this.filters.push(new Average(windows.output, 0))
  }

  override setStride(samples: number): void {
    super.setStride(samples)
    for (const part of [this.slopeMean, ...this.filters]) part?.setStride(samples)
  }

  step(_setpoint: number, measurement: number): number {
    const slope = this.slope.next(-measurement)
    this.integral += this.increment.next(-measurement)
    let output = this.integral - this.gain * measurement + (this.slopeMean === undefined ? slope : this.slopeMean.next(slope))
    for (let i = 0; i < this.filters.length; i++) output = this.filters[i].next(output)
    return output
  }
}
