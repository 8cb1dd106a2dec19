import { leftValue, meanSquare, rightValue, spread } from '../../numeric/legendre'
import { LocalPolynomial } from '../../numeric/local-polynomial'
import type { Complex } from '../../numeric/roots'
import type { Direction } from '../step-shape'
import type { Simulation } from './simulation'

/** Once this share of every state's peak remains, the transient is over. */
const OVER = 1e-7
/** A threshold is out of reach once the remaining transient would have to grow by this factor to get there. */
const REGROWTH = 300

/** A piece that can add only this share to an integral by changing its sign is not searched for zeros. */
const NEGLIGIBLE = 1e-8

export type Integral = 'absolute' | 'timeWeighted' | 'squared'

/**
 * Reads figures from a simulated transient, with time in delays. Each stops at a piece that it chooses itself, so no
 * figure depends on which were asked for before. At the work limit the last stretch is continued by the rightmost pole.
 */
export class TransientFigures {
  /** Set when a figure reaches the work limit; the caller clears it. */
  exhausted = false

  private readonly polynomial = new LocalPolynomial()
  /** Of the scan in progress: a bound on the magnitude so far. */
  private largest = 0.5
  /** Set by `repeatLastStretch`. */
  private readonly stretch = { first: 0, length: 0.5, decay: 0.5 }

  /** `rightmostPole` is in units of 1/delay. */
  constructor(private readonly rightmostPole: () => Complex) {}

  valueAt(simulation: Simulation, time: number): number {
    const { pieces } = simulation
    let exhausted = false
    while (pieces.end <= time && !exhausted && !(pieces.count > 0 && pieces.note(pieces.count - 1) < OVER / 1000)) {
      exhausted = !simulation.reach(pieces.count)
    }
    let factor = 1
    if (pieces.end <= time) {
      if (!exhausted || pieces.count === 0) return 0
      const { length, decay } = this.repeatLastStretch(simulation)
      const repeats = Math.floor((time - pieces.end) / length) + 1
      time -= repeats * length
      factor = Math.exp(-decay * repeats * length)
    }
    const piece = pieces.find(time)
    const x = (2 * (time - pieces.start(piece))) / pieces.width(piece) - 1
    return factor * this.polynomial.set(pieces.data, pieces.offset(piece)).valueAt(Math.max(-1, Math.min(1, x)))
  }

  /** The last time at which the magnitude exceeds `band`; -1 if it never does. */
  lastOutside(simulation: Simulation, band: number): number {
    const { pieces } = simulation
    let count = 0
    while (this.goesOn(simulation, count, band)) count++
    if (this.exhausted && count > 0) {
      const { first, decay } = this.repeatLastStretch(simulation)
      let latest = 0
      for (let piece = first; piece < count; piece++) {
        const height = Math.max(this.highest(simulation, piece, 1), this.highest(simulation, piece, -1))
        latest = Math.max(latest, pieces.timeAt(piece, 0) + Math.log(height / band) / decay)
      }
      if (latest > pieces.end) return latest
    }
    for (let piece = count - 1; piece >= 0; piece--) {
      const at = pieces.offset(piece)
      if (Math.abs(pieces.data[at]) + spread(pieces.data, at) <= band) continue
      const polynomial = this.polynomial.set(pieces.data, at)
      if (Math.abs(polynomial.valueAt(1)) > band) return pieces.timeAt(piece, 1)
      let last = -Infinity
      for (let side = -1; side <= 1; side += 2) {
        const crossings = polynomial.findCrossings(side * band)
        if (crossings > 0) last = Math.max(last, polynomial.points[crossings - 1])
      }
      if (last >= -1) return pieces.timeAt(piece, last)
    }
    return -1
  }

  /** The first time at which the transient has come from the side of `level` up to it. */
  firstReaching(simulation: Simulation, level: number): number {
    const { pieces } = simulation
    const side = Math.sign(level)
    for (let piece = 0; simulation.reach(piece); piece++) {
      const at = pieces.offset(piece)
      if (side * (pieces.data[at] - level) > spread(pieces.data, at)) continue
      const polynomial = this.polynomial.set(pieces.data, at)
      if (side * (polynomial.valueAt(-1) - level) <= 0) return pieces.start(piece)
      if (polynomial.findCrossings(level) > 0) return pieces.timeAt(piece, polynomial.points[0])
    }
    this.exhausted = true
    const { decay } = this.repeatLastStretch(simulation)
    return pieces.end + Math.log(rightValue(pieces.data, pieces.offset(pieces.count - 1)) / level) / decay
  }

  /** The supremum of offset + transient; at least `floor`. */
  supremum(simulation: Simulation, offset: number, direction: Direction, floor: number): number {
    const { pieces } = simulation
    const atRest = direction === 0 ? Math.abs(offset) : direction * offset
    let best = Math.max(floor, atRest)
    for (let piece = 0; this.goesOn(simulation, piece, best - atRest); piece++) {
      const at = pieces.offset(piece)
      const reach = spread(pieces.data, at)
      for (let side = -1; side <= 1; side += 2) {
        if (side === -direction || side * (offset + pieces.data[at]) + reach <= best) continue
        best = Math.max(best, side * offset + this.highest(simulation, piece, side))
      }
    }
    return best
  }

  /** `lead` is added to the time in the weight of a time-weighted integral. */
  integral(simulation: Simulation, kind: Integral, lead: number): number {
    let sum = 0
    let count = 0
    while (this.lasts(simulation, count, kind === 'timeWeighted' ? OVER / 10 : OVER))
      sum += this.pieceIntegral(simulation, count++, kind, lead, NEGLIGIBLE * sum)
    if (!this.exhausted || count === 0) return sum

    const { first, decay } = this.repeatLastStretch(simulation)
    const length = simulation.pieces.end - simulation.pieces.start(first)
    const repeats = 1 / Math.expm1((kind === 'squared' ? 2 : 1) * decay * length)
    // Weighted by their sizes, the repeats come this much later on average.
    const later = lead + length * (1 + repeats)
    for (let piece = first; piece < count; piece++) sum += repeats * this.pieceIntegral(simulation, piece, kind, later, 0)
    return sum
  }

  /** Whether more than the share `over` of the transient remains when this piece begins. */
  private lasts(simulation: Simulation, piece: number, over: number): boolean {
    if (piece > 0 && simulation.pieces.note(piece - 1) < over) return false
    if (simulation.reach(piece)) return true
    this.exhausted = true
    return false
  }

  /** Whether a scan from piece 0 must go on to this piece, if only magnitudes above `threshold` matter to it. */
  private goesOn(simulation: Simulation, piece: number, threshold: number): boolean {
    const { pieces } = simulation
    if (piece === 0) {
      this.largest = 0
      return this.lasts(simulation, 0, 0)
    }
    const at = pieces.offset(piece - 1)
    this.largest = Math.max(this.largest, Math.abs(pieces.data[at]) + spread(pieces.data, at))
    const share = threshold > 0 ? Math.min(1, threshold / this.largest) : 0
    return this.lasts(simulation, piece, share > 0 ? Math.max(share / REGROWTH, OVER / 1e5) : OVER)
  }

  /** The largest value of side · transient on a piece. */
  private highest({ pieces }: Simulation, piece: number, side: number): number {
    const at = pieces.offset(piece)
    const polynomial = this.polynomial.set(pieces.data, at)
    let best = Math.max(side * leftValue(pieces.data, at), side * rightValue(pieces.data, at))
    for (let i = polynomial.findTurns() - 1; i >= 0; i--) best = Math.max(best, side * polynomial.valueAt(polynomial.points[i]))
    return best
  }

  private pieceIntegral({ pieces }: Simulation, piece: number, kind: Integral, lead: number, negligible: number): number {
    const { data } = pieces
    const at = pieces.offset(piece)
    const half = pieces.width(piece) / 2
    if (kind === 'squared') return 2 * half * meanSquare(data, at)
    const centre = lead + pieces.start(piece) + half
    const beyondZero = spread(data, at) - Math.abs(data[at])
    if (beyondZero * half * (kind === 'absolute' ? 1 : centre) <= negligible) {
      return 2 * half * Math.abs(kind === 'absolute' ? data[at] : centre * data[at] + (half * data[at + 1]) / 3)
    }
    const polynomial = this.polynomial.set(data, at)
    const zeros = polynomial.findCrossings(0)
    let sum = 0
    for (let i = -1, before = 0; i <= zeros; i++) {
      const x = i < 0 ? -1 : i < zeros ? polynomial.points[i] : 1
      const plain = polynomial.integralTo(x, 0)
      const integral = kind === 'absolute' ? plain : centre * plain + half * polynomial.integralTo(x, 1)
      if (i >= 0) sum += Math.abs(integral - before)
      before = integral
    }
    return half * sum
  }

  /** About the last quarter of what was simulated, in whole periods of the rightmost pole, which sets its decay. */
  private repeatLastStretch({ pieces }: Simulation): { first: number; length: number; decay: number } {
    const { stretch } = this
    const { re, im } = this.rightmostPole()
    // The poles of a neutral loop gather at multiples of π, so two delays are a period of them all.
    const period = im > 0 ? (2 * Math.PI) / im : 2
    stretch.length = Math.floor(pieces.end / 4 / period) * period || pieces.end / 4
    stretch.first = pieces.find(pieces.end - stretch.length)
    stretch.decay = Math.max(-re, 1e-100)
    return stretch
  }
}
