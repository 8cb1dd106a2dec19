import { stairs, thinned } from '../control/sampled/step-trace'
import { Random } from '../numeric/random'
import { roundToDigits } from '../numeric/rounding'
import { resolvePlant } from '../plants/plant-spec'
import { Deployment } from '../targets/deployment'
import { simulate } from '../targets/simulate'
import type { Assessment } from './assess'
import { nominalCorner } from './corners'
import type { StepCurves } from './curves'
import type { Design } from './design'

export interface NoisyStep extends StepCurves {
  /** The time between two readings, each with noise of its own. */
  interval: number
}

const MAX_SAMPLES = 200_000
/** A continuous controller is sampled this often in the chart, and at least so that its crossover turns this little per sample. */
const LEAST_SAMPLES = 500
const MAX_TURN = 0.05
const MAX_PEAK_GROWTH = 1.25

/** The standard deviation of the noise in the design's log, else a hundredth of the step. */
export function usualNoise({ evidence, stepSize }: Design): number {
  return roundToDigits(evidence?.noise || Math.abs(stepSize) / 100, 2)
}

/**
 * The setpoint step with white noise on the measurement; `output` is what the controller reads. Every controller gets the same
 * noise. Undefined if it would take too many samples, or if sampling a continuous controller changes its loop.
 */
export function noisyStep(
  design: Design,
  { controller, figures }: Pick<Assessment, 'controller' | 'figures'>,
  deviation: number,
  horizon: number,
): NoisyStep | undefined {
  const fastest = Math.max(...figures.crossovers.map(({ frequency }) => frequency), controller.notchFrequency ?? 0)
  const fine = roundToDigits(Math.min(horizon / LEAST_SAMPLES, MAX_TURN / fastest), 1)
  const target = design.target ?? { name: 'generic', sampleTime: fine }
  const deployment = new Deployment(target, design.operatingPoint)
  const { sampleTime, outputScale } = deployment.wiring
  if (horizon / sampleTime > MAX_SAMPLES) return undefined
  if (!design.target) {
    const sampled = nominalCorner({ ...design, target })
    if (!sampled.close(controller) || sampled.loop.figure('ms') > MAX_PEAK_GROWTH * Math.max(1, figures.ms)) return undefined
  }
  const random = new Random(1)
  const { time, measurement, output } = simulate(resolvePlant(design.plant), deployment, deployment.settingsOf(controller), {
    duration: horizon,
    setpoints: [[0, (design.operatingPoint?.output ?? 0) + design.stepSize]],
    loads: [],
    noise: () => deviation * random.normal(),
  })
  const control = thinned({ times: time, values: output.map((value) => value / outputScale) })
  return {
    interval: sampleTime,
    output: thinned({ times: time, values: measurement }),
    control: time.length <= LEAST_SAMPLES / 2 ? stairs(control) : control,
  }
}
