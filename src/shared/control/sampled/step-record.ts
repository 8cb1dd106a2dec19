/** Reads the figures off a response to a unit step as its points arrive, joining them by straight lines. */
export class StepRecord {
  time = 0
  settlingTime = 0
  /** The extremes of the output. */
  highest = 0
  lowest = 0
  controlPeak = 0
  /** Integrals of the distance from the final value. */
  iae = 0
  ise = 0
  itae = 0
  /** When the output first reached 10 % and 90 % of its final value. */
  readonly riseTimes: number[] = []
  private offset: number

  constructor(
    readonly finalOutput: number,
    private readonly band: number,
  ) {
    this.offset = -finalOutput
  }

  add(time: number, output: number, control: number): void {
    const { finalOutput, offset: before, time: start } = this
    const offset = output - finalOutput
    const step = time - start
    const limit = this.band * Math.abs(finalOutput)
    if (Math.abs(offset) > limit) this.settlingTime = time
    else if (Math.abs(before) > limit)
      this.settlingTime = start + (step * (Math.sign(before) * limit - before)) / (offset - before)
    while (this.riseTimes.length < 2) {
      const share = this.riseTimes.length === 0 ? 0.1 : 0.9
      if (!(output / finalOutput >= share)) break
      this.riseTimes.push(start + (step * ((share - 1) * finalOutput - before)) / (offset - before))
    }
    if (output > this.highest) this.highest = output
    if (output < this.lowest) this.lowest = output
    if (Math.abs(control) > this.controlPeak) this.controlPeak = Math.abs(control)
    this.iae += (step * (Math.abs(before) + Math.abs(offset))) / 2
    this.ise += (step * (before * before + before * offset + offset * offset)) / 3
    this.itae += (step * (start * Math.abs(before) + time * Math.abs(offset))) / 2
    this.time = time
    this.offset = offset
  }
}
