import { MAX_COEFFICIENT, MAX_DELAY, MAX_PLANT_ORDER, MIN_COEFFICIENT } from '../../control/plant'
import { faultAt, type Span } from '../../numeric/formula/tokens'
import { degreeOf, expand } from './factors'
import { fraction, isNumber, orderOf, plantOfFraction, product, quotient, sum, wholePower, type Fraction } from './fraction'

/** A value, and the characters that it was read from. */
export interface Part extends Span {
  value: Fraction
}

/** The result of an operation on `first` and `last`. A fault is laid at `last`, which brought it about. */
export function checked(value: Fraction, first: Span, last: Span = first, nonZero = false): Part {
  if (orderOf(value) > MAX_PLANT_ORDER) throw faultAt(last, `the order may be at most ${MAX_PLANT_ORDER}`)
  if (!(Math.abs(value.delay) <= MAX_DELAY)) throw faultAt(last, 'the dead time is too long')
  const { num, den } = plantOfFraction(value)
  const outOfRange = (size: number): boolean => size !== 0 && !(size >= MIN_COEFFICIENT && size <= MAX_COEFFICIENT)
  const vanished = den[0] === 0 || (num[0] === 0 && (nonZero || value.gain !== 0))
  if (vanished || [...num, ...den].map(Math.abs).some(outOfRange))
    throw faultAt(last, 'this makes a coefficient too large or too small: the limits are 1e-150 and 1e150')
  return { value, start: first.start, end: last.end }
}

export function added(total: Part, term: Part): Part {
  const [a, b] = [total.value, term.value]
  if (a.gain !== 0 && b.gain !== 0 && Math.abs(a.delay - b.delay) > 1e-12 * Math.abs(a.delay))
    throw faultAt(term, 'the terms of a sum must have the same dead time; a plant has only one')
  return checked(sum(a, b), total, term)
}

export function multiplied(parts: Part[]): Part {
  return parts.reduce((a, b) => checked(product(a.value, b.value), a, b, a.value.gain !== 0 && b.value.gain !== 0))
}

/** All of the run divides, as in 1/s(s+1), up to a dead time that follows the fraction, as in 1/(s+1) exp(-s). */
export function divided(dividend: Part, run: Part[], isDividedAgain: boolean): Part {
  const delayed = run.findIndex(({ value }, i) => i > 0 && value.delay !== 0)
  const below = delayed < 0 ? run : run.slice(0, delayed)
  const divisor = multiplied(below)
  const spacedNumber = below.length > 1 && isNumber(below[0].value) && below[0].end < below[1].start
  if (spacedNumber || (below.length > 1 && delayed < 0 && isDividedAgain))
    throw faultAt(divisor, 'it is unclear how much of this divides; put the denominator in brackets, or add a *')
  if (divisor.value.gain === 0) throw faultAt(divisor, 'this divides by zero')
  return multiplied([checked(quotient(dividend.value, divisor.value), dividend, divisor), ...run.slice(below.length)])
}

export function raised(base: Part, exponent: Part): Part {
  const power = exponent.value.gain
  if (!isNumber(exponent.value)) throw faultAt(exponent, 'an exponent must be a number; write a dead time as exp(-2s)')
  if (base.value.gain === 0 && power < 0) throw faultAt(base, 'this divides by zero')
  if (!Number.isInteger(power) && (orderOf(base.value) > 0 || base.value.gain < 0))
    throw faultAt(exponent, 'this exponent must be a whole number')
  if (orderOf(base.value) * Math.abs(power) > MAX_PLANT_ORDER)
    throw faultAt(exponent, `the order may be at most ${MAX_PLANT_ORDER}`)
  return checked(wholePower(base.value, power), base, exponent, base.value.gain !== 0)
}

/** A positive exponent gives a negative dead time, which a division may yet turn round. */
export function exponential(exponent: Part): Fraction {
  const { gain, num, den, delay } = exponent.value
  if (den.length > 0 || degreeOf(num) > 1 || delay !== 0)
    throw faultAt(exponent, 'the exponent must be a negative number times s, as in exp(-0.5s)')
  const [offset, slope = 0] = expand(num, gain).toReversed()
  return fraction(Math.exp(offset), [], [], 0 - slope)
}

export function squareRoot(operand: Part): Fraction {
  if (!isNumber(operand.value) || operand.value.gain < 0)
    throw faultAt(operand, 'only a number that is not negative has a square root here; a plant is a ratio of polynomials in s')
  return fraction(Math.sqrt(operand.value.gain))
}
