import type { Plant } from '../../control/plant'
import { degreeOf, expand, splitShared, sumOf, type Factor } from './factors'

/** gain · Π num / Π den · exp(-delay · s). The factors are those typed; none is a mere number. */
export interface Fraction {
  gain: number
  num: Factor[]
  den: Factor[]
  delay: number
}

export function fraction(gain: number, num: Factor[] = [], den: Factor[] = [], delay = 0): Fraction {
  if (gain === 0 || num.some((factor) => factor.length === 0)) return { gain: 0, num: [], den: [], delay: 0 }
  const numbers = (factors: Factor[]): number => expand(factors.filter((factor) => factor.length === 1))[0]
  const polynomials = (factors: Factor[]): Factor[] => factors.filter((factor) => factor.length > 1)
  return { gain: (gain * numbers(num)) / numbers(den), num: polynomials(num), den: polynomials(den), delay }
}

export function isNumber({ num, den, delay }: Fraction): boolean {
  return num.length === 0 && den.length === 0 && delay === 0
}

export function orderOf({ num, den }: Fraction): number {
  return Math.max(degreeOf(num), degreeOf(den))
}

/** A zero that meets a pole here was typed so, and both stay: the hidden mode is still in the loop. */
export function product(a: Fraction, b: Fraction): Fraction {
  return fraction(a.gain * b.gain, [...a.num, ...b.num], [...a.den, ...b.den], a.delay + b.delay)
}

/** Denominators that both sides have drop out, so G/(1 + G) does not keep the poles of G. */
export function quotient(a: Fraction, b: Fraction): Fraction {
  const { first, second } = splitShared(a.den, b.den)
  return fraction(a.gain / b.gain, [...a.num, ...second], [...first, ...b.num], a.delay - b.delay)
}

/** Over the least common denominator, less the poles whose terms cancel. Both must have the same delay, or be zero. */
export function sum(a: Fraction, b: Fraction): Fraction {
  if (a.gain === 0 || b.gain === 0) return a.gain === 0 ? b : a
  const { shared, first, second } = splitShared(a.den, b.den)
  const typed = splitShared(a.num, b.num)
  const total = sumOf(expand([...typed.first, ...second], a.gain), expand([...typed.second, ...first], b.gain))
  const reduced = splitShared([total], shared)
  return fraction(1, [...typed.shared, ...reduced.first], [...reduced.second, ...first, ...second], a.delay)
}

export function wholePower({ gain, num, den, delay }: Fraction, exponent: number): Fraction {
  const repeated = (factors: Factor[]): Factor[] =>
    factors.flatMap((factor) => Array.from({ length: Math.abs(exponent) }, () => factor))
  const [above, below] = exponent < 0 ? [den, num] : [num, den]
  return fraction(gain ** exponent, repeated(above), repeated(below), delay * exponent)
}

export function plantOfFraction({ gain, num, den, delay }: Fraction): Plant {
  // Adding 0 turns -0 into 0.
  return { num: expand(num, gain).map((coefficient) => coefficient + 0), den: expand(den), delay: delay + 0 }
}
