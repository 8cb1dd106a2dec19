import { modulus } from '../../numeric/roots'

export const MAX_TERMS = 200

/** The largest value of e^-τ τ^k/k!, reached at τ = k. */
const WEIGHT_PEAKS = new Float64Array(MAX_TERMS)
for (let k = 0, logFactorial = 0; k < MAX_TERMS; logFactorial += Math.log(++k)) {
  WEIGHT_PEAKS[k] = k === 0 ? 1 : Math.exp(k * Math.log(k) - k - logFactorial)
}

/** What `Mode.sample` writes, as offsets. The two bounds hold from the sampled time onwards. */
export const VALUE = 0
export const SLOPE = 1
export const AMPLITUDE = 2
export const FOURTH_DERIVATIVE_BOUND = 3
export const SAMPLE_SIZE = 4

/** Re[ e^((-decay + j frequency) t) Σ c_k (decay · t)^k / k! ]. A simple pole, or a conjugate pair, has one term. */
export class Mode {
  decay = 0.5
  frequency = 0.5
  terms = 1
  readonly re = new Float64Array(MAX_TERMS + 1)
  readonly im = new Float64Array(MAX_TERMS + 1)
  private readonly size = new Float64Array(MAX_TERMS)
  private readonly fourthSize = new Float64Array(MAX_TERMS)

  /** Call once the coefficients are written. */
  define(decay: number, frequency: number, terms: number): void {
    const { size, fourthSize } = this
    this.decay = decay
    this.frequency = frequency
    this.terms = terms
    this.re[terms] = this.im[terms] = 0
    const speed = modulus(decay, frequency)
    for (let k = 0; k < terms; k++) fourthSize[k] = size[k] = modulus(this.re[k], this.im[k])
    // Differentiating maps c_k to pole · c_k + decay · c_(k+1).
    for (let order = 0; order < 4; order++) {
      for (let k = 0; k < terms; k++) fourthSize[k] = speed * fourthSize[k] + (k + 1 < terms ? decay * fourthSize[k + 1] : 0)
    }
  }

  /** Becomes the antiderivative of `mode` that vanishes at infinity. */
  setIntegral(mode: Mode): void {
    const { decay, frequency, terms } = mode
    const speedSquared = decay * decay + frequency * frequency
    this.re[terms] = this.im[terms] = 0
    for (let k = terms - 1; k >= 0; k--) {
      const re = mode.re[k] - decay * this.re[k + 1]
      const im = mode.im[k] - decay * this.im[k + 1]
      this.re[k] = (im * frequency - re * decay) / speedSquared
      this.im[k] = (-im * decay - re * frequency) / speedSquared
    }
    this.define(decay, frequency, terms)
  }

  get isMonotone(): boolean {
    return this.frequency === 0 && this.terms === 1
  }

  /** A time from which the mode stays below `level` in magnitude. */
  timeBelow(level: number): number {
    // e^-τ τ^k/k! ≤ 2^k e^(-τ/2)
    let bound = 0
    for (let k = this.terms - 1; k >= 0; k--) bound = 2 * bound + this.size[k]
    return bound <= level ? 0 : ((this.terms > 1 ? 2 : 1) * Math.log(bound / level)) / this.decay
  }

  sample(time: number, out: Float64Array, offset: number): void {
    const { decay, frequency, terms } = this
    const tau = decay * time
    if (tau > (terms === 1 ? 100 : 700)) {
      out[offset + VALUE] = out[offset + SLOPE] = out[offset + AMPLITUDE] = out[offset + FOURTH_DERIVATIVE_BOUND] = 0
      return
    }
    let weight = Math.exp(-tau)
    let re = weight * this.re[0]
    let im = weight * this.im[0]
    let amplitude = weight * this.size[0]
    let fourth = weight * this.fourthSize[0]
    let shiftedRe = 0
    let shiftedIm = 0
    for (let k = 1; k < terms; k++) {
      shiftedRe += weight * this.re[k]
      shiftedIm += weight * this.im[k]
      weight *= tau / k
      re += weight * this.re[k]
      im += weight * this.im[k]
      const weightBound = tau >= k ? weight : WEIGHT_PEAKS[k]
      amplitude += weightBound * this.size[k]
      fourth += weightBound * this.fourthSize[k]
    }
    out[offset + AMPLITUDE] = amplitude
    out[offset + FOURTH_DERIVATIVE_BOUND] = fourth
    if (frequency === 0) {
      out[offset + VALUE] = re
      out[offset + SLOPE] = decay * (shiftedRe - re)
      return
    }
    const cos = Math.cos(frequency * time)
    const sin = Math.sin(frequency * time)
    out[offset + VALUE] = re * cos - im * sin
    out[offset + SLOPE] = (decay * (shiftedRe - re) - frequency * im) * cos - (decay * (shiftedIm - im) + frequency * re) * sin
  }
}
