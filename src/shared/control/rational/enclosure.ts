import { Cubic } from '../../numeric/cubic'
import { AMPLITUDE, FOURTH_DERIVATIVE_BOUND, SAMPLE_SIZE, SLOPE, VALUE } from './mode'
import { Transient } from './transient'

/** Room for the samples that one search holds at a time. */
export const SLOTS = 256
/** The samples that one search may take; it bounds the time spent on a nearly undamped loop. */
const WORK_LIMIT = 200_000

/**
 * Guaranteed bounds on a transient between two sampled times: it lies within `slack` of `cubic`.
 * A mode that the interval resolves adds its Hermite interpolation error to the slack, a faster one its amplitude.
 * The slack falls 16-fold with each halving, so a search by bisection can neither miss a lobe nor take long.
 */
export class Enclosure {
  readonly cubic = new Cubic()
  slack = 0.5
  /** By slot. The envelope bounds the magnitude from that time onwards. */
  readonly times = new Float64Array(SLOTS)
  readonly values = new Float64Array(SLOTS)
  readonly envelopes = new Float64Array(SLOTS)

  private transient = new Transient()
  private readonly samples: Float64Array
  private readonly stride: number
  private work = 0

  constructor(maxModes: number) {
    this.stride = maxModes * SAMPLE_SIZE
    this.samples = new Float64Array(SLOTS * this.stride)
  }

  begin(transient: Transient): void {
    this.transient = transient
    this.work = 0
  }

  get exhausted(): boolean {
    return this.work > WORK_LIMIT
  }

  sample(slot: number, time: number): void {
    const { modes, count } = this.transient
    let value = 0
    let envelope = 0
    for (let i = 0, offset = slot * this.stride; i < count; i++, offset += SAMPLE_SIZE) {
      modes[i].sample(time, this.samples, offset)
      value += this.samples[offset + VALUE]
      envelope += this.samples[offset + AMPLITUDE]
    }
    this.times[slot] = time
    this.values[slot] = value
    this.envelopes[slot] = envelope
    this.work++
  }

  /** Samples the midpoint into `slot`. Returns false if the interval cannot be split any further. */
  bisect(from: number, to: number, slot: number): boolean {
    const middle = (this.times[from] + this.times[to]) / 2
    if (slot >= SLOTS || !(middle > this.times[from] && middle < this.times[to])) return false
    this.sample(slot, middle)
    return true
  }

  /** The time at position `u` of the cubic between two slots. */
  timeAt(from: number, to: number, u: number): number {
    return this.times[from] + u * (this.times[to] - this.times[from])
  }

  enclose(from: number, to: number): void {
    const { samples } = this
    const { modes, count } = this.transient
    const width = this.times[to] - this.times[from]
    const hermiteError = (width * width * (width * width)) / 384
    let start = 0
    let startSlope = 0
    let end = 0
    let endSlope = 0
    let slack = 0
    for (let i = 0, a = from * this.stride, b = to * this.stride; i < count; i++, a += SAMPLE_SIZE, b += SAMPLE_SIZE) {
      const error = samples[a + FOURTH_DERIVATIVE_BOUND] * hermiteError
      const monotone = modes[i].isMonotone
      const spread = monotone ? Math.abs(samples[a + VALUE] - samples[b + VALUE]) / 2 : samples[a + AMPLITUDE]
      if (error < spread) {
        start += samples[a + VALUE]
        startSlope += samples[a + SLOPE]
        end += samples[b + VALUE]
        endSlope += samples[b + SLOPE]
        slack += error
      } else {
        const centre = monotone ? (samples[a + VALUE] + samples[b + VALUE]) / 2 : 0
        start += centre
        end += centre
        slack += spread
      }
    }
    this.slack = slack
    this.cubic.set(start, startSlope * width, end, endSlope * width)
  }
}
