/** How much work a step response gets. */
export interface Effort {
  /** The response is over once it stays this close to its final value, as a share of the step, and as little of its area is left. */
  tolerance: number
  /** Decay rates that agree this closely mark a tail of one mode, which is then integrated in closed form. */
  tailAgreement: number
  /** Every sample is computed up to here. After that, a step may stand for several samples. */
  exactSamples: number
  /** A step is at most the time so far, over this. */
  resolution: number
  /** The angle that the loop's fastest motion may turn in a step: at first, and as the work runs out. */
  stepAngles: [first: number, last: number]
  maxSteps: number
}

/** For every figure that is reported. */
export const THOROUGH: Effort = {
  tolerance: 1e-7,
  tailAgreement: 1e-6,
  exactSamples: 32_768,
  resolution: 4096,
  stepAngles: [0.002, 0.04],
  maxSteps: 400_000,
}

/** For ranking candidates. What a search delivers is judged again thoroughly. */
export const HASTY: Effort = {
  tolerance: 2e-3,
  tailAgreement: 1e-3,
  exactSamples: 256,
  resolution: 96,
  stepAngles: [0.04, 0.15],
  maxSteps: 12_000,
}
