import { findZero } from '../../numeric/brent'
import type { Complex } from '../../numeric/roots'
import { CircleSample, type PulseLoop } from './circle-sample'
import { isOutside, phaseAt, rootInS, type PulseTransfer } from './pulse-transfer'

export const TURN = 2 * Math.PI
/** The grid has this many points a decade among the roots, and one below them, where the gain follows a power law. */
const PER_DECADE = 10
/** The gain's slope vanishes at half the sampling rate, so its sign there is only rounding. */
const LAST_SLOPE = 0.999 * Math.PI
/** The grid's angles, falling. They are the same for every controller, so the plant is evaluated only once at each. */
const RUNGS: readonly number[] = Array.from({ length: 110 * PER_DECADE }, (_, i) =>
  i === 0 ? Math.PI : i === 1 ? LAST_SLOPE : Math.PI * 10 ** ((1.5 - i) / PER_DECADE),
)
/** With this gain, or its inverse, the sensitivities are as good as at their values for zero frequency. */
const FAR_FROM_CROSSOVER = 1e4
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
  private plantAtRungs: (CircleSample | undefined)[] = []
  private readonly probe = new CircleSample()
  private readonly slopeAt = (angle: number): number => this.probe.set(this.loop, angle).gainSlope
  private readonly logGainAt = (angle: number): number => Math.log(this.probe.set(this.loop, angle).gain)

  /** `open` is `loop` as one transfer. */
  set(loop: PulseLoop, open: PulseTransfer): void {
    if (loop.plant !== this.loop?.plant || open.lag !== this.open.lag) this.plantAtRungs = RUNGS.map(() => undefined)
    this.loop = loop
    this.open = open
    this.used = this.grid.length = this.crossovers.length = 0
    this.integrators = countAtOne(open.poles) - countAtOne(open.zeros)
    const smallest = smallestRoot(open)
    const crowded = crowdedAngles(open)
    let rung = this.lowestRung(smallest)
    let before = this.sampleRung(rung)
    this.grid.push(before)
    while (rung > 0) {
      const next = rung - (RUNGS[rung] < smallest / 50 ? PER_DECADE : 1)
      const between = crowded.length > 0 && crowded[crowded.length - 1] < RUNGS[next] ? crowded.pop()! : undefined
      if (between !== undefined && !(between > before.angle)) continue
      const point = between === undefined ? this.sampleRung((rung = next)) : this.sample(between)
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

  private sampleRung(rung: number): CircleSample {
    const plant = (this.plantAtRungs[rung] ??= new CircleSample().setPlant(this.loop, RUNGS[rung]))
    return (this.pool[this.used++] ??= new CircleSample()).setWithController(this.loop, plant)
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

  /** Far below the roots, and far below any crossover that the integrators make. */
  private lowestRung(smallest: number): number {
    const last = RUNGS.length - 1
    const least = Math.abs(this.integrators) * Math.log(FAR_FROM_CROSSOVER)
    let rung = Math.min(last, Math.ceil(PER_DECADE * Math.log10(Math.PI / (1e-5 * smallest))))
    while (rung + PER_DECADE <= last && this.integrators * Math.log(this.sampleRung(rung).gain) < least) rung += PER_DECADE
    return rung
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

function smallestRoot({ zeros, poles, lag }: PulseTransfer): number {
  let smallest = 1 / Math.max(1, lag)
  for (const { re, im } of zeros.concat(poles)) {
    const size = Math.sqrt(re * re + im * im)
    if (size > 0 && size < smallest) smallest = size
  }
  return smallest
}

/** Beside each root near the circle, falling. */
function crowdedAngles({ zeros, poles }: PulseTransfer): number[] {
  const angles: number[] = []
  for (const root of zeros.concat(poles)) {
    if (root.im < 0 || (root.im === 0 && root.re > -1)) continue
    const { re, im: angle } = rootInS(root)
    for (let offset = Math.max(Math.abs(re), 1e-13 * angle) / 3; offset < 0.3 * angle; offset *= root.im === 0 ? 4 : 2)
      angles.push(angle - offset, angle + offset)
  }
  return angles.sort((a, b) => b - a)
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
