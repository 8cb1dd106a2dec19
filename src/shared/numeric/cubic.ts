import { findZero, type ScalarFunction } from './brent'

/** A cubic on [0, 1], given by its values and slopes at the ends, and cut into monotone pieces. */
export class Cubic {
  /** 0, the turning points inside, and 1. */
  readonly knots = new Float64Array(4)
  readonly values = new Float64Array(4)
  knotCount = 2
  min = 0.5
  max = 0.5

  private c0 = 0.5
  private c1 = 0.5
  private c2 = 0.5
  private c3 = 0.5
  private level = 0.5
  private readonly aboveLevel: ScalarFunction = (u) => this.at(u) - this.level

  set(start: number, startSlope: number, end: number, endSlope: number): void {
    this.c0 = start
    this.c1 = startSlope
    const c2 = (this.c2 = 3 * (end - start) - 2 * startSlope - endSlope)
    const c3 = (this.c3 = 2 * (start - end) + startSlope + endSlope)
    this.knotCount = 0
    this.min = this.max = start
    this.addKnot(0, start)
    const discriminant = c2 * c2 - 3 * c3 * startSlope
    if (discriminant > 0) {
      const q = -c2 - (c2 < 0 ? -1 : 1) * Math.sqrt(discriminant)
      const one = q / (3 * c3)
      const other = startSlope / q
      const first = one < other ? one : other
      const second = one < other ? other : one
      if (first > 0 && first < 1) this.addKnot(first, this.at(first))
      if (second > 0 && second < 1) this.addKnot(second, this.at(second))
    }
    this.addKnot(1, end)
  }

  at(u: number): number {
    return this.c0 + u * (this.c1 + u * (this.c2 + u * this.c3))
  }

  /** Where the piece after knot `piece` meets `level`, which lies between the values at its ends. */
  crossing(piece: number, level: number): number {
    const { knots, values } = this
    this.level = level
    return findZero(this.aboveLevel, knots[piece], knots[piece + 1], values[piece] - level, values[piece + 1] - level)
  }

  private addKnot(u: number, value: number): void {
    this.knots[this.knotCount] = u
    this.values[this.knotCount++] = value
    if (value < this.min) this.min = value
    if (value > this.max) this.max = value
  }
}
