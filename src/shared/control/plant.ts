/** num(s)/den(s) · exp(-delay · s), in falling powers of s, with non-zero leading coefficients. */
export interface Plant {
  num: number[]
  den: number[]
  delay: number
}

export const MAX_PLANT_ORDER = 40
export const MAX_COEFFICIENT = 1e150
export const MIN_COEFFICIENT = 1e-150
/** In seconds. */
export const MAX_DELAY = 1e12

/** A frequency typical of the plant: the geometric mean of its non-zero poles, as a power of two. */
export function plantRate({ num, den }: Plant): number {
  const order = den.findLastIndex((coefficient) => coefficient !== 0)
  // A chain of integrators has no such pole; its gain sets the scale.
  const rate =
    order > 0 ? Math.abs(den[order] / den[0]) ** (1 / order) : Math.abs(num[0] / den[0]) ** (1 / (den.length - num.length))
  return rate > 0 && rate < Infinity ? 2 ** Math.round(Math.log2(rate)) : 1
}

/** Multiplying out an expression leaves rounding of about this size in the coefficients. */
const SAME_COEFFICIENT = 1e-11

/** Whether their transfer functions agree to `tolerance`, however each is scaled. */
export function samePlant(a: Plant, b: Plant, tolerance = SAME_COEFFICIENT): boolean {
  const numbersOf = ({ num, den, delay }: Plant): number[] => [delay, ...[...num, ...den].map((value) => value / den[0])]
  const other = numbersOf(b)
  return (
    a.num.length === b.num.length &&
    a.den.length === b.den.length &&
    numbersOf(a).every((value, i) => Math.abs(value - other[i]) <= tolerance * Math.abs(value))
  )
}
