/** A model of unit gain without its dead time, solved exactly while its input is held. */
export interface Dynamics {
  /** Moves `state`, which holds the output and its slope, on by `elapsed` under the input `level`. */
  advance(state: Float64Array, level: number, elapsed: number): void
}

/** 1/(lag s + 1) */
export class Lag implements Dynamics {
  constructor(private readonly lag: number) {}

  advance(state: Float64Array, level: number, elapsed: number): void {
    state[0] = level + (state[0] - level) * Math.exp(-elapsed / this.lag)
  }
}

/** 1/(s (lag s + 1)); the lag may be 0. */
export class Integrator implements Dynamics {
  constructor(private readonly lag: number) {}

  advance(state: Float64Array, level: number, elapsed: number): void {
    const closed = this.lag > 0 ? (state[1] - level) * Math.expm1(-elapsed / this.lag) : 0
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

  constructor(
    period: number,
    private readonly damping: number,
  ) {
    this.stiffness = 1 / period ** 2
    this.decay = damping / period
    this.split = Math.max(1e-9, Math.sqrt(Math.abs(damping ** 2 - 1))) / period
  }

  advance(state: Float64Array, level: number, elapsed: number): void {
    const { stiffness, decay, split } = this
    let even: number
    let odd: number
    if (this.damping < 1) {
      const envelope = Math.exp(-decay * elapsed)
      even = envelope * Math.cos(split * elapsed)
      odd = (envelope * Math.sin(split * elapsed)) / split
    } else {
      // Written so that it holds for equal lags and for very unequal ones.
      const slow = Math.exp((-stiffness * elapsed) / (decay + split))
      const half = Math.expm1(-2 * split * elapsed) / 2
      even = slow * (1 + half)
      odd = (-slow * half) / split
    }
    const error = state[0] - level
    const slope = state[1]
    state[0] = level + error * even + (slope + decay * error) * odd
    state[1] = slope * even - (decay * slope + stiffness * error) * odd
  }
}
