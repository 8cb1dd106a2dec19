import { TERMS } from '../../numeric/legendre'

const START = TERMS
const WIDTH = TERMS + 1
const NOTE = TERMS + 2
const STRIDE = TERMS + 3

/** A signal as polynomials on intervals that follow each other. Each piece carries one number for the list's owner. */
export class PieceList {
  data = new Float64Array(16 * STRIDE)
  count = 0

  add(terms: Float64Array, start: number, width: number, note: number): void {
    const at = this.count++ * STRIDE
    if (at === this.data.length) {
      const larger = new Float64Array(2 * at)
      larger.set(this.data)
      this.data = larger
    }
    const { data } = this
    for (let k = 0; k < TERMS; k++) data[at + k] = terms[k]
    data[at + START] = start
    data[at + WIDTH] = width
    data[at + NOTE] = note
  }

  /** Where the piece's Legendre coefficients stand in `data`. */
  offset(piece: number): number {
    return piece * STRIDE
  }

  start(piece: number): number {
    return this.data[piece * STRIDE + START]
  }

  width(piece: number): number {
    return this.data[piece * STRIDE + WIDTH]
  }

  note(piece: number): number {
    return this.data[piece * STRIDE + NOTE]
  }

  /** The time at x in [-1, 1] of a piece. */
  timeAt(piece: number, x: number): number {
    return this.start(piece) + (this.width(piece) * (x + 1)) / 2
  }

  get end(): number {
    return this.count === 0 ? 0 : this.timeAt(this.count - 1, 1)
  }

  /** The piece that holds `time`; at a joint, the later one. */
  find(time: number): number {
    let low = 0
    let high = this.count - 1
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (this.start(middle) <= time) low = middle
      else high = middle - 1
    }
    // Pieces too short to change a double share their start, and the first of them holds the value after the jump.
    while (low > 0 && this.start(low - 1) === time) low--
    return low
  }
}
