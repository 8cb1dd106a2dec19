import { findZero, localMaximum } from '../../numeric/brent'
import type { PulseTransfer } from './held-plant'
import { circlePoint, isOutside, type CirclePoint } from './pulse-response'

const TURN = 2 * Math.PI
const POINTS_PER_DECADE = 24
const POINTS_PER_TURN = 12
/** A loop whose gain margin is this close to 1 is on the boundary, and is not called stable. */
const BOUNDARY = 1e-9
/** Beyond this log of the gain, a phase crossing marks a pole or zero on the circle. */
const EXTREME_LOG_GAIN = 23

const byAngle = (a: CirclePoint, b: CirclePoint): number => a.angle - b.angle

/** A phase of exactly half a turn goes down, as it does in the search for its crossing. */
function nearestTurn(phase: number): number {
  const below = Math.floor(phase / TURN)
  return phase > (below + 0.5) * TURN ? below + 1 : below
}

/** The frequency figures of a sampled open loop L, up to half the sampling rate. The work does not grow with its lag. */
export class SampledMargins {
  readonly crossovers: CirclePoint[]
  /** The gain is monotonic from each point to the next, and stays on one side of 1. */
  private readonly grid: CirclePoint[]
  /** Where L is negative: the first and last such point of each step of the grid, whose gains bound the others'. */
  private readonly phaseCrossings: CirclePoint[]
  /** The phase at z = 1, in whole half turns. */
  private readonly startHalfTurns: number
  private readonly integrators: number

  constructor(private readonly open: PulseTransfer) {
    const atOne = (roots: PulseTransfer['poles']): number => roots.filter(({ re, im }) => re === 0 && im === 0).length
    this.integrators = atOne(open.poles) - atOne(open.zeros)
    this.startHalfTurns = Math.round(this.at(0).phase / Math.PI)
    const coarse = this.angles().map((angle) => this.at(angle))
    const monotonic = [...coarse, ...this.zerosOf(({ slope }) => slope, coarse)].toSorted(byAngle)
    this.crossovers = this.zerosOf(({ logMagnitude }) => logMagnitude, monotonic)
    this.grid = [...monotonic, ...this.crossovers].toSorted(byAngle)
    this.phaseCrossings = this.grid.slice(1).flatMap((point, i) => this.phaseCrossingsBetween(this.grid[i], point))
  }

  /** Nyquist's criterion. L can circle -1 only while its gain is above 1, so the phases at the crossovers decide. */
  get stable(): boolean {
    const { grid, crossovers, open } = this
    let above = grid[0].logMagnitude > 0
    let encirclements = above ? -this.startHalfTurns : 0
    for (const { phase } of crossovers) {
      encirclements += (above ? 2 : -2) * Math.round(phase / TURN)
      above = !above
    }
    if (above) encirclements += Math.round(grid[grid.length - 1].phase / Math.PI)
    const onBoundary = this.criticalFactors().some((factor) => Math.abs(factor - 1) < BOUNDARY)
    return encirclements === open.poles.filter(isOutside).length && !onBoundary && !this.hidesUndampedPole()
  }

  /** The factors on the gain that put a closed-loop pole on the circle, or at least those nearest to 1. */
  criticalFactors(): number[] {
    const nyquist = this.grid[this.grid.length - 1]
    return [
      ...this.phaseCrossings,
      ...(this.integrators === 0 && this.startHalfTurns % 2 !== 0 ? [this.grid[0]] : []),
      ...(Math.cos(nyquist.phase) < 0 ? [nyquist] : []),
    ]
      .filter(({ logMagnitude }) => Math.abs(logMagnitude) < EXTREME_LOG_GAIN)
      .map(({ logMagnitude }) => Math.exp(-logMagnitude))
  }

  /** The peak of |numerator/(1 + L)|, given the log of the numerator's magnitude. */
  peak(logNumerator: (point: CirclePoint) => number): number {
    const gainAt = (point: CirclePoint): number => {
      const size = Math.exp(point.logMagnitude)
      return Math.exp(logNumerator(point)) / Math.hypot(1 + size * Math.cos(point.phase), size * Math.sin(point.phase)) || 0
    }
    const points = [...this.grid, ...this.phaseCrossings, ...this.turnPoints()]
      .toSorted(byAngle)
      .filter(({ angle }, i, all) => i === 0 || angle > all[i - 1].angle * (1 + 1e-12))
    const gains = points.map(gainAt)
    const summits = [...gains.keys()].filter((i) => !(gains[i - 1] > gains[i]) && !(gains[i + 1] > gains[i]))
    const refined = (i: number): number =>
      localMaximum((angle) => gainAt(this.at(angle)), (points[i - 1] ?? points[i]).angle, (points[i + 1] ?? points[i]).angle)
    const highest = summits.toSorted((i, j) => gains[j] - gains[i]).slice(0, 8)
    return Math.max(...highest.flatMap((i) => [gains[i], refined(i)]))
  }

  private at(angle: number): CirclePoint {
    return circlePoint(this.open, angle)
  }

  /** Even on a log scale, and crowded beside each root near the circle. */
  private angles(): number[] {
    const roots = [...this.open.zeros, ...this.open.poles].filter(({ re, im }) => re !== 0 || im !== 0)
    let low = 1e-5 * Math.min(1 / this.open.lag, ...roots.map(({ re, im }) => Math.hypot(re, im)))
    while (low > 1e-100 && this.integrators * this.at(low).logMagnitude < 0) low /= 10
    const count = Math.ceil(POINTS_PER_DECADE * Math.log10(Math.PI / low))
    const even = Array.from({ length: count }, (_, i) => low * (Math.PI / low) ** (i / count))
    const crowded = roots.flatMap(({ re, im }) => {
      const angle = Math.atan2(Math.abs(im), 1 + re)
      const distance = Math.max(Math.abs(Math.log1p(2 * re + re * re + im * im)) / 2, 1e-13 * angle)
      const offsets: number[] = []
      for (let offset = distance / 4; offset < 0.3 * angle; offset *= 1.5) offsets.push(-offset, offset)
      return offsets.map((offset) => angle + offset)
    })
    return [...new Set([...even, ...crowded.filter((angle) => angle > low && angle < Math.PI), Math.PI])].toSorted(
      (a, b) => a - b,
    )
  }

  private zerosOf(valueOf: (point: CirclePoint) => number, points: CirclePoint[]): CirclePoint[] {
    return points.slice(1).flatMap((b, i) => {
      const a = points[i]
      if (valueOf(a) > 0 === valueOf(b) > 0) return []
      const found = this.at(findZero((angle) => valueOf(this.at(angle)), a.angle, b.angle, valueOf(a), valueOf(b)))
      // The slope also changes sign at a root on the circle, where there is no phase.
      return Math.abs(found.logMagnitude) < Infinity ? [found] : []
    })
  }

  private phaseCrossingsBetween(a: CirclePoint, b: CirclePoint): CirclePoint[] {
    // Across a root on the circle the phase jumps, and L crosses nothing.
    if (b.angle - a.angle < 1e-12 * b.angle && Math.abs(b.phase - a.phase) > 0.5) return []
    const [low, high] = [a, b].map(({ phase }) => nearestTurn(phase)).toSorted((x, y) => x - y)
    if (low === high) return []
    return [...new Set([low + 0.5, high - 0.5])].flatMap((turns) => this.zerosOf(({ phase }) => phase - turns * TURN, [a, b]))
  }

  /** Dead time may turn the phase many times within a step of the grid; the highest peak is in the first or last turn. */
  private turnPoints(): CirclePoint[] {
    return this.grid.slice(1).flatMap((b, i) => {
      const a = this.grid[i]
      const parts = Math.ceil((POINTS_PER_TURN * Math.abs(b.phase - a.phase)) / TURN)
      const near = Array.from({ length: Math.min(Math.floor(parts / 2), POINTS_PER_TURN + 2) }, (_, k) => (k + 1) / parts)
      return [...near, ...near.map((share) => 1 - share)].map((share) => this.at(a.angle + share * (b.angle - a.angle)))
    })
  }

  /** Feedback cannot move a pole on the circle that a zero cancels. */
  private hidesUndampedPole(): boolean {
    return this.open.poles.some(({ re, im }) => {
      const tolerance = BOUNDARY * Math.hypot(re, im)
      const undamped = Math.abs(2 * re + re * re + im * im) <= tolerance
      return undamped && this.open.zeros.some((zero) => Math.hypot(zero.re - re, zero.im - im) <= tolerance)
    })
  }
}
