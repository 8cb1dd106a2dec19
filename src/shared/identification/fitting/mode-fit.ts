import { positionOfMaximum } from '../../numeric/brent'
import { times, type Complex } from '../../numeric/complex'
import { minimiseSquares, normalMatrix, solveNormal } from '../../numeric/least-squares'
import { leastBy, logSpaced } from '../../numeric/lists'
import { quantileOfSorted } from '../../numeric/sample-summary'
import { addScaled, dot, norm } from '../../numeric/vectors'
import { differences, largestMagnitude, mean, rescaled } from '../signals/series'

/** The logarithms of a frequency in radians per sample, and of a damping. */
export type Mode = readonly number[]

/** In radians per sample. A slower mode is better sought in the means of pairs of samples. */
export const SLOWEST = 0.5
export const LEAST_SAMPLES = 40
/** Some hundreds of periods, from just before the hardest blow. */
const MOST_SAMPLES = 4000
/** The damping of the modes that are tried first, which is also how far apart they lie. */
const TRIED_DAMPING = 0.05
/** What is damped less is a steady hum, and what is damped more is the model's misfit. */
const [LEAST_DAMPING, MOST_DAMPING] = [0.002, 0.15]
/** A mode must explain this many times what it leaves at its frequency. */
const LEAST_RATIO = 1.25
const NOISE_BAND = 0.25
/** In samples' worth of noise, how much more a mode must explain than a wave that never fades. */
const LEAST_FADING = 20
/** In the same measure, what a further free shape may explain by chance. */
const FREE_SHAPE = 5
/** The share of its greatest size that a mode gains within one period. */
const LEAST_BLOW = 0.4

/** The residuals' changes as the ringing of one mode, which the bends of the model's output strike. */
export class ModeFit {
  private readonly changes: Float64Array
  private readonly slopes: Float64Array
  private readonly bends: Float64Array
  private readonly duty: Float64Array
  /** What a model that is slightly off in gain, lag or dead time leaves. */
  private readonly smooth: Float64Array[]
  private readonly parts: Float64Array[]

  constructor(residuals: Float64Array, modelled: Float64Array, input: Float64Array) {
    const allSlopes = differences(modelled)
    const allBends = differences(allSlopes)
    const sizes = allBends.map(Math.abs)
    const count = Math.min(MOST_SAMPLES, sizes.length - 2)
    const from = Math.max(0, Math.min(sizes.length - 2 - count, sizes.indexOf(largestMagnitude(sizes)) - LEAST_SAMPLES))
    const part = (values: Float64Array, skipped: number): Float64Array => values.slice(from + skipped, from + skipped + count)
    this.slopes = part(allSlopes, 2)
    this.bends = part(allBends, 1)
    this.parts = [0, 1].map(() => new Float64Array(this.bends.length))
    this.duty = rescaled(part(input, 2), mean(input))
    this.smooth = orthonormal([this.slopes, part(allBends, 0), this.bends, part(allBends, 2)])
    this.changes = without(this.smooth, part(differences(residuals), 2))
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
    const noise = this.noiseNear(mode, left)
    const unexplained = dot(left, left)
    this.subtract([mode[0], -Infinity], left)
    const fades = dot(left, left) - unexplained > LEAST_FADING * noise
    const isResonance = fades && damping > LEAST_DAMPING && damping < MOST_DAMPING && before > (1 + LEAST_RATIO) * after
    const growth = Math.exp(damping * step)
    const turn = step * Math.sqrt(1 - damping ** 2)
    return {
      evidence: isResonance ? dot(ringing, ringing) / noise : 0,
      size: largestMagnitude(ringing) / step,
      residue: times({ re: first / 2, im: -second / 2 }, { re: 1 - growth * Math.cos(turn), im: growth * Math.sin(turn) }),
    }
  }

  /**
   * Whether a clock explains more: a wave that keeps its phase over the whole log. That of a sensor which is read late
   * follows the output's slope, and that of PWM follows the duty.
   */
  isBeatenByClock(mode: Mode): boolean {
    const { changes, slopes, duty } = this
    const [step, damping] = mode.map(Math.exp)
    const left = new Float64Array(changes.length)
    this.subtract(mode, left)
    const explained = dot(changes, changes) - dot(left, left)
    const perShape = FREE_SHAPE * this.noiseNear(mode, left)
    const steps = logSpaced(step * (1 - damping), step * (1 + damping), Math.ceil(8 + 6 * damping * step * changes.length))
    return [[slopes], [0, 1, 2, 3].map((power) => duty.map((value) => value ** power))].some((shapes) => {
      const weighted = orthonormal(shapes).map((shape) => shape.map((value, i) => value * changes[i]))
      const explainedAt = (tried: number): number =>
        weighted.reduce((sum, values) => {
          const [real, imaginary] = this.ring([Math.log(tried), -Infinity], values)
          return sum + 2 * (real[real.length - 1] ** 2 + imaginary[real.length - 1] ** 2)
        }, 0)
      const best = leastBy(steps, (tried) => -explainedAt(tried))
      const spacing = steps[1] - steps[0]
      return (
        explainedAt(positionOfMaximum(explainedAt, best - spacing, best + spacing)) > explained + perShape * (weighted.length - 1)
      )
    })
  }

  /** Whether its ringing starts at a blow. Under feedback a ripple is in the input too, and builds up any mode near it slowly. */
  isStruck(mode: Mode): boolean {
    const [real, imaginary] = this.ring(mode, this.bends)
    const sizes = real.map((value, i) => Math.hypot(value, imaginary[i]))
    const period = Math.ceil((2 * Math.PI) / Math.exp(mode[0]))
    const rises = sizes.map((size, i) => Math.max(0, size - (sizes[i - period] ?? 0)))
    return (
      largestMagnitude(rises) > LEAST_BLOW * largestMagnitude(sizes) &&
      quantileOfSorted(sizes.sort(), 0.05) < 0.5 * largestMagnitude(sizes)
    )
  }

  /** Writes what the mode leaves of the changes, and returns the shares of its two parts. */
  private subtract(mode: Mode, left: Float64Array): number[] {
    const parts = this.ring(mode, this.bends).map((part) => without(this.smooth, part))
    const shares = solveNormal(
      normalMatrix(parts),
      parts.map((part) => dot(part, this.changes)),
    )
    left.set(this.changes)
    parts.forEach((part, k) => addScaled(left, -shares[k], part))
    return shares
  }

  /** A sample's variance. Over a wider band than the mode's, since the mode has taken up some of the noise in its own. */
  private noiseNear([frequency]: Mode, left: Float64Array): number {
    return 2 * NOISE_BAND * Math.exp(frequency) * this.power([frequency, Math.log(NOISE_BAND)], left)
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
}

/** In place. */
function without(directions: Float64Array[], values: Float64Array): Float64Array {
  for (const direction of directions) addScaled(values, -dot(direction, values), direction)
  return values
}

/** A column that the earlier ones account for is left out. */
function orthonormal(columns: Float64Array[]): Float64Array[] {
  const directions: Float64Array[] = []
  for (const column of columns) {
    const rest = without(directions, column.slice())
    if (norm(rest) > 1e-9 * norm(column)) directions.push(rescaled(rest, 0, 1 / norm(rest)))
  }
  return directions
}
