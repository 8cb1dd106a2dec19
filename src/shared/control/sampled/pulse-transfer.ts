import { Polynomial } from '../../numeric/polynomial'
import { RootFinder, type Complex } from '../../numeric/roots'
import type { PulseLaw } from './sampled-law'

/** gain · Π(z - 1 - zero)/Π(z - 1 - pole) · z^-lag. Roots are measured from z = 1, where a short sample time crowds them. */
export interface PulseTransfer {
  logGain: number
  negative: boolean
  zeros: Complex[]
  poles: Complex[]
  lag: number
}

/** Room for an average over this many samples. */
export const MAX_WINDOW = 64
/** A root in 1/z this small is a plain delay. */
const PLAIN_DELAY = 1e-12

const polynomial = new Polynomial(MAX_WINDOW + 2)
const finder = new RootFinder(MAX_WINDOW + 2)

export function isOutside({ re, im }: Complex): boolean {
  return 2 * re + re * re + im * im > 0
}

/** The path from the measurement, without its minus sign, times `scale`. */
export function feedbackTransfer(law: PulseLaw, scale: number): PulseTransfer {
  const transfer: PulseTransfer = { logGain: 0, negative: false, zeros: [], poles: [], lag: 0 }
  const gain = (scale * addRoots(transfer, law, 1)) / addRoots(transfer, law, -1)
  transfer.logGain = Math.log(Math.abs(gain))
  transfer.negative = gain < 0
  return transfer
}

/** Adds the law's zeros (side 1) or poles (-1) to `transfer`, and returns the gain that they leave. */
function addRoots(transfer: PulseTransfer, law: PulseLaw, side: 1 | -1): number {
  const difference = law.variable === 'difference'
  const roots = side > 0 ? transfer.zeros : transfer.poles
  let gain = 1
  for (const factor of side > 0 ? law.feedback : law.denominator) {
    for (let k = 0; k < factor.length; k++) polynomial.coefficients[k] = factor[k]
    gain *= polynomial.trim(factor.length - 1).leading
    const { count, re, im } = finder.solve(polynomial)
    transfer.lag += side * count
    for (let i = 0; i < count; i++) {
      // With σ the root in 1/z and ρ = 1 - σ, the factor is ±σ (z - 1 - ρ/σ)/z.
      const sigma = difference ? 1 - re[i] : re[i]
      const rho = difference ? re[i] : 1 - re[i]
      const square = sigma * sigma + im[i] * im[i]
      if (square < PLAIN_DELAY * PLAIN_DELAY) gain *= difference ? -1 : 1
      else {
        gain *= im[i] !== 0 ? Math.sqrt(square) : difference ? sigma : -sigma
        roots.push({ re: (rho * sigma - im[i] * im[i]) / square, im: im[i] / square })
      }
    }
  }
  return gain
}

export function inSeries(a: PulseTransfer, b: PulseTransfer): PulseTransfer {
  return {
    logGain: a.logGain + b.logGain,
    negative: a.negative !== b.negative,
    zeros: a.zeros.concat(b.zeros),
    poles: a.poles.concat(b.poles),
    lag: a.lag + b.lag,
  }
}

/** The phase at z = exp(j · angle), continuous in the angle. A root on the circle counts as inside it. */
export function phaseAt({ negative, zeros, poles, lag }: PulseTransfer, angle: number): number {
  const cos = Math.cos(angle)
  const sin = Math.sin(angle)
  const cosLessOne = -2 * Math.sin(angle / 2) ** 2
  let phase = (negative ? Math.PI : 0) - lag * angle
  for (let i = 0; i < zeros.length + poles.length; i++) {
    const root = i < zeros.length ? zeros[i] : poles[i - zeros.length]
    const re = cosLessOne - root.re
    const im = sin - root.im
    // z - r is written as -r (1 - z/r) or as z (1 - r/z), so that the bracket stays in the right half plane.
    const rRe = 1 + root.re
    const own = isOutside(root)
      ? Math.atan2(-root.im, -rRe) + Math.atan2(re * root.im - im * rRe, Math.abs(re * rRe + im * root.im))
      : angle + Math.atan2(im * cos - re * sin, Math.abs(re * cos + im * sin))
    phase += i < zeros.length ? own : -own
  }
  return phase
}

/** The root in s, in units of the sampling rate, that a root in z - 1 stands for. */
export function rootInS({ re, im }: Complex): Complex {
  return { re: Math.log1p(Math.max(-1, 2 * re + re * re + im * im)) / 2, im: Math.atan2(im, 1 + re) }
}
