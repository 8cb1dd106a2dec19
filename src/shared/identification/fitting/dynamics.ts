/** A model of unit gain without its dead time, solved exactly while its input is held. */
export interface Dynamics {
  /** Moves `state`, which holds the output and its slope, on by `elapsed` under the input `level`. */
  advance(state: Float64Array, level: number, elapsed: number): void
  /** The T of a factor (T s + 1) above the bar: T times the slope is added to the output. */
  readonly zero: number
}

/** Evenly spaced samples ask for the same step again and again, and its exponentials are most of a fit's work. */
function isNewStep(elapsed: number, last: number): boolean {
  return !(Math.abs(elapsed - last) <= 3e-9 * elapsed)
}

/** 1/(lag s + 1) */
export class Lag implements Dynamics {
  readonly zero = 0
  private elapsed = 0
  private left = 1

  constructor(private readonly lag: number) {}

  advance(state: Float64Array, level: number, elapsed: number): void {
    if (isNewStep(elapsed, this.elapsed)) {
      this.elapsed = elapsed
      this.left = Math.exp(-elapsed / this.lag)
    }
    state[0] = level + (state[0] - level) * this.left
  }
}

/** 1/(s (lag s + 1)); the lag may be 0. */
export class Integrator implements Dynamics {
  private elapsed = 0
  private share = 0

  constructor(
    private readonly lag: number,
    readonly zero = 0,
  ) {}

  advance(state: Float64Array, level: number, elapsed: number): void {
    if (this.lag > 0 && isNewStep(elapsed, this.elapsed)) {
      this.elapsed = elapsed
      this.share = Math.expm1(-elapsed / this.lag)
    }
    const closed = (state[1] - level) * this.share
    state[0] += level * elapsed - this.lag * closed
    state[1] += closed
  }
}

/** 1/(period² s² + 2 damping period s + 1), for any positive damping. */
export class SecondOrder implements Dynamics {
  private readonly stiffness: number
  private readonly decay: number
  /** The poles lie this far either side of -decay, along the real axis or across it. */
  private readonly split: number
  private elapsed = 0
  private even = 1
  private odd = 0

  constructor(
    period: number,
    private readonly damping: number,
    readonly zero = 0,
  ) {
    this.stiffness = 1 / period ** 2
    this.decay = damping / period
    this.split = Math.max(1e-9, Math.sqrt(Math.abs(damping ** 2 - 1))) / period
  }

  advance(state: Float64Array, level: number, elapsed: number): void {
    if (isNewStep(elapsed, this.elapsed)) this.prepare(elapsed)
    const { stiffness, decay, even, odd } = this
    const error = state[0] - level
    const slope = state[1]
    state[0] = level + error * even + (slope + decay * error) * odd
    state[1] = slope * even - (decay * slope + stiffness * error) * odd
  }

  private prepare(elapsed: number): void {
    const { stiffness, decay, split } = this
    this.elapsed = elapsed
    if (this.damping < 1) {
      const envelope = Math.exp(-decay * elapsed)
      this.even = envelope * Math.cos(split * elapsed)
      this.odd = (envelope * Math.sin(split * elapsed)) / split
    } else {
      // Written so that it holds for equal lags and for very unequal ones.
      const slow = Math.exp((-stiffness * elapsed) / (decay + split))
      const half = Math.expm1(-2 * split * elapsed) / 2
      this.even = slow * (1 + half)
      this.odd = (-slow * half) / split
    }
  }
}

/** Beyond this many lags, what grows is only rounding. */
const LONGEST_GROWTH = 30

/** 1/((lag s - 1)(lag2 s + 1)); lag2 may be 0. In place of the slope, its state holds the stable part of the output. */
export class Unstable implements Dynamics {
  readonly zero = 0
  /** The growing part rests at -share × the input, and the stable part at (share - 1) × the input. */
  private readonly share: number
  private elapsed = 0
  private grown = 1
  private left = 1

  constructor(
    readonly lag: number,
    private readonly lag2: number,
  ) {
    this.share = lag / (lag + lag2)
  }

  advance(state: Float64Array, level: number, elapsed: number): void {
    this.prepare(elapsed)
    const growing = (state[0] - state[1] + this.share * level) * this.grown - this.share * level
    const rest = (this.share - 1) * level
    state[1] = rest + (state[1] - rest) * this.left
    state[0] = growing + state[1]
  }

  /** The growing part, `elapsed` earlier. */
  rewind(growing: number, level: number, elapsed: number): number {
    this.prepare(elapsed)
    return (growing + this.share * level) / this.grown - this.share * level
  }

  private prepare(elapsed: number): void {
    if (!isNewStep(elapsed, this.elapsed)) return
    this.elapsed = elapsed
    this.grown = Math.exp(Math.min(LONGEST_GROWTH, elapsed / this.lag))
    this.left = this.lag2 > 0 ? Math.exp(-elapsed / this.lag2) : 0
  }
}
