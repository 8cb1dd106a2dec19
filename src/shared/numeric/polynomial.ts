/** A sum this small beside its terms is rounding noise, and counts as an exact zero. */
const CANCELLED = 4 * Number.EPSILON

/** A real polynomial in rising powers. Operations overwrite `this`, so hot paths allocate nothing. */
export class Polynomial {
  readonly coefficients: Float64Array
  /** -1 for the zero polynomial. */
  degree = -1
  /** The result of the last `evaluateOnAxis`. */
  readonly value = { re: 0.5, im: 0.5 }

  constructor(maxDegree: number) {
    this.coefficients = new Float64Array(maxDegree + 1)
  }

  static fromFalling(falling: readonly number[]): Polynomial {
    const polynomial = new Polynomial(falling.length - 1)
    polynomial.coefficients.set(falling.toReversed())
    return polynomial.trim(falling.length - 1)
  }

  toFalling(): number[] {
    return Array.from(this.coefficients.subarray(0, this.degree + 1)).toReversed()
  }

  get leading(): number {
    return this.degree < 0 ? 0 : this.coefficients[this.degree]
  }

  at(power: number): number {
    return power > this.degree ? 0 : this.coefficients[power]
  }

  /** Sets the degree to that of the last non-zero coefficient up to `degree`. */
  trim(degree: number): this {
    while (degree >= 0 && this.coefficients[degree] === 0) degree--
    this.degree = degree
    return this
  }

  setCubic(c0: number, c1: number, c2: number, c3: number): this {
    const c = this.coefficients
    c[0] = c0
    c[1] = c1
    c[2] = c2
    c[3] = c3
    return this.trim(3)
  }

  /** p(factor · x) */
  setStretched(p: Polynomial, factor: number): this {
    for (let k = 0, power = 1; k <= p.degree; k++, power *= factor) this.coefficients[k] = p.coefficients[k] * power
    return this.trim(p.degree)
  }

  /** Multiplies by c0 + c1 x + c2 x². */
  multiplyBy(c0: number, c1: number, c2: number): this {
    const degree = this.degree + (c2 !== 0 ? 2 : c1 !== 0 ? 1 : 0)
    for (let k = degree; k >= 0; k--)
      this.coefficients[k] = c0 * this.at(k) + (k > 0 ? c1 * this.at(k - 1) : 0) + (k > 1 ? c2 * this.at(k - 2) : 0)
    return this.trim(degree)
  }

  /** Neither factor may be `this`. */
  setProduct(a: Polynomial, b: Polynomial): this {
    if (a.degree < 0 || b.degree < 0) return this.trim(-1)
    const degree = a.degree + b.degree
    for (let k = 0; k <= degree; k++) {
      let sum = 0
      const last = Math.min(k, a.degree)
      for (let i = Math.max(0, k - b.degree); i <= last; i++) sum += a.coefficients[i] * b.coefficients[k - i]
      this.coefficients[k] = sum
    }
    return this.trim(degree)
  }

  /** a + factor · b */
  setSum(a: Polynomial, b: Polynomial, factor = 1): this {
    const degree = Math.max(a.degree, b.degree)
    for (let k = 0; k <= degree; k++) {
      const left = a.at(k)
      const sum = left + factor * b.at(k)
      this.coefficients[k] = Math.abs(sum) <= CANCELLED * Math.abs(left) ? 0 : sum
    }
    return this.trim(degree)
  }

  /** Re(a(jω) b(-jω)), or with `part` 1 its imaginary part over ω, as a polynomial in ω². */
  setAxisProduct(a: Polynomial, b: Polynomial, part: 0 | 1): this {
    if (a.degree < 0 || b.degree < 0) return this.trim(-1)
    const degree = (a.degree + b.degree - part) >> 1
    for (let k = 0; k <= degree; k++) {
      const power = 2 * k + part
      const last = Math.min(power, b.degree)
      let sum = 0
      let size = 0
      for (let i = Math.max(0, power - a.degree); i <= last; i++) {
        const term = a.coefficients[power - i] * b.coefficients[i]
        sum += (i + k) & 1 ? -term : term
        size += Math.abs(term)
      }
      this.coefficients[k] = Math.abs(sum) <= CANCELLED * size ? 0 : sum
    }
    return this.trim(degree)
  }

  /** p(x) / max(1, x)^degree for x ≥ 0: the sign and the zeros of p, without overflow. */
  scaledValue(x: number): number {
    const c = this.coefficients
    let sum = 0
    if (x <= 1) {
      for (let k = this.degree; k >= 0; k--) sum = sum * x + c[k]
    } else {
      const inverse = 1 / x
      for (let k = 0; k <= this.degree; k++) sum = sum * inverse + c[k]
    }
    return sum
  }

  /** Puts p(jω) into `value`, up to a factor that depends on ω and `order` ≥ degree alone and cancels in ratios. */
  evaluateOnAxis(omega: number, order: number): void {
    const c = this.coefficients
    let re = 0
    let im = 0
    if (omega <= 1) {
      for (let k = this.degree; k >= 0; k--) {
        const next = c[k] - im * omega
        im = re * omega
        re = next
      }
    } else {
      const inverse = 1 / omega
      for (let k = 0; k <= order; k++) {
        const next = this.at(k) + im * inverse
        im = -re * inverse
        re = next
      }
    }
    this.value.re = re
    this.value.im = im
  }
}
