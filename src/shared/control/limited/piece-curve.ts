import { TERMS } from '../../numeric/legendre'
import { LocalPolynomial } from '../../numeric/local-polynomial'
import type { PieceList } from '../delay/piece-list'
import type { TimeCurve } from '../time-curve'

const MAX_POINTS = 1500
/** The gap allowed between the curve and its chords, as a share of its height. */
const CHORD_TOLERANCE = 2e-4
const MAX_CHORDS_PER_PIECE = 64

/** Points for plotting the pieces up to the time `end`, with every turning point. A jump is two points at one time. */
export function pieceCurve(pieces: PieceList, end: number): TimeCurve {
  const count = pieces.count === 0 ? 0 : pieces.find(end) + 1
  const polynomial = new LocalPolynomial()
  let height = Number.MIN_VALUE
  for (let piece = 0; piece < count; piece++) height = Math.max(height, Math.abs(pieces.data[pieces.offset(piece)]))
  const tolerance = CHORD_TOLERANCE * height

  const curve: TimeCurve = []
  for (let piece = 0; piece < count && pieces.start(piece) < end; piece++) {
    const at = pieces.offset(piece)
    const last = Math.min(1, (2 * (end - pieces.start(piece))) / pieces.width(piece) - 1)
    // The second derivative of P_k is largest at the ends.
    let bend = 0
    for (let k = 2; k < TERMS; k++) bend += (Math.abs(pieces.data[at + k]) * (k - 1) * k * (k + 1) * (k + 2)) / 8
    const chords = Math.min(MAX_CHORDS_PER_PIECE, Math.ceil((last + 1) * Math.sqrt(bend / (8 * tolerance))) || 1)
    const places = Array.from({ length: chords }, (_, i) => last - ((last + 1) * i) / chords)
    polynomial.set(pieces.data, at)
    for (let i = polynomial.findTurns() - 1; i >= 0; i--) if (polynomial.points[i] < last) places.push(polynomial.points[i])
    if (piece === 0 || Math.abs(polynomial.valueAt(-1) - curve[curve.length - 1][1]) > tolerance) places.push(-1)
    for (const x of places.toSorted((a, b) => a - b)) curve.push([pieces.timeAt(piece, x), polynomial.valueAt(x)])
  }
  return curve.length > MAX_POINTS ? thinned(curve) : curve
}

/** Of each run of points, keeps the first, the lowest and the highest. Runs are equally long, so detail stays where it was. */
function thinned(curve: TimeCurve): TimeCurve {
  const length = Math.ceil((3 * curve.length) / (MAX_POINTS - 4))
  const kept = new Set<[number, number]>()
  for (let start = 0; start < curve.length; start += length) {
    const run = curve.slice(start, start + length)
    const byValue = run.toSorted((a, b) => a[1] - b[1])
    kept
      .add(run[0])
      .add(byValue[0])
      .add(byValue[run.length - 1])
  }
  return curve.filter((point, i) => kept.has(point) || i === curve.length - 1)
}
