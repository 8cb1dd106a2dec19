import { formatShort } from '../../format'
import { scaled, sizeOf, times, type Complex } from '../../numeric/complex'
import { leastBy } from '../../numeric/lists'
import { roundToDigits } from '../../numeric/rounding'
import { countChanges, differences, largestMagnitude, rangeOf, rescaled, usualStep } from '../signals/series'
import { heldInput, type StepTest } from '../signals/step-test'
import { LEAST_SAMPLES, ModeFit, SLOWEST } from './mode-fit'
import { isUnstable } from './models'
import { resolutionOf } from './noise'
import type { FittedModel } from './scaled-log'

/** The resonances that a model lacks. They hardly spoil the fit, but a loop that is tuned past one is unstable. */
export interface Ringing {
  doubt: string
  /** The model with them, as an expression. */
  plant: string
}

interface Resonance {
  /** In radians per row. */
  step: number
  damping: number
  /** Of the plant over the model at the upper pole, with s in units of the resonance's frequency. */
  residue: Complex
  evidence: number
}

const MOST_RESONANCES = 3
/** In radians per row. */
const FASTEST = 2.6
/** A mode must explain this many samples' worth of the noise at its frequency. */
const LEAST_EVIDENCE = 60
/** At its peak, a mode that matters moves the output by this many times what the model does. */
const LEAST_PEAK = 1
/** The damping of the notch that takes a resonance out before the next is sought. */
const NOTCH_WIDTH = 0.2

export function ringingOf({ model, residuals }: FittedModel, test: StepTest, isClosedLoop: boolean): Ringing | undefined {
  const { time, output } = test
  const modelled = output.map((value, i) => value - residuals[i])
  if (isUnstable(model.kind) || isHeldBetweenReadings(output, modelled)) return undefined
  const interval = usualStep(time)
  let signals = [residuals, modelled].map((values) => withoutGaps(time, values, interval))
  const input = withoutGaps(time, heldInput({ ...test, time: rescaled(time, model.parameters.delay) }), interval)
  const found: Resonance[] = []
  while (found.length < MOST_RESONANCES) {
    const next = clearestResonance([...signals, input], resolutionOf(output), isClosedLoop)
    if (!next || found.some(({ step }) => Math.abs(next.step / step - 1) < NOTCH_WIDTH)) break
    found.push(next)
    signals = signals.map((values) => notched(values, next))
  }
  if (found.length === 0) return undefined
  const frequencies = found.map(({ step }) => formatShort(roundToDigits(step / interval, 2))).join(' and ')
  const factors = found.map((resonance) => factorOf(resonance.step / interval, resonance))
  return {
    doubt: `The output rings at about ${frequencies} rad/s, and the model does not. The fit adds that resonance as an alternative plant, but knows it only roughly; measure a frequency response. If it is a ripple, as from PWM or a tachometer, delete the alternative.`,
    plant: `${model.expression} * (${factors.join(' - 1 + ')})`,
  }
}

function clearestResonance(
  [residuals, modelled, input]: Float64Array[],
  resolution: number,
  isClosedLoop: boolean,
): Resonance | undefined {
  const found: (Resonance & { isRipple: () => boolean })[] = []
  for (let block = 1; residuals.length >= LEAST_SAMPLES; block *= 2) {
    const fit = new ModeFit(residuals, modelled, input)
    const mode = fit.likeliest(block === 1 ? FASTEST : 2.2 * SLOWEST)
    const { evidence, size, residue } = fit.judged(mode)
    const [step, damping] = mode.map(Math.exp)
    if (evidence > LEAST_EVIDENCE && size > resolution / 2 && sizeOf(residue) > LEAST_PEAK * damping * step)
      found.push({
        evidence,
        step: step / block,
        damping,
        residue: scaled(residue, 1 / step),
        isRipple: () => (isClosedLoop && !fit.isStruck(mode)) || fit.isBeatenByClock(mode),
      })
    ;[residuals, modelled, input] = [residuals, modelled, input].map(pairMeans)
  }
  const clearest = found.length > 0 ? leastBy(found, ({ evidence }) => -evidence) : undefined
  return clearest?.isRipple() ? undefined : clearest
}

/** The residuals and the model's output pass through the same notch, so any other mode links them as before. */
function notched(values: Float64Array, { step, damping }: Resonance): Float64Array {
  const pairOf = (zeta: number): number[] => [
    -2 * Math.exp(-zeta * step) * Math.cos(step * Math.sqrt(1 - zeta ** 2)),
    Math.exp(-2 * zeta * step),
  ]
  const [[b1, b2], [a1, a2]] = [damping, NOTCH_WIDTH].map(pairOf)
  let [next, afterNext] = [0, 0]
  return values.map((value) => {
    const input = value - values[0]
    const result = input + next
    next = afterNext + b1 * input - a1 * result
    afterNext = b2 * input - a2 * result
    return result
  })
}

/** That leaves a sawtooth, which fades as a resonance does. */
function isHeldBetweenReadings(output: Float64Array, modelled: Float64Array): boolean {
  const speeds = differences(modelled).map(Math.abs)
  const fastest = speeds.indexOf(largestMagnitude(speeds))
  const moving = output.subarray(fastest, fastest + LEAST_SAMPLES)
  // A coarse sensor stands still too, but then moves by a single count.
  const isCoarse = largestMagnitude(differences(moving)) < 2.5 * resolutionOf(output)
  return countChanges(moving) < 0.55 * moving.length && !isCoarse
}

/** At even times, since a row that is missing would be a jump in a mode's phase. A log that is mostly gaps stays as it is. */
function withoutGaps(time: Float64Array, values: Float64Array, interval: number): Float64Array {
  const length = Math.floor(rangeOf(time) / interval) + 1
  if (largestMagnitude(differences(time)) < 1.5 * interval || length > 3 * time.length) return values
  let next = 1
  return Float64Array.from({ length }, (_, k) => {
    const at = time[0] + k * interval
    while (next < time.length - 1 && time[next] < at) next++
    const share = (at - time[next - 1]) / (time[next] - time[next - 1]) || 0
    return values[next - 1] + share * (values[next] - values[next - 1])
  })
}

function pairMeans(values: Float64Array): Float64Array {
  return Float64Array.from({ length: values.length >> 1 }, (_, i) => (values[2 * i] + values[2 * i + 1]) / 2)
}

/** 1 at s = 0, with the resonance's poles and residue. */
function factorOf(frequency: number, { damping, residue }: Resonance): string {
  const pole = { re: -damping, im: Math.sqrt(1 - damping ** 2) }
  // a s² + b s + 1 must be 2 j Im(pole) × residue at the pole, whose inverse is its conjugate.
  const wanted = times({ re: -2 * pole.im * residue.im - 1, im: 2 * pole.im * residue.re }, { re: pole.re, im: -pole.im })
  const a = wanted.im / pole.im
  const term = (value: number): string => `${value < 0 ? '-' : '+'}${roundToDigits(Math.abs(value), 4)}*s`
  const quadratic = (second: number, first: number): string => `(1${term(first / frequency)}${term(second / frequency ** 2)}^2)`
  return `${quadratic(a, wanted.re - a * pole.re)}/${quadratic(1, 2 * damping)}`
}
