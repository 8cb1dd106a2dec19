import { findZero } from '../../numeric/brent'
import type { Complex } from '../../numeric/roots'
import { CircleSample, type PulseLoop } from './circle-sample'
import { isOutside, phaseAt, rootInS, type PulseTransfer } from './pulse-transfer'

export const TURN = 2 * Math.PI
/** Ten points a decade among the roots; far fewer below them, where the gain follows a power law. */
const AMONG_ROOTS = 10 ** 0.1
const BELOW_ROOTS = 10
/** The gain's slope vanishes at half the sampling rate, so its sign there is only rounding. */
const LAST_SLOPE = 0.999 * Math.PI
/** A loop that passes this close to -1 is on the boundary, and is not called stable. */
const BOUNDARY = 1e-9

/** The gain of a sampled open loop L up to half the sampling rate, and what it says of stability. It is reused. */
export class CircleSweep {
  /** The gain is monotonic from each point to the next, and stays on one side of 1. */
  readonly grid: CircleSample[] = []
  readonly crossovers: CircleSample[] = []
  integrators = 0
  loop!: PulseLoop
  open!: PulseTransfer

  private readonly pool: CircleSample[] = []
  private used = 0
  private readonly probe = new CircleSample()
  private readonly slopeAt = (angle: number): number => this.probe.set(this.loop, angle).gainSlope
  private readonly logGainAt = (angle: number): number => Math.log(this.probe.set(this.loop, angle).gain)

  /** `open` is `loop` as one transfer. */
  set(loop: PulseLoop, open: PulseTransfer): void {
    this.loop = loop
    this.open = open
    this.used = this.grid.length = this.crossovers.length = 0
    this.integrators = countAtOne(open.poles) - countAtOne(open.zeros)
    const angles = this.angles()
    let before = this.sample(angles[0])
    this.grid.push(before)
    for (let i = 1; i < angles.length; i++) {
      if (angles[i] === before.angle) continue
      const point = this.sample(angles[i])
      if (before.gainSlope > 0 !== point.gainSlope > 0 && point.angle <= LAST_SLOPE)
        this.extendTo(this.sample(findZero(this.slopeAt, before.angle, point.angle, before.gainSlope, point.gainSlope)))
      this.extendTo(point)
      before = point
    }
  }

  /** Nyquist's criterion. L can circle -1 only while its gain is above 1, so the phases at the crossovers decide. */
  get stable(): boolean {
    const { grid, crossovers, open } = this
    let above = grid[0].gain > 1
    let encirclements = above ? -Math.round(phaseAt(open, 0) / Math.PI) : 0
    for (const point of crossovers) {
      if (isOnBoundary(point)) return false
      encirclements += (above ? 2 : -2) * Math.round(phaseAt(open, point.angle) / TURN)
      above = !above
    }
    if (above) encirclements += Math.round(phaseAt(open, Math.PI) / Math.PI)
    for (const pole of open.poles) if (isOutside(pole)) encirclements--
    return encirclements === 0 && !isOnBoundary(grid[grid.length - 1]) && !this.hidesUndampedPole()
  }

  /** An angle beyond which the gain stays below `level`. */
  reachOf(level: number): number {
    const { grid } = this
    return grid[Math.min(grid.length - 1, grid.findLastIndex(({ gain }) => gain >= level) + 1)].angle
  }

  private sample(angle: number): CircleSample {
    return (this.pool[this.used++] ??= new CircleSample()).set(this.loop, angle)
  }

  private extendTo(point: CircleSample): void {
    // The slope also changes sign at a root on the circle, where L has no value.
    if (!(point.gain < Infinity)) return
    const last = this.grid[this.grid.length - 1]
    if (last.gain > 1 !== point.gain > 1) {
      const crossover = this.sample(findZero(this.logGainAt, last.angle, point.angle, Math.log(last.gain), Math.log(point.gain)))
      this.crossovers.push(crossover)
      this.grid.push(crossover)
    }
    this.grid.push(point)
  }

  /** Even on a log scale, and crowded beside each root near the circle. */
  private angles(): number[] {
    const { zeros, poles, lag } = this.open
    const crowded: number[] = []
    let smallest = 1 / Math.max(1, lag)
    for (const root of zeros.concat(poles)) {
      const size = Math.sqrt(root.re * root.re + root.im * root.im)
      if (size > 0 && size < smallest) smallest = size
      if (root.im < 0 || (root.im === 0 && root.re > -1)) continue
      const { re, im: angle } = rootInS(root)
      for (let offset = Math.max(Math.abs(re), 1e-13 * angle) / 3; offset < 0.3 * angle; offset *= root.im === 0 ? 4 : 2)
        crowded.push(angle - offset, angle + offset)
    }
    let low = 1e-5 * smallest
    while (low > 1e-100 && this.integrators * this.logGainAt(low) < 0) low /= 10
    const angles: number[] = []
    for (let angle = low; angle < 0.95 * Math.PI; angle *= angle < smallest / 50 ? BELOW_ROOTS : AMONG_ROOTS) angles.push(angle)
    angles.push(LAST_SLOPE, Math.PI)
    for (const angle of crowded) {
      if (!(angle > low && angle < Math.PI)) continue
      let i = angles.length
      for (; angles[i - 1] > angle; i--) angles[i] = angles[i - 1]
      angles[i] = angle
    }
    return angles
  }

  /** Feedback cannot move a pole on the circle that a zero cancels. */
  private hidesUndampedPole(): boolean {
    return this.open.poles.some(({ re, im }) => {
      const tolerance = BOUNDARY * Math.sqrt(re * re + im * im)
      const undamped = Math.abs(2 * re + re * re + im * im) <= tolerance
      return undamped && this.open.zeros.some((zero) => Math.abs(zero.re - re) + Math.abs(zero.im - im) <= tolerance)
    })
  }
}

function countAtOne(roots: Complex[]): number {
  let count = 0
  for (const { re, im } of roots) if (re === 0 && im === 0) count++
  return count
}

/** The bound shrinks with the angle: two integrators and a tiny gain pass close to -1 at a tiny angle, and may be stable. */
function isOnBoundary({ re, im, angle }: CircleSample): boolean {
  return Math.abs(1 + re) + Math.abs(im) < BOUNDARY * Math.max(angle, 1e-3)
}
