import type { Enclosure } from './enclosure'
import type { Transient } from './transient'

const TOLERANCE = 1e-11
const NONE = -1

/** The first or last time at which a transient is outside a corridor, by bisection of what its bounds leave open. */
export class CrossingSearch {
  private low = 0.5
  private high = 0.5
  private backwards = false
  private tolerance = 0.5

  constructor(private readonly enclosure: Enclosure) {}

  /** The last time at which the magnitude exceeds `band`; at least `floor`. At the work limit, an upper bound. */
  lastOutside(transient: Transient, band: number, floor: number): number {
    this.backwards = true
    return Math.max(floor, this.search(transient, -band, band, band, floor))
  }

  /** The first time at which the transient has come from the side of `level` up to it; 0 if it starts beyond. */
  firstReaching(transient: Transient, level: number): number {
    this.backwards = false
    return this.search(transient, level > 0 ? level : -Infinity, level > 0 ? Infinity : level, Math.abs(level), 0)
  }

  private search(transient: Transient, low: number, high: number, scale: number, start: number): number {
    const { enclosure } = this
    this.low = low
    this.high = high
    this.tolerance = TOLERANCE * scale
    enclosure.begin(transient)
    const end = transient.timeBelow(0.99 * scale)
    if (end < start) return NONE
    enclosure.sample(0, start)
    if (!this.backwards && this.isOutside(enclosure.values[0])) return 0
    enclosure.sample(1, end)
    return this.searchBetween(0, 1, 2)
  }

  private isOutside(value: number): boolean {
    return value < this.low || value > this.high
  }

  private searchBetween(from: number, to: number, free: number): number {
    const { enclosure, backwards } = this
    enclosure.enclose(from, to)
    const { cubic, slack } = enclosure
    if (cubic.min - slack >= this.low && cubic.max + slack <= this.high) return NONE
    if (slack <= this.tolerance) return this.searchCubic(from, to)
    if (enclosure.exhausted || !enclosure.bisect(from, to, free)) return enclosure.times[to]
    const found = this.searchBetween(backwards ? free : from, backwards ? to : free, free + 1)
    return found === NONE ? this.searchBetween(backwards ? from : free, backwards ? free : to, free + 1) : found
  }

  private searchCubic(from: number, to: number): number {
    const { enclosure, backwards } = this
    const { cubic } = enclosure
    for (let step = 0; step < cubic.knotCount; step++) {
      const knot = backwards ? cubic.knotCount - 1 - step : step
      const value = cubic.values[knot]
      if (!this.isOutside(value)) continue
      const level = value > this.high ? this.high : this.low
      return enclosure.timeAt(from, to, step === 0 ? cubic.knots[knot] : cubic.crossing(backwards ? knot : knot - 1, level))
    }
    return NONE
  }
}
