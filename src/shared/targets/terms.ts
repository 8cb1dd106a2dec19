import type { Pid } from '../control/pid'
import type { Factors, PulseLaw } from '../control/sampled/sampled-law'
import { plus, times } from '../numeric/coefficients'
import type { NotchTerms } from './blocks'

/** A sampled PID for small signals, per sample. Each part is described at its block in `blocks.ts`. */
export interface Terms {
  /** The proportional term is gain · (b r - y). */
  gain: number
  b: number
  integralGain: number
  integralWeight: number
  /** The derivative term acts on c r - y. */
  slopeGain: number
  slopeDecay: number
  c: number
  /** The rest is for the few that have it. On the whole output: */
  lag?: { gain: number; weight: number }
  notch?: NotchTerms
  /** The samples over which an unfiltered derivative, and the output, are averaged. */
  windows?: { slope: number; output: number }
  /** The proportional and integral terms see the setpoint of the sample before. */
  lateSetpoint?: boolean
  /** Gains on the setpoint and on its differences. */
  feedforward?: number[]
}

/** Kp e + Ki Σ e h + Kd Δe/h */
export function parallelTerms(Kp: number, Ki: number, Kd: number, h: number, b: number, c: number): Terms {
  return { gain: Kp, b, integralGain: Ki * h, integralWeight: 1, slopeGain: Kd / h, slopeDecay: 1, c }
}

/** The standard form without Tf, with each s replaced by (z - 1)/(h (weight · z + 1 - weight)). */
export function standardTerms({ K, Ti, Td, N, b, c }: Pid, h: number, weight: number): Terms {
  const lag = Td / N + weight * h
  const slopeDecay = Td > 0 ? h / lag : 1
  return { gain: K, b, integralGain: (K * h) / Ti, integralWeight: weight, slopeGain: (K * Td) / lag, slopeDecay, c }
}

export function pulseLaw(terms: Terms): PulseLaw {
  if (terms.windows) return averagedLaw(terms, terms.windows)
  const { b, c, integralGain, slopeGain, slopeDecay, lag, notch, feedforward } = terms
  const integrates = integralGain !== 0
  const sum = integrates ? [0, 1] : [1]
  const filter = slopeGain !== 0 && slopeDecay !== 1 ? [slopeDecay, 1 - slopeDecay] : [1]
  const seen = times(proportionalIntegral(terms, b), terms.lateSetpoint ? times(filter, [1, -1]) : filter)
  const slope = times(sum, [0, slopeGain])
  const setpoint = plus(seen, slope, c)
  const law: PulseLaw = {
    variable: 'difference',
    feedback: [plus(times(proportionalIntegral(terms, 1), filter), slope)],
    setpoint: [feedforward ? plus(setpoint, times(times(sum, filter), feedforward)) : setpoint],
    denominator: [sum, filter],
    integrates,
  }
  if (lag) inSeries(law, [lag.gain, -lag.gain * (1 - lag.weight)], [lag.gain, 1 - lag.gain])
  if (notch) inSeries(law, tustinPair(notch.tangent, notch.width * notch.depth), tustinPair(notch.tangent, notch.width))
  return law
}

/** Over the integrator's pole, if there is one; `share` is the weight on the proportional term. */
function proportionalIntegral({ gain, integralGain, integralWeight }: Terms, share: number): number[] {
  return integralGain === 0 ? [share * gain] : [integralGain, share * gain - integralGain * (1 - integralWeight)]
}

function inSeries(law: PulseLaw, numerator: number[], denominator: number[]): void {
  law.feedback.push(numerator)
  law.setpoint.push(numerator)
  law.denominator.push(denominator)
}

/** s²/ω² + 2ζ s/ω + 1 with s/ω = ∇/(tangent · (2 - ∇)), cleared of its fractions. */
function tustinPair(tangent: number, zeta: number): number[] {
  return [4 * tangent * tangent, 4 * tangent * (zeta - tangent), 1 - 2 * zeta * tangent + tangent * tangent]
}

/** For a backward-Euler integral and an unfiltered derivative, which is all that comes with windows. */
function averagedLaw({ gain, b, c, integralGain, slopeGain }: Terms, windows: { slope: number; output: number }): PulseLaw {
  const integrates = integralGain !== 0
  const sum = integrates ? [1, -1] : [1]
  const slope = Array.from({ length: windows.slope + 1 }, (_, k) => (k === 0 ? 1 : k === windows.slope ? -1 : 0) / windows.slope)
  const path = (proportional: number, derivative: number): number[] =>
    plus([integralGain], times(sum, plus([proportional * gain], times(slope, [derivative * slopeGain]))))
  const count = windows.output
  // The mean's zeros lie evenly round the unit circle.
  const mean: Factors = Array.from({ length: Math.floor(count / 2) }, (_, k) =>
    2 * (k + 1) === count ? [1, 1] : [1, -2 * Math.cos((2 * Math.PI * (k + 1)) / count), 1],
  )
  return {
    variable: 'delay',
    feedback: [path(1, 1), ...mean],
    setpoint: [path(b, c), ...mean],
    denominator: [sum, [count]],
    integrates,
  }
}
