/**
 * Maps the real line smoothly onto [0, 1], mirroring at both ends. An optimum on a bound becomes a smooth minimum,
 * so a method that knows no bounds converges to it.
 */
export class Fold {
  private readonly period: number

  /** `margin` is how far inside each bound the map turns from linear to quadratic. */
  constructor(private readonly margin: number) {
    this.period = 2 * (1 + 2 * margin)
  }

  intoBox(value: number): number {
    const { margin, period } = this
    if (value >= margin && value <= 1 - margin) return value
    const phase = Math.abs(value + margin) % period
    const mirrored = Math.min(phase, period - phase) - margin
    if (mirrored < margin) return (mirrored + margin) ** 2 / (4 * margin)
    return mirrored > 1 - margin ? 1 - (1 + margin - mirrored) ** 2 / (4 * margin) : mirrored
  }

  /** The inverse, for a coordinate in [0, 1]. */
  outOfBox(coordinate: number): number {
    const { margin } = this
    if (coordinate < margin) return 2 * Math.sqrt(margin * coordinate) - margin
    return coordinate > 1 - margin ? 1 + margin - 2 * Math.sqrt(margin * (1 - coordinate)) : coordinate
  }

  /** Of all the values that fold onto a coordinate, the nearest to `near`. */
  nearest(coordinate: number, near: number): number {
    const shifted = (value: number): number => value + this.period * Math.round((near - value) / this.period)
    const direct = shifted(this.outOfBox(coordinate))
    const mirrored = shifted(-2 * this.margin - direct)
    return Math.abs(direct - near) <= Math.abs(mirrored - near) ? direct : mirrored
  }
}

export const GENTLE_FOLD = new Fold(0.05)
/** A margin bends any valley that runs into it, and a search then only crawls along a narrow one. A mirror leaves it straight. */
export const MIRROR = new Fold(0)
