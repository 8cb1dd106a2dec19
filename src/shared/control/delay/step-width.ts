import type { DelayLine } from './delay-line'

/** The first step, in time constants of the fastest pole. */
const FIRST_STEP = 4
/** Steps beyond one delay grow by this factor. Each new length costs as much as a dozen steps. */
const LONG_RATIO = 4

/** Chooses the width of each step, in delays. It is a power of two that fits the joints of the delay line. */
export class StepWidth {
  value = 0.5
  /** Its binary logarithm. */
  level = 0
  /** The steps to take before a longer one is tried, and the wait after the next failure. */
  private wait = 0
  private patience = 0

  constructor(private readonly line: DelayLine) {}

  /** `speed` is the magnitude of the fastest pole, in 1/delay. */
  begin(speed: number): void {
    this.wait = this.patience = 4
    this.value = 1
    this.level = 0
    while (this.value * speed > FIRST_STEP) this.halve()
  }

  /** After a step that failed. False if it cannot be made shorter. */
  shrink(): boolean {
    if (this.value > 1) {
      this.wait = this.patience = Math.min(2 * this.patience, 256)
      this.moveTo(this.value / LONG_RATIO)
    } else if (this.value > 1e-15 * this.line.position && this.value > 1e-100) {
      this.halve()
    } else {
      return false
    }
    return true
  }

  /** After a step that used the share `error` of its tolerance, and has been written to the line. */
  follow(error: number): void {
    const { line, value } = this
    if (value >= 1) {
      // The error of a smooth signal grows with a high power of the step, but rounding hides how small it is.
      if (--this.wait > 0 || error > 1e-4) return
      this.moveTo(value * LONG_RATIO)
      this.wait = 2
    } else if (line.atJoint) {
      this.moveTo(line.room)
    } else if (error < 1 / 8 && Number.isInteger(line.position / (2 * value))) {
      this.moveTo(2 * value)
    }
  }

  private moveTo(width: number): void {
    while (this.value > width) this.halve()
    for (; this.value < width; this.level++) this.value *= 2
  }

  private halve(): void {
    this.value /= 2
    this.level--
  }
}
