import { gammaln } from 'simple-statistics'

/** The regularised upper incomplete gamma function, by its series or its continued fraction, whichever converges fast. */
function upperGamma(a: number, x: number): number {
  if (x <= 0) return 1
  const front = Math.exp(a * Math.log(x) - x - gammaln(a))
  if (x < a + 1) {
    let sum = 0
    for (let n = 1, term = 1 / a; term > sum * 1e-17; term *= x / (a + n++)) sum += term
    return 1 - front * sum
  }
  let tail = 0
  for (let n = 300; n >= 1; n--) tail = (n * (a - n)) / (x + 2 * n + 1 - a + tail)
  return front / (x + 1 - a + tail)
}

/** P(χ² ≥ x). It keeps its relative accuracy far into the tail, where tables give 0. */
export function chiSquaredTail(x: number, degrees: number): number {
  return upperGamma(degrees / 2, x / 2)
}

/** P(|Z| ≥ z) for a standard normal Z. */
export function twoSidedNormalTail(z: number): number {
  return z <= 0 ? 1 : chiSquaredTail(z * z, 1)
}
