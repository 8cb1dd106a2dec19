import type { Direction } from '../step-shape'
import { SLOTS, type Enclosure } from './enclosure'
import type { Transient } from './transient'

const TOLERANCE = 1e-11

/** The supremum of offset + transient over t ≥ 0, by branch and bound. At the work limit, an upper bound. */
export class PeakSearch {
  private offset = 0.5
  private direction: Direction = 0
  private best = 0.5
  private tolerance = 0.5

  constructor(private readonly enclosure: Enclosure) {}

  /** Peaks below `floor` are of no interest: the result is at least that. */
  supremum(transient: Transient, offset: number, direction: Direction, floor: number): number {
    const { enclosure } = this
    const { values, envelopes } = enclosure
    this.offset = offset
    this.direction = direction
    this.best = Math.max(floor, this.height(0, 0))
    enclosure.begin(transient)

    // Doubling times give a first best value, and end where the envelope rules out a better one.
    let last = 0
    for (let time = 0; ; time = last++ === 0 ? transient.shortestTime : 2 * time) {
      enclosure.sample(last, time)
      this.best = Math.max(this.best, this.height(values[last], values[last]))
      this.tolerance = TOLERANCE * Math.max(Math.abs(this.best), Math.abs(offset))
      if (this.height(-envelopes[last], envelopes[last]) <= this.best + this.tolerance || last >= SLOTS / 2) break
    }
    for (let slot = 0; slot < last; slot++) this.refine(slot, slot + 1, last + 1)
    return this.best
  }

  /** The most that a transient between `low` and `high` can score. */
  private height(low: number, high: number): number {
    const up = this.offset + high
    const down = -this.offset - low
    return this.direction > 0 ? up : this.direction < 0 ? down : Math.max(up, down)
  }

  private refine(from: number, to: number, free: number): void {
    const { enclosure } = this
    const { cubic, values } = enclosure
    enclosure.enclose(from, to)
    const estimate = this.height(cubic.min, cubic.max)
    const bound = estimate + enclosure.slack
    if (!(bound > this.best + this.tolerance)) return
    if (enclosure.slack <= this.tolerance) {
      this.best = Math.max(this.best, estimate)
    } else if (enclosure.exhausted || !enclosure.bisect(from, to, free)) {
      this.best = bound
    } else {
      this.best = Math.max(this.best, this.height(values[free], values[free]))
      // The more promising half goes first, so that it prunes the other.
      const leftFirst = this.peakPosition() <= 0.5
      this.refine(leftFirst ? from : free, leftFirst ? free : to, free + 1)
      this.refine(leftFirst ? free : from, leftFirst ? to : free, free + 1)
    }
  }

  private peakPosition(): number {
    const { knots, values, knotCount } = this.enclosure.cubic
    let highest = 0
    for (let k = 1; k < knotCount; k++) {
      if (this.height(values[k], values[k]) > this.height(values[highest], values[highest])) highest = k
    }
    return knots[highest]
  }
}
