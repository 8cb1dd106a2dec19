import { times } from '../../numeric/coefficients'

/** A polynomial in falling powers, with a leading coefficient that is not zero. Zero itself is the empty list. */
export type Factor = number[]

/** A difference this small beside its terms is rounding noise. Division gathers more of it than one sum does. */
const SUM_NOISE = 1e-14
const DIVISION_NOISE = 1e-11

export function degreeOf(factors: Factor[]): number {
  return factors.reduce((degree, factor) => degree + factor.length - 1, 0)
}

export function expand(factors: Factor[], gain = 1): Factor {
  return factors.reduce(times, [gain])
}

function plus(a: number, b: number, noise: number): number {
  return Number.isFinite(a) && Math.abs(a + b) <= noise * Math.abs(a) ? 0 : a + b
}

export function trimmed(coefficients: number[]): Factor {
  const first = coefficients.findIndex((coefficient) => coefficient !== 0)
  return first < 0 ? [] : coefficients.slice(first)
}

export function sumOf(a: Factor, b: Factor): Factor {
  const length = Math.max(a.length, b.length)
  return trimmed(Array.from({ length }, (_, i) => plus(a[i + a.length - length] ?? 0, b[i + b.length - length] ?? 0, SUM_NOISE)))
}

function divide(dividend: Factor, divisor: Factor): { quotient: Factor; remainder: Factor } {
  const rest = [...dividend]
  const quotient: number[] = []
  for (let i = 0; i + divisor.length <= rest.length; i++) {
    quotient.push(rest[i] / divisor[0])
    for (let j = 1; j < divisor.length; j++) rest[i + j] = plus(rest[i + j], -quotient[i] * divisor[j], DIVISION_NOISE)
  }
  return { quotient, remainder: trimmed(rest.slice(quotient.length)) }
}

/** By Euclid's algorithm, and checked by division, so rounding can hide a common factor but cannot invent one. */
function commonDivisor(a: Factor, b: Factor): Factor | undefined {
  let [divisor, remainder] = a.length < b.length ? [b, a] : [a, b]
  while (remainder.length > 1) [divisor, remainder] = [remainder, divide(divisor, remainder).remainder]
  const dividesBoth = remainder.length === 0 && [a, b].every((factor) => divide(factor, divisor).remainder.length === 0)
  return dividesBoth ? divisor : undefined
}

/** Writes two products as shared · first and shared · second, with as much as possible in `shared`. */
export function splitShared(a: Factor[], b: Factor[]): { shared: Factor[]; first: Factor[]; second: Factor[] } {
  const [first, second] = [[...a], [...b]]
  const shared: Factor[] = []
  for (let i = 0; i < first.length; i++) {
    for (let j = 0; j < second.length && first[i].length > 1; j++) {
      const divisor = second[j].length > 1 ? commonDivisor(first[i], second[j]) : undefined
      if (!divisor) continue
      shared.push(divisor)
      first[i] = divide(first[i], divisor).quotient
      second[j] = divide(second[j], divisor).quotient
    }
  }
  return { shared, first, second }
}
