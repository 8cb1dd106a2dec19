import type { Complex } from './complex'
import { mergeMultipleRoots } from './multiple-roots'
import { Polynomial } from './polynomial'

export type { Complex }

/**
 * All roots of a real polynomial, by Laguerre's method with composite deflation.
 *
 * The roots are not polished one by one afterwards. Deflation makes them the exact roots of one nearby polynomial,
 * so the errors within a cluster cancel in any response built from them; separate polishing would undo that.
 */
export class RootFinder {
  /** A complex pair stands side by side, the upper root first. */
  readonly re: Float64Array
  readonly im: Float64Array
  count = 0

  private readonly rest: Float64Array
  private readonly quotient: Float64Array
  /** p, p' and p''/2 at the last point, and a bound on the rounding error of p. */
  private readonly at = { pRe: 0.5, pIm: 0.5, dRe: 0.5, dIm: 0.5, hRe: 0.5, hIm: 0.5, noise: 0.5 }
  private readonly root: Complex = { re: 0.5, im: 0.5 }

  constructor(maxDegree: number) {
    this.re = new Float64Array(maxDegree)
    this.im = new Float64Array(maxDegree)
    this.rest = new Float64Array(maxDegree + 1)
    this.quotient = new Float64Array(maxDegree + 1)
  }

  solve(p: Polynomial): this {
    const { rest, root } = this
    this.count = 0
    while (this.count < p.degree && p.coefficients[this.count] === 0) this.add(0, 0)
    let degree = p.degree - this.count
    for (let k = 0; k <= degree; k++) rest[k] = p.coefficients[k + this.count]

    while (degree > 2) {
      this.findSmallRoot(degree)
      if (root.im === 0 || this.isRealRoot(degree, root.re)) {
        this.add(root.re, 0)
        this.divideByLinear(degree--, root.re)
      } else {
        this.addPair(root.re, Math.abs(root.im))
        this.divideByQuadratic(degree, -2 * root.re, root.re * root.re + root.im * root.im)
        degree -= 2
      }
    }
    if (degree === 2) this.addQuadraticRoots(rest[1] / rest[2], rest[0] / rest[2])
    else if (degree === 1) this.add(-rest[0] / rest[1], 0)
    return this
  }

  toArray(): Complex[] {
    return Array.from({ length: this.count }, (_, i) => ({ re: this.re[i], im: this.im[i] }))
  }

  private add(re: number, im: number): void {
    this.re[this.count] = re
    this.im[this.count++] = im
  }

  private addPair(re: number, im: number): void {
    this.add(re, im)
    this.add(re, -im)
  }

  private addQuadraticRoots(b: number, c: number): void {
    const discriminant = (b * b) / 4 - c
    if (discriminant < 0) return this.addPair(-b / 2, Math.sqrt(-discriminant))
    const large = -b / 2 - (b < 0 ? -1 : 1) * Math.sqrt(discriminant)
    this.add(large === 0 ? 0 : c / large, 0)
    this.add(large, 0)
  }

  /** Returns |p|, and leaves the rest in `at`. */
  private evaluate(degree: number, x: number, y: number): number {
    const { rest, at } = this
    const radius = Math.sqrt(x * x + y * y)
    let pRe = rest[degree]
    let pIm = 0
    let dRe = 0
    let dIm = 0
    let hRe = 0
    let hIm = 0
    let noise = Math.abs(pRe)
    for (let k = degree - 1; k >= 0; k--) {
      let next = hRe * x - hIm * y + dRe
      hIm = hRe * y + hIm * x + dIm
      hRe = next
      next = dRe * x - dIm * y + pRe
      dIm = dRe * y + dIm * x + pIm
      dRe = next
      next = pRe * x - pIm * y + rest[k]
      pIm = pRe * y + pIm * x
      pRe = next
      noise = noise * radius + Math.abs(pRe) + Math.abs(pIm)
    }
    at.pRe = pRe
    at.pIm = pIm
    at.dRe = dRe
    at.dIm = dIm
    at.hRe = hRe
    at.hIm = hIm
    at.noise = 2 * Number.EPSILON * noise
    return modulus(pRe, pIm)
  }

  private isRealRoot(degree: number, x: number): boolean {
    return this.evaluate(degree, x, 0) <= 2 * this.at.noise
  }

  /** Starts at the origin, so small roots tend to come first, and takes only steps that lower |p|. */
  private findSmallRoot(degree: number): void {
    const { at, root } = this
    let x = 0
    let y = 0
    let size = this.evaluate(degree, 0, 0)
    for (let iteration = 0; iteration < 200 && size > at.noise; iteration++) {
      // With g = p'/p and h = p''/p, the step is -n / (g ± sqrt((n - 1)((n - 1) g² - n h))).
      const unitRe = at.pRe / size
      const unitIm = at.pIm / size
      const gRe = (at.dRe * unitRe + at.dIm * unitIm) / size
      const gIm = (at.dIm * unitRe - at.dRe * unitIm) / size
      const hRe = (2 * (at.hRe * unitRe + at.hIm * unitIm)) / size
      const hIm = (2 * (at.hIm * unitRe - at.hRe * unitIm)) / size
      const radicandRe = (degree - 1) * ((degree - 1) * (gRe * gRe - gIm * gIm) - degree * hRe)
      const radicandIm = (degree - 1) * ((degree - 1) * 2 * gRe * gIm - degree * hIm)
      const major = Math.sqrt((modulus(radicandRe, radicandIm) + Math.abs(radicandRe)) / 2)
      const minor = major === 0 ? 0 : radicandIm / (2 * major)
      const sqrtRe = radicandRe >= 0 ? major : minor
      const sqrtIm = radicandRe >= 0 ? minor : major
      const side = gRe * sqrtRe + gIm * sqrtIm >= 0 ? 1 : -1
      const divisorRe = gRe + side * sqrtRe
      const divisorIm = gIm + side * sqrtIm
      const factor = -degree / (divisorRe * divisorRe + divisorIm * divisorIm)
      let dx = factor * divisorRe
      let dy = -factor * divisorIm

      let nextSize = this.evaluate(degree, x + dx, y + dy)
      if (!(nextSize < size)) {
        if (Math.abs(dx) + Math.abs(dy) <= 4 * Number.EPSILON * (Math.abs(x) + Math.abs(y))) break
        // Some root lies within `reach`. Turning as it shrinks gets the step off a plateau or a saddle.
        const reach = (size / Math.abs(this.rest[degree])) ** (1 / degree)
        const angle = Number.isFinite(factor) ? Math.atan2(dy, dx) : 1
        let length = Number.isFinite(factor) ? Math.min(modulus(dx, dy) / 2, reach) : reach
        for (let attempt = 0; attempt < 400 && !(nextSize < size); attempt++) {
          const turned = angle + 2.4 * (attempt % 8)
          dx = length * Math.cos(turned)
          dy = length * Math.sin(turned)
          nextSize = this.evaluate(degree, x + dx, y + dy)
          if (attempt % 8 === 7) length /= 2
        }
        if (!(nextSize < size)) break
      }
      x += dx
      y += dy
      size = nextSize
    }
    root.re = x
    root.im = y
  }

  /** The power whose term is largest at this radius. Dividing towards it from both ends is stable for any root. */
  private dominantPower(degree: number, radius: number): number {
    let dominant = degree
    let largest = Math.abs(this.rest[degree])
    for (let k = degree - 1; k >= 0; k--) {
      largest *= radius
      if (Math.abs(this.rest[k]) > largest) {
        largest = Math.abs(this.rest[k])
        dominant = k
      }
    }
    return dominant
  }

  private divideByLinear(degree: number, root: number): void {
    const { rest, quotient } = this
    const split = root === 0 ? 0 : Math.min(this.dominantPower(degree, Math.abs(root)), degree - 1)
    for (let k = degree - 1, above = 0; k >= split; k--) quotient[k] = above = rest[k + 1] + root * above
    for (let k = 0, below = 0; k < split; k++) quotient[k] = below = (below - rest[k]) / root
    for (let k = 0; k < degree; k++) rest[k] = quotient[k]
  }

  /** By s² + b s + c. */
  private divideByQuadratic(degree: number, b: number, c: number): void {
    const { rest, quotient } = this
    const split = Math.max(0, Math.min(this.dominantPower(degree, Math.sqrt(c)) - 1, degree - 2))
    for (let k = degree - 2, near = 0, far = 0; k >= split; k--) {
      quotient[k] = rest[k + 2] - b * near - c * far
      far = near
      near = quotient[k]
    }
    for (let k = 0, near = 0, far = 0; k < split; k++) {
      quotient[k] = (rest[k] - b * near - far) / c
      far = near
      near = quotient[k]
    }
    for (let k = 0; k <= degree - 2; k++) rest[k] = quotient[k]
  }
}

/** Math.hypot is slow, so it is kept for squares that leave the range of a double. */
export function modulus(re: number, im: number): number {
  const square = re * re + im * im
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(re, im)
}

/** The roots of a polynomial given in falling powers. */
export function rootsOf(falling: readonly number[]): Complex[] {
  return mergeMultipleRoots(new RootFinder(falling.length).solve(Polynomial.fromFalling(falling)).toArray())
}
