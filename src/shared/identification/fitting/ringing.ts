import { formatShort } from '../../format'
import { sizeOf, times, type Complex } from '../../numeric/complex'
import { minimiseSquares, normalMatrix, solveNormal } from '../../numeric/least-squares'
import { leastBy, logSpaced } from '../../numeric/lists'
import { roundToDigits } from '../../numeric/rounding'
import { quantileOfSorted } from '../../numeric/sample-summary'
import { addScaled, dot } from '../../numeric/vectors'
import { countChanges, differences, largestMagnitude, usualStep } from '../signals/series'
import type { StepTest } from '../signals/step-test'
import { isUnstable } from './models'
import { resolutionOf } from './noise'
import type { FittedModel } from './scaled-log'

/** A resonance that a model lacks. It hardly spoils the fit, but a loop that is tuned past it is unstable. */
export interface Ringing {
  /** In rad/s. */
  frequency: number
  /** What multiplies the model to give it this resonance, as an expression. */
  factor: string
}

/** The logarithms of a frequency in radians per sample, and of a damping. */
type Mode = readonly number[]

/** In radians per sample. Slower modes are sought in the means of pairs of samples, and so on. */
const [SLOWEST, FASTEST] = [0.5, 2.6]
const LEAST_SAMPLES = 40
const MOST_SAMPLES = 20_000
/** The damping of the modes that are tried first, which is also how far apart they lie, and the most that is a resonance. */
const [TRIED_DAMPING, MOST_DAMPING] = [0.05, 0.15]
/** A mode must explain this many times what it leaves at its frequency, and this many samples' worth of the noise there. */
const [LEAST_RATIO, LEAST_EVIDENCE] = [3, 60]
const NOISE_BAND = 0.25
/** At its peak, a mode that matters moves the output by this many times what the model does. */
const LEAST_PEAK = 1

export function ringingOf({ model, residuals }: FittedModel, { time, output }: StepTest): Ringing | undefined {
  if (isUnstable(model.kind)) return undefined
  let [left, modelled]: Float64Array[] = [residuals, output.map((value, i) => value - residuals[i])]
  if (isHeldBetweenReadings(output, modelled)) return undefined
  const found: (Ringing & { evidence: number })[] = []
  for (let block = 1; left.length >= LEAST_SAMPLES; block *= 2, left = pairMeans(left), modelled = pairMeans(modelled)) {
    const fit = new ModeFit(left, modelled)
    const mode = fit.likeliest(block === 1 ? FASTEST : 2.2 * SLOWEST)
    const { evidence, size, residue } = fit.judged(mode)
    const [step, damping] = mode.map(Math.exp)
    if (evidence < LEAST_EVIDENCE || size < resolutionOf(output) / 2 || sizeOf(residue) < LEAST_PEAK * damping * step) continue
    const frequency = step / (block * usualStep(time))
    found.push({ evidence, frequency, factor: factorOf(frequency, damping, { re: residue.re / step, im: residue.im / step }) })
  }
  return found.length > 0 ? leastBy(found, ({ evidence }) => -evidence) : undefined
}

export function ringingDoubt({ frequency }: Ringing): string {
  return `The output rings at about ${formatShort(frequency, 2)} rad/s, and the model does not. The design holds that resonance as an alternative, but the log shows it only roughly; measure a frequency response.`
}

/** That leaves a sawtooth, which fades as a resonance does. */
function isHeldBetweenReadings(output: Float64Array, modelled: Float64Array): boolean {
  const speeds = differences(modelled).map(Math.abs)
  const fastest = speeds.indexOf(largestMagnitude(speeds))
  const moving = output.subarray(fastest, fastest + LEAST_SAMPLES)
  return countChanges(moving) < 0.55 * moving.length
}

function pairMeans(values: Float64Array): Float64Array {
  return Float64Array.from({ length: values.length >> 1 }, (_, i) => (values[2 * i] + values[2 * i + 1]) / 2)
}

/** 1 at s = 0, with the mode's poles. `residue` is that at the upper one, with s in units of `frequency`. */
function factorOf(frequency: number, damping: number, residue: Complex): string {
  const pole = { re: -damping, im: Math.sqrt(1 - damping ** 2) }
  // a s² + b s + 1 must be 2 j Im(pole) × residue at the pole, whose inverse is its conjugate.
  const wanted = times({ re: -2 * pole.im * residue.im - 1, im: 2 * pole.im * residue.re }, { re: pole.re, im: -pole.im })
  const a = wanted.im / pole.im
  const term = (value: number): string => `${value < 0 ? '-' : '+'}${roundToDigits(Math.abs(value), 4)}*s`
  const quadratic = (second: number, first: number): string => `(1${term(first / frequency)}${term(second / frequency ** 2)}^2)`
  return `${quadratic(a, wanted.re - a * pole.re)}/${quadratic(1, 2 * damping)}`
}

/** The residuals' changes as the ringing of one mode, which the bends of the model's output strike. */
class ModeFit {
  private readonly changes: Float64Array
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
      lower: [Math.log(0.8 * SLOWEST), Math.log(1e-4)],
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
    const isResonance = this.fades(mode) && damping < MOST_DAMPING && before > (1 + LEAST_RATIO) * after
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
