import { joinHalves, keepHalf, leftValue, rightValue, TERMS } from '../../numeric/legendre'
import { PieceList } from './piece-list'

/** Two pieces are worth trying as one if both used less than this share of their tolerance. */
const JOIN_BELOW = 2 ** -9

/**
 * The signal that is on its way through the delay. Time is in delays, and every piece is a binary fraction of one, so a
 * step reads exactly one earlier piece or a part of it, and the jumps at whole delays always fall on joints.
 */
export class DelayLine {
  /** How far into the present delay the line has been written. */
  position = 0.5
  /** What was written during the last delay, and is read during this one. A note is the share of the tolerance used. */
  past = new PieceList()
  private present = new PieceList()
  private reading = 0
  private readonly joined = new Float64Array(TERMS)

  /** Makes one polynomial the whole of the past. */
  fill(terms: Float64Array): void {
    this.past.count = this.present.count = this.reading = this.position = 0
    this.past.add(terms, 0, 1, 0)
  }

  /** The width of the past piece that is being read. */
  get room(): number {
    return this.past.width(this.reading)
  }

  get atJoint(): boolean {
    return this.past.start(this.reading) === this.position
  }

  /** Writes what leaves the line during the next `width` over the first terms of `target`. */
  read(target: Float64Array, width: number): void {
    const { past, reading, position } = this
    const { data } = past
    const at = past.offset(reading)
    for (let k = 0; k < TERMS; k++) target[k] = data[at + k]
    for (let start = past.start(reading), half = past.width(reading) / 2; half >= width; half /= 2) {
      const right = position >= start + half
      keepHalf(target, right ? 1 : 0)
      if (right) start += half
    }
  }

  /** `error` is the share of its tolerance that the step used. */
  write(terms: Float64Array, width: number, error: number, tolerance: number): void {
    const { past, present } = this
    present.add(terms, this.position, width, error)
    while (this.joinLastTwo(tolerance));
    this.position += width
    if (this.position >= past.start(this.reading) + past.width(this.reading)) this.reading++
    if (this.position < 1) return
    this.past = present
    this.present = past
    past.count = this.reading = this.position = 0
  }

  /** This is how steps grow again, once what made them short has died down. */
  private joinLastTwo(tolerance: number): boolean {
    const { present, joined } = this
    const first = present.count - 2
    if (first < 0) return false
    const start = present.start(first)
    const width = 2 * present.width(first)
    const error = Math.max(present.note(first), present.note(first + 1))
    if (error > JOIN_BELOW || 2 * present.width(first + 1) !== width || !Number.isInteger(start / width)) return false

    const { data } = present
    const left = present.offset(first)
    const right = present.offset(first + 1)
    joinHalves(joined, data, left, right)
    const misfit =
      Math.abs(leftValue(joined, 0) - leftValue(data, left)) +
      Math.abs(rightValue(joined, 0) - rightValue(data, right)) +
      Math.abs(rightValue(data, left) - leftValue(data, right))
    if (!(misfit <= tolerance)) return false
    present.count = first
    present.add(joined, start, width, Math.max(error, misfit / tolerance))
    return true
  }
}
