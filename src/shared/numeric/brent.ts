export type ScalarFunction = (x: number) => number

/** Brent's method: the zero of `f` between a and b, where it takes the values fa and fb of opposite sign. */
export function findZero(f: ScalarFunction, a: number, b: number, fa: number, fb: number): number {
  let c = a
  let fc = fa
  let step = b - a
  let stepBefore = step
  for (let iteration = 0; iteration < 200; iteration++) {
    if (Math.abs(fc) < Math.abs(fb)) {
      a = b
      b = c
      c = a
      fa = fb
      fb = fc
      fc = fa
    }
    const tolerance = 2 * Number.EPSILON * Math.abs(b) + Number.MIN_VALUE
    const half = (c - b) / 2
    if (Math.abs(half) <= tolerance || fb === 0) break

    let interpolated = Number.NaN
    if (Math.abs(stepBefore) >= tolerance && Math.abs(fa) > Math.abs(fb)) {
      const s = fb / fa
      const q = fa / fc
      const r = fb / fc
      interpolated =
        a === c ? (2 * half * s) / (s - 1) : (s * (2 * half * q * (q - r) - (b - a) * (r - 1))) / ((1 - q) * (r - 1) * (s - 1))
    }
    const share = interpolated / half
    if (share >= 0 && share < 1.5 && Math.abs(interpolated) < Math.abs(stepBefore) / 2) {
      stepBefore = step
      step = interpolated
    } else {
      step = stepBefore = half
    }

    a = b
    fa = fb
    b += Math.abs(step) > tolerance ? step : half > 0 ? tolerance : -tolerance
    fb = f(b)
    if (fb > 0 === fc > 0) {
      c = a
      fc = fa
      step = stepBefore = b - a
    }
  }
  return b
}

const GOLDEN = (Math.sqrt(5) - 1) / 2

/** A local maximum of `f` on [a, b], by golden sections, down to 1e-8 of the interval. */
export function positionOfMaximum(f: ScalarFunction, a: number, b: number): number {
  let left = b - GOLDEN * (b - a)
  let right = a + GOLDEN * (b - a)
  let atLeft = f(left)
  let atRight = f(right)
  for (let iteration = 0; iteration < 38; iteration++) {
    if (atLeft > atRight) {
      b = right
      right = left
      atRight = atLeft
      left = b - GOLDEN * (b - a)
      atLeft = f(left)
    } else {
      a = left
      left = right
      atLeft = atRight
      right = a + GOLDEN * (b - a)
      atRight = f(right)
    }
  }
  return atLeft > atRight ? left : right
}
