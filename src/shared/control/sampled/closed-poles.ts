import { Polynomial } from '../../numeric/polynomial'
import { RootFinder, type Complex } from '../../numeric/roots'
import { rootInS, type PulseTransfer } from './pulse-transfer'

/** Beyond these, the characteristic polynomial in z - 1 loses its digits. */
const MAX_EXACT_LAG = 16
const MAX_EXACT_ORDER = 26
/** A longer lag is replaced by this many all-pass sections, which keep the slow poles roughly in place. */
const SECTIONS = 8

export function hasExactPoles({ poles, lag }: PulseTransfer): boolean {
  return lag <= MAX_EXACT_LAG && poles.length + lag <= MAX_EXACT_ORDER
}

/** The closed-loop poles in s, in units of the sampling rate; estimates, unless `hasExactPoles`. */
export function closedPoles({ logGain, negative, zeros, poles, lag }: PulseTransfer): Complex[] {
  const room = zeros.length + poles.length + Math.min(Math.abs(lag), MAX_EXACT_LAG) + 3
  const product = (roots: Complex[], gain: number): Polynomial => {
    const p = new Polynomial(room).setCubic(gain, 0, 0, 0)
    for (const { re, im } of roots) {
      if (im === 0) p.multiplyBy(-re, 1, 0)
      else if (im > 0) p.multiplyBy(re * re + im * im, -2 * re, 1)
    }
    return p
  }
  const num = product(zeros, (negative ? -1 : 1) * Math.exp(logGain))
  const den = product(poles, 1)
  if (lag <= MAX_EXACT_LAG) for (let k = 0; k < Math.abs(lag); k++) (lag > 0 ? den : num).multiplyBy(1, 1, 0)
  else {
    const corner = 2 / (lag / SECTIONS + 1)
    for (let k = 0; k < SECTIONS; k++) {
      num.multiplyBy(corner, corner - 1, 0)
      den.multiplyBy(corner, 1, 0)
    }
  }
  const roots = new RootFinder(room).solve(den.setSum(den, num)).toArray()
  return roots.map(rootInS).filter(({ re }) => Number.isFinite(re))
}

/** Whether a real closed-loop pole decays at `rate` per sample, to within the share `slack`. */
export function hasRealPoleNear({ logGain, negative, zeros, poles, lag }: PulseTransfer, rate: number, slack: number): boolean {
  const characteristicIsPositive = (decay: number): boolean => {
    const x = Math.expm1(-decay)
    const logSize = (roots: Complex[]): number => roots.reduce((sum, { re, im }) => sum + Math.log(Math.hypot(x - re, im)), 0)
    const isPositive = (roots: Complex[]): boolean => roots.filter(({ re, im }) => im === 0 && x < re).length % 2 === 0
    return logGain + logSize(zeros) + lag * decay > logSize(poles) ? isPositive(zeros) !== negative : isPositive(poles)
  }
  return characteristicIsPositive(rate * (1 - slack)) !== characteristicIsPositive(rate * (1 + slack))
}
