import { MAX_WINDOW } from '../../control/sampled/pulse-transfer'
import type { Wiring } from '../../control/sampled/sampled-law'
import { formatShort } from '../../format'
import { Average, clip } from '../blocks'
import { parallelGains } from '../parallel'
import { plain, when } from '../paste-text'
import { PidRunner } from '../runners'
import { amount, defineTarget, gain, optional, wholeMilliseconds } from '../target'
import { parallelTerms, type Terms } from '../terms'

const CONTROL_KEYS = [
  'kp',
  'ki',
  'kd',
  'min_integral',
  'max_integral',
  'starting_integral_term',
  'derivative_averaging_samples',
  'output_averaging_samples',
] as const
const DEADBAND_KEYS = ['kp_multiplier', 'ki_multiplier', 'kd_multiplier', 'deadband_output_averaging_samples'] as const

type Own = Record<(typeof CONTROL_KEYS | typeof DEADBAND_KEYS)[number], number> &
  Record<'threshold_low' | 'threshold_high', number | null>

/** The output's limits are applied afterwards: neither the integral nor the average sees them. */
class EsphomeRunner extends PidRunner {
  private readonly slopeMean: Average
  private readonly outputMean: Average

  constructor(
    terms: Terms,
    wiring: Wiring,
    rest: number,
    private readonly own: Own,
  ) {
    super(terms, wiring, rest)
    const { output_averaging_samples: outside, deadband_output_averaging_samples: inside } = own
    this.slopeMean = new Average(own.derivative_averaging_samples, 0)
    const resting = (own.threshold_low ?? 0) < 0 && (own.threshold_high ?? 0) > 0 ? inside : outside
    this.outputMean = new Average(outside, rest, Math.max(outside, inside))
    for (let k = 0; k < resting; k++) this.outputMean.next(rest, resting)
  }

  override setStride(samples: number): void {
    super.setStride(samples)
    this.slopeMean.setStride(samples)
    this.outputMean.setStride(samples)
  }

  step(setpoint: number, measurement: number): number {
    const { own } = this
    const below = own.threshold_low ?? 0
    const above = own.threshold_high ?? 0
    const error = setpoint - measurement
    const inside = below < -error && -error < above
    const increment = this.increment.next(error)
    const slope = this.slopeMean.next(this.slope.next(-measurement))
    this.integral = clip(this.integral + (inside ? own.ki_multiplier * increment : increment), own.min_integral, own.max_integral)
    const action = inside
      ? own.kp_multiplier * this.gain * error + own.kd_multiplier * slope
      : this.gain * (error + (1 - own.kp_multiplier) * (error < 0 ? above : below)) + slope
    const window = inside ? own.deadband_output_averaging_samples : own.output_averaging_samples
    return clip(this.outputMean.next(action + this.integral, window), this.low, this.high)
  }
}

const WINDOW = { min: 1, max: MAX_WINDOW, whole: true }
const IS_GROUP = 'give its keys directly in target.settings'

export const esphome = defineTarget<Own>({
  name: 'esphome',
  title: 'ESPHome',
  verified: true,
  basis: "ESPHome's PID climate component, 2024.11",
  assumptions: [
    "The sample time is the sensor's update interval, and the controller has been running before the step.",
    'With a deadband, margins and peaks are those outside it.',
  ],
  settings: {
    kp: gain('Proportional gain', 'u/y'),
    ki: gain('Integral gain', 'u/(y·s)'),
    kd: gain('Derivative gain', 'u·s/y'),
    min_integral: amount("The integral term's lower limit", -1, { unit: 'u' }),
    max_integral: amount("The integral term's upper limit", 1, { unit: 'u' }),
    starting_integral_term: amount("The integral's first value; 0 stands for the operating point", 0, { unit: 'u' }),
    derivative_averaging_samples: amount('The slope is the mean of this many', 1, WINDOW),
    output_averaging_samples: amount('The output is the mean of this many', 1, WINDOW),
    threshold_low: optional('The deadband begins this far from the setpoint; negative', { unit: 'y' }),
    threshold_high: optional('The deadband ends this far from the setpoint', { unit: 'y' }),
    kp_multiplier: amount('The share of kp within the deadband', 0.1),
    ki_multiplier: amount('The share of ki within the deadband', 0),
    kd_multiplier: amount('The share of kd within the deadband', 0),
    deadband_output_averaging_samples: amount('Within the deadband, the output is the mean of this many', 1, WINDOW),
  },
  refused: {
    control_parameters: IS_GROUP,
    deadband_parameters: IS_GROUP,
    heat_output: 'give outputMax 1 with it, and 0 without',
    cool_output: 'give outputMin -1 with it, and 0 without',
  },
  ...parallelGains(['kp', 'ki', 'kd']),
  sampleTime: { typical: 10, fault: wholeMilliseconds },
  output: {
    unit: 'duty',
    usual: [0, 1],
    fullScale: 1,
    fault: ([low, high]) =>
      low !== 0 && low !== -1
        ? ['outputMin', 'must be -1 with a cool_output, or 0 without']
        : high !== 0 && high !== 1
          ? ['outputMax', 'must be 1 with a heat_output, or 0 without; for a plant in %, set outputScale to 0.01']
          : undefined,
  },
  singlePrecision: true,
  bias: (own) => clip(own.starting_integral_term, own.min_integral, own.max_integral),

  fault({ min_integral, max_integral, threshold_low, threshold_high }) {
    if (min_integral > max_integral) return ['min_integral', 'must not be above max_integral']
    if ((threshold_low === null) !== (threshold_high === null))
      return [threshold_low === null ? 'threshold_low' : 'threshold_high', 'is required with the other threshold']
    return (threshold_low ?? 0) > (threshold_high ?? 0) ? ['threshold_low', 'must not be above threshold_high'] : undefined
  },
  terms({ kp, ki, kd, derivative_averaging_samples: slope, output_averaging_samples: output }, h) {
    const terms = parallelTerms(kp, ki, kd, h, 1, 0)
    if (slope > 1 || output > 1) terms.windows = { slope, output }
    return terms
  },
  start: (own, terms, wiring, integral) => new EsphomeRunner(terms, wiring, own.starting_integral_term || integral, own),
  sustains: ({ min_integral, max_integral }) => [min_integral, max_integral],
  sustainAdvice: () => 'Widen min_integral and max_integral.',
  // An integral that goes on within the deadband removes the error there too.
  deadZone: ({ threshold_low, threshold_high, ki, ki_multiplier }) =>
    ki * ki_multiplier !== 0 ? 0 : Math.max(Math.abs(threshold_low ?? 0), Math.abs(threshold_high ?? 0)),
  traps: ({ ki, min_integral }, { low }) =>
    ki !== 0 && min_integral < low
      ? [
          {
            message: `While the setpoint is below the temperature, ESPHome's integral winds down to ${formatShort(min_integral)}, which delays the next heating. A min_integral of 0 prevents that.`,
            bites: false,
          },
        ]
      : [],
  paste: {
    place: 'the climate entry with "platform: pid"',
    comment: '#',
    extension: 'yaml',
    lines: (own) => [
      'control_parameters:',
      ...CONTROL_KEYS.map((key) => `  ${key}: ${plain(own[key])}`),
      ...when(
        own.threshold_low !== null,
        'deadband_parameters:',
        ...(['threshold_low', 'threshold_high', ...DEADBAND_KEYS] as const).map((key) => `  ${key}: ${plain(own[key] ?? 0)}`),
      ),
    ],
  },
})
