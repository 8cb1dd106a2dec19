// The parts that sampled laws are made of. Each is exact for one sample, and for a stride of many if its input is a ramp.

export interface Strided {
  setStride(samples: number): void
}

export function clip(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value
}

/** (1 - decay)^samples - 1, without losing a tiny decay. */
function changeOver(decay: number, samples: number): number {
  return decay < 1 ? Math.expm1(samples * Math.log1p(-decay)) : (1 - decay) ** samples - 1
}

/** What an integral gains in a sample. `weight` is the newest sample's share: 1, ½ or 0. */
export class Increment implements Strided {
  private whole = 0.5
  private behind = 0.5
  private previous = 0.5

  constructor(
    private readonly gain: number,
    private readonly weight: number,
  ) {
    this.previous = 0
    this.setStride(1)
  }

  setStride(samples: number): void {
    this.whole = this.gain * samples
    this.behind = this.gain * ((samples - 1) / 2 + 1 - this.weight)
  }

  next(input: number): number {
    const increment = this.whole * input - this.behind * (input - this.previous)
    this.previous = input
    return increment
  }
}

/** A filtered difference: value ← (1 - decay) · value + gain · (input - its last value). */
export class Slope implements Strided {
  value = 0.5
  private kept = 0.5
  private onChange = 0.5
  private previous = 0.5

  constructor(
    private readonly gain: number,
    private readonly decay: number,
    rest: number,
  ) {
    this.value = 0
    this.kept = 1 - decay
    this.onChange = gain
    this.previous = rest
  }

  setStride(samples: number): void {
    const change = changeOver(this.decay, samples)
    this.kept = 1 + change
    this.onChange = (-this.gain * change) / (this.decay * samples)
  }

  next(input: number): number {
    this.value = this.kept * this.value + this.onChange * (input - this.previous)
    this.previous = input
    return this.value
  }
}

/** A first-order lag: value += gain · (weight · input + (1 - weight) · its last value - value). */
export class Lag implements Strided {
  private value = 0.5
  private previous = 0.5
  private share = 0.5
  private onChange = 0.5

  constructor(
    private readonly gain: number,
    private readonly weight: number,
    value: number,
    previous = value,
  ) {
    this.value = value
    this.previous = previous
    this.share = gain
    this.onChange = gain * weight
  }

  setStride(samples: number): void {
    this.share = -changeOver(this.gain, samples)
    this.onChange = 1 - ((1 / this.gain - this.weight) * this.share) / samples
  }

  next(input: number): number {
    this.value += this.share * (this.previous - this.value) + this.onChange * (input - this.previous)
    this.previous = input
    return this.value
  }
}

/** The mean of the latest values. Over a stride, a lag of the same mean delay stands in for it. */
export class Average implements Strided {
  private readonly values: Float64Array
  private newest = 0
  private count: number
  private mean = 0.5
  private lag: Lag | undefined

  /** `room` is the longest window that will be asked for. */
  constructor(
    private readonly window: number,
    rest: number,
    room = window,
  ) {
    this.values = new Float64Array(room).fill(rest)
    this.count = window
    this.mean = rest
  }

  setStride(samples: number): void {
    this.lag ??= new Lag(2 / (this.window + 1), 1, this.mean, this.values[this.newest])
    this.lag.setStride(samples)
  }

  /** Older values than `window` are forgotten, and a window of 1 keeps none. */
  next(input: number, window = this.window): number {
    if (this.lag) return this.lag.next(input)
    const { values } = this
    this.newest = this.newest + 1 === values.length ? 0 : this.newest + 1
    values[this.newest] = input
    const count = Math.min(this.count + 1, window)
    let sum = 0
    for (let i = 0, at = this.newest; i < count; i++, at = at === 0 ? values.length - 1 : at - 1) sum += values[at]
    this.count = window === 1 ? 0 : count
    return (this.mean = sum / count)
  }
}

/** A notch by Tustin's rule, prewarped so that its centre stays in place. */
export interface NotchTerms {
  /** tan(ω h/2) */
  tangent: number
  width: number
  depth: number
}

/** Two trapezoidal integrators in a loop, which keep their digits at any sample time. */
export class Notch implements Strided {
  private tangent = 0.5
  private high = 0.5
  private band = 0.5
  private low = 0.5

  constructor(
    private readonly terms: NotchTerms,
    rest: number,
  ) {
    this.tangent = terms.tangent
    this.high = this.band = 0
    this.low = rest
  }

  setStride(samples: number): void {
    this.tangent = samples * this.terms.tangent
  }

  next(input: number): number {
    const { tangent } = this
    const { width, depth } = this.terms
    const band = this.band + tangent * this.high
    const low = this.low + tangent * this.band
    this.high = (input - (2 * width + tangent) * band - low) / (1 + tangent * (2 * width + tangent))
    this.band = band + tangent * this.high
    this.low = low + tangent * this.band
    return input - 2 * width * (1 - depth) * this.band
  }
}
