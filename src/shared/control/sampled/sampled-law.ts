/** A controller in motion, on its own numbers. */
export interface Runner {
  /** Called once per sample. */
  step(setpoint: number, measurement: number): number
  /** From now on each call stands for this many samples, over which the signals are taken to move in straight lines. */
  setStride(samples: number): void
}

/** Polynomials in rising powers, to be multiplied together. */
export type Factors = number[][]

/**
 * u = (setpoint · r - feedback · y) / denominator. The variable is the `difference` 1 - 1/z, which keeps every digit at
 * a short sample time, or the `delay` 1/z, which suits a long average.
 */
export interface PulseLaw {
  variable: 'difference' | 'delay'
  feedback: Factors
  setpoint: Factors
  denominator: Factors
  /** Whether the denominator vanishes at z = 1. */
  integrates: boolean
}

/** How a controller is connected to its plant. */
export interface Wiring {
  /** In seconds. */
  sampleTime: number
  /** The whole samples between reading the measurement and writing the output. */
  computingDelay: number
  /** The controller's numbers per unit of the plant's output and input. */
  measurementScale: number
  outputScale: number
  /** The rest is in the controller's numbers. */
  restMeasurement: number
  restOutput: number
  low: number
  high: number
}

/** A sampled controller as a loop sees it, in the controller's numbers. */
export interface SampledLaw {
  /** For small signals. */
  linear: PulseLaw
  /** The whole law, with its limits and its anti-windup, at the operating point. */
  start(): Runner
  /** The linear law's feedback path, with every signal at 0. */
  startLinear(): Runner
  /** Whether integral action can supply this output at this setpoint. */
  holds(setpoint: number, output: number): boolean
  /** An error within this is left alone on purpose. */
  deadZone: number
  /** Without integral action: how far a bias that is set puts the output off the operating point's. */
  excessBias: number
}

/** An error may near the edge of a dead zone from outside for ever, so it counts as none within this many times the zone. */
export const DEAD_ZONE_REACH = 1.5

/** The product at z = 1. */
export function steadyValue({ variable }: PulseLaw, factors: Factors): number {
  let product = 1
  for (const factor of factors) product *= variable === 'difference' ? factor[0] : factor.reduce((sum, c) => sum + c, 0)
  return product
}
