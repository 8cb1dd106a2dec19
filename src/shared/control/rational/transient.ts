import { modulus } from '../../numeric/roots'
import { AMPLITUDE, Mode, SAMPLE_SIZE, VALUE } from './mode'

/** A sum of decaying modes: a stable step response less its final value. */
export class Transient {
  readonly modes: Mode[] = []
  count = 0
  private readonly scratch = new Float64Array(SAMPLE_SIZE)

  addMode(): Mode {
    return (this.modes[this.count++] ??= new Mode())
  }

  /** Becomes the antiderivative of `transient` that vanishes at infinity. */
  setIntegral(transient: Transient): void {
    this.count = 0
    for (let i = 0; i < transient.count; i++) this.addMode().setIntegral(transient.modes[i])
  }

  valueAt(time: number): number {
    let sum = 0
    for (let i = 0; i < this.count; i++) {
      this.modes[i].sample(time, this.scratch, 0)
      sum += this.scratch[VALUE]
    }
    return sum
  }

  /** A bound on the magnitude of one mode from `time` onwards. */
  amplitudeAt(mode: number, time: number): number {
    this.modes[mode].sample(time, this.scratch, 0)
    return this.scratch[AMPLITUDE]
  }

  /** A time from which the sum stays below `level` in magnitude. */
  timeBelow(level: number): number {
    let time = 0
    for (let i = 0; i < this.count; i++) time = Math.max(time, this.modes[i].timeBelow(level / this.count))
    return time
  }

  /** The time scale of the fastest mode. */
  get shortestTime(): number {
    let speed = 0
    for (let i = 0; i < this.count; i++) speed = Math.max(speed, modulus(this.modes[i].decay, this.modes[i].frequency))
    return 1 / speed
  }
}
