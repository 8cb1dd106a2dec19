import { times, type Complex } from '../../numeric/complex'
import { minimiseSquares, normalMatrix, solveNormal } from '../../numeric/least-squares'
import { leastBy, logSpaced } from '../../numeric/lists'
import { quantileOfSorted } from '../../numeric/sample-summary'
import { addScaled, dot } from '../../numeric/vectors'
import { differences, largestMagnitude } from '../signals/series'

/** The logarithms of a frequency in radians per sample, and of a damping. */
export type Mode = readonly number[]

/** In radians per sample. A slower mode is better sought in the means of pairs of samples. */
export const SLOWEST = 0.5
export const LEAST_SAMPLES = 40
const MOST_SAMPLES = 20_000
/** The damping of the modes that are tried first, which is also how far apart they lie. */
const TRIED_DAMPING = 0.05
/** What is damped less is a steady hum, and what is damped more is the model's misfit. */
const [LEAST_DAMPING, MOST_DAMPING] = [0.002, 0.15]
/** A mode must explain this many times what it leaves at its frequency. */
const LEAST_RATIO = 3
const NOISE_BAND = 0.25

/** The residuals' changes as the ringing of one mode, which the bends of the model's output strike. */
export class ModeFit {
  private readonly changes: Float64Array
  private readonly slopes: Float64Array
  private readonly bends: Float64Array
  /** What a model that is slightly off in gain, lag or dead time leaves. */
  private readonly smooth: Float64Array[] = []
  private readonly parts: Float64Array[]

  constructor(residuals: Float64Array, modelled: Float64Array) {
    const allSlopes = differences(modelled)
    const allBends = differences(allSlopes)
    const sizes = allBends.map(Math.abs)
    const from = Math.max(0, Math.min(sizes.length - MOST_SAMPLES, sizes.indexOf(largestMagnitude(sizes)) - LEAST_SAMPLES))
    const part = (values: Float64Array, skipped: number): Float64Array =>
      values.slice(from + skipped, from + skipped + Math.min(MOST_SAMPLES, allBends.length - 2))
    this.slopes = part(allSlopes, 2)
    this.bends = part(allBends, 1)
    this.parts = [0, 1].map(() => new Float64Array(this.bends.length))
    for (const column of [part(allSlopes, 2), part(allBends, 0), part(allBends, 1), part(allBends, 2)]) {
      const size = Math.sqrt(dot(this.withoutSmooth(column), column))
      if (size > 0) this.smooth.push(column.map((value) => value / size))
    }
    this.changes = this.withoutSmooth(part(differences(residuals), 2))
  }

  likeliest(fastest: number): Mode {
    const size = this.changes.length
    const left = new Float64Array(size)
    const tried = logSpaced(SLOWEST, fastest, Math.ceil(Math.log(fastest / SLOWEST) / TRIED_DAMPING)).map((step) => [
      Math.log(step),
      Math.log(TRIED_DAMPING),
    ])
    const start = leastBy(tried, (mode) => (this.subtract(mode, left), dot(left, left)))
    const problem = {
      residuals: (mode: Mode, out: Float64Array): void => void this.subtract(mode, out),
      size,
      lower: [Math.log(0.8 * SLOWEST), Math.log(LEAST_DAMPING / 2)],
      upper: [Math.log(3), Math.log(2 * MOST_DAMPING)],
      probes: (): number[] => [1e-6, 1e-4],
    }
    return minimiseSquares(problem, start, 20, 1e-4).point
  }

  /** `evidence` is 0 for what is no resonance. `size` is the ringing's largest change in a sample. */
  judged(mode: Mode): { evidence: number; size: number; residue: Complex } {
    const { changes } = this
    const [step, damping] = mode.map(Math.exp)
    const left = new Float64Array(changes.length)
    const [first, second] = this.subtract(mode, left)
    const ringing = changes.map((value, i) => value - left[i])
    const near = [mode[0], Math.log(Math.max(damping, TRIED_DAMPING))]
    const [before, after] = [changes, left].map((values) => this.power(near, values))
    const isResonance =
      damping > LEAST_DAMPING && damping < MOST_DAMPING && this.fades(mode) && before > (1 + LEAST_RATIO) * after
    // Over a wider band, since the mode has taken up some of the noise in its own.
    const noise = 2 * NOISE_BAND * step * this.power([mode[0], Math.log(NOISE_BAND)], left)
    const growth = Math.exp(damping * step)
    const turn = step * Math.sqrt(1 - damping ** 2)
    return {
      evidence: isResonance ? dot(ringing, ringing) / noise : 0,
      size: largestMagnitude(ringing) / step,
      residue: times({ re: first / 2, im: -second / 2 }, { re: 1 - growth * Math.cos(turn), im: growth * Math.sin(turn) }),
    }
  }

  /**
   * Whether a sensor that is read by a clock of its own explains more. Its readings are late by a time that comes and goes, so
   * its error is a steady wave times the output's slope.
   */
  isBeatenByClock(mode: Mode): boolean {
    const { changes, slopes } = this
    const [step, damping] = mode.map(Math.exp)
    const left = new Float64Array(changes.length)
    this.subtract(mode, left)
    const explained = dot(changes, changes) - dot(left, left)
    // The wave must keep its phase over the whole log.
    const steps = logSpaced(step * (1 - damping), step * (1 + damping), Math.ceil(8 + 4 * damping * step * changes.length))
    const weighted = changes.map((value, i) => value * slopes[i])
    return steps.some((tried) => {
      const state = this.ring([Math.log(tried), -Infinity], weighted).map((part) => part[part.length - 1])
      return (2 * Math.hypot(...state) ** 2) / dot(slopes, slopes) > explained
    })
  }

  /** A ripple goes on as it began. Under feedback it is in the input too, and would keep any mode near it going. */
  private fades(mode: Mode): boolean {
    const [real, imaginary] = this.ring(mode, this.bends)
    const sizes = real.map((value, i) => Math.hypot(value, imaginary[i])).sort()
    const halvings = (Math.exp(mode[0] + mode[1]) * sizes.length) / Math.LN2
    return halvings > 1 && quantileOfSorted(sizes, 0.15) < 0.5 * quantileOfSorted(sizes, 0.95)
  }

  /** Writes what the mode leaves of the changes, and returns the shares of its two parts. */
  private subtract(mode: Mode, left: Float64Array): number[] {
    const parts = this.ring(mode, this.bends).map((part) => this.withoutSmooth(part))
    const shares = solveNormal(
      normalMatrix(parts),
      parts.map((part) => dot(part, this.changes)),
    )
    left.set(this.changes)
    parts.forEach((part, k) => addScaled(left, -shares[k], part))
    return shares
  }

  private power(mode: Mode, values: Float64Array): number {
    return this.ring(mode, values).reduce((sum, part) => sum + dot(part, part), 0) / values.length
  }

  /** The real and the imaginary part of the mode's state. They are reused. */
  private ring(mode: Mode, strikes: Float64Array): Float64Array[] {
    const [step, damping] = mode.map(Math.exp)
    const [decay, turn] = [Math.exp(-damping * step), step * Math.sqrt(1 - damping ** 2)]
    const [cosine, sine] = [decay * Math.cos(turn), decay * Math.sin(turn)]
    const [real, imaginary] = this.parts
    for (let i = 0, re = 0, im = 0; i < strikes.length; i++) {
      real[i] = cosine * re - sine * im + strikes[i]
      im = imaginary[i] = sine * re + cosine * im
      re = real[i]
    }
    return this.parts
  }

  private withoutSmooth(values: Float64Array): Float64Array {
    for (const direction of this.smooth) addScaled(values, -dot(direction, values), direction)
    return values
  }
}
