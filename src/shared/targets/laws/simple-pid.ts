import type { Wiring } from '../../control/sampled/sampled-law'
import { formatShort } from '../../format'
import { clip } from '../blocks'
import { parallelGains } from '../parallel'
import { plain, when } from '../paste-text'
import { PidRunner } from '../runners'
import { amount, defineTarget, flag, gain, IS_OUTPUT_LIMITS, optional } from '../target'
import { parallelTerms, type Terms } from '../terms'

/** On the measurement, the proportional term counts from the start, and stays outside the clipped integral. */
class SimplePidRunner extends PidRunner {
  private readonly origin: number = 0.5

  constructor(terms: Terms, wiring: Wiring, rest: number) {
    super(terms, wiring, rest)
    this.origin = (1 - terms.b) * terms.gain * wiring.restMeasurement
    this.integral = clip(rest, wiring.low, wiring.high)
  }

  step(setpoint: number, measurement: number): number {
    this.integral = clip(this.integral + this.increment.next(setpoint - measurement), this.low, this.high)
    return clip(this.action(setpoint, measurement) + this.origin + this.integral, this.low, this.high)
  }
}

const python = (value: number | null): string => (value !== null && Number.isFinite(value) ? plain(value) : 'None')

export const simplePid = defineTarget({
  name: 'simple-pid',
  title: 'simple-pid (Python)',
  verified: true,
  basis: 'simple-pid 2.0.1',
  assumptions: ['Your program calls it at even intervals of the sample time, and it has been called before the step.'],
  settings: {
    Kp: gain('Proportional gain', 'u/y', 1),
    Ki: gain('Integral gain', 'u/(y·s)'),
    Kd: gain('Derivative gain', 'u·s/y'),
    sample_time: { ...optional('A call that comes sooner than this changes nothing', { unit: 's', min: 0 }), default: 0.01 },
    proportional_on_measurement: flag('Keeps the setpoint out of the proportional term', false),
    differential_on_measurement: flag('Keeps the setpoint out of the derivative', true),
    starting_output: amount("The integral's first value; 0 stands for the operating point", 0, { unit: 'u' }),
  },
  refused: { output_limits: IS_OUTPUT_LIMITS, dt: 'give it as target.sampleTime', error_map: 'a mapped error is not modelled' },
  ...parallelGains(['Kp', 'Ki', 'Kd']),
  withoutKick: { differential_on_measurement: true },
  sampleTime: {
    typical: 0.1,
    fault: (h, { sample_time }) =>
      sample_time !== null && h < sample_time
        ? `is shorter than the setting sample_time (${sample_time} s), so simple-pid would skip calls; set that to null`
        : undefined,
  },
  output: { unit: '' },
  keepsBias: true,
  bias: ({ starting_output }, { low, high }) => starting_output && clip(starting_output, low, high),

  terms: (own, h) =>
    parallelTerms(own.Kp, own.Ki, own.Kd, h, own.proportional_on_measurement ? 0 : 1, own.differential_on_measurement ? 0 : 1),
  start: ({ starting_output }, terms, wiring, integral) => new SimplePidRunner(terms, wiring, starting_output || integral),
  sustains({ Kp, proportional_on_measurement }, setpoint, { low, high, restMeasurement }) {
    const spent = proportional_on_measurement ? Kp * (setpoint - restMeasurement) : 0
    return [low - spent, high - spent]
  },
  sustainAdvice: ({ Kp }, { setpoint, restMeasurement }) =>
    `With proportional_on_measurement, simple-pid's integral must also cancel a proportional term of ${formatShort(Kp * (setpoint - restMeasurement), 4)}, but it is clipped to the output limits. Turn that option off, or lower Kp.`,
  traps: ({ sample_time }, { sampleTime }) =>
    sample_time !== null && sampleTime < 1.1 * sample_time
      ? [
          {
            message: 'A call that comes a moment early is skipped, because sample_time equals the interval. Set it to None.',
            bites: false,
          },
        ]
      : [],
  paste: {
    place: 'your Python program',
    comment: '#',
    extension: 'py',
    lines(own, { sampleTime, low, high, restOutput }) {
      const starting = own.starting_output || restOutput
      const options = [
        `Kp=${plain(own.Kp)}, Ki=${plain(own.Ki)}, Kd=${plain(own.Kd)}`,
        `sample_time=${python(own.sample_time)}`,
        ...when(low > -Infinity || high < Infinity, `output_limits=(${python(low)}, ${python(high)})`),
        ...when(own.proportional_on_measurement, 'proportional_on_measurement=True'),
        ...when(!own.differential_on_measurement, 'differential_on_measurement=False'),
        ...when(starting !== 0, `starting_output=${plain(starting)}`),
      ]
      return [`pid = PID(${options.join(', ')})`, `# Call pid(measurement) every ${plain(sampleTime)} s.`]
    },
  },
})
