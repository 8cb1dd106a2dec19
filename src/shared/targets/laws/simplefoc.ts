import type { Wiring } from '../../control/sampled/sampled-law'
import { clip } from '../blocks'
import { parallelGains } from '../parallel'
import { float, plain } from '../paste-text'
import { PidRunner } from '../runners'
import { defineTarget, gain, IS_SAMPLE_TIME, optional, symmetricLimits } from '../target'
import { parallelTerms, type Terms } from '../terms'

/** A measured interval above this is taken for 1 ms. */
const LONGEST_MEASURED = 0.5

/** The ramp holds the output back, but not the integral. */
class SimpleFocRunner extends PidRunner {
  private output = 0.5

  constructor(
    terms: Terms,
    wiring: Wiring,
    rest: number,
    /** Per sample. */
    private readonly ramp: number,
  ) {
    super(terms, wiring, rest)
    this.output = rest
  }

  step(setpoint: number, measurement: number): number {
    this.integral = clip(this.integral + this.increment.next(setpoint - measurement), this.low, this.high)
    const limited = clip(this.action(setpoint, measurement) + this.integral, this.low, this.high)
    const reach = this.ramp * this.stride
    return (this.output = clip(limited, this.output - reach, this.output + reach))
  }
}

export const simplefoc = defineTarget({
  name: 'simplefoc',
  title: 'SimpleFOC',
  verified: true,
  basis: "SimpleFOC 2.4.0's PIDController",
  assumptions: [
    "The motor's measurement filter, such as LPF_velocity, is a separate object: include its lag in the plant.",
    "The motor's voltage or current limit overwrites the controller's own; give that as the output limits.",
  ],
  settings: {
    P: gain('Proportional gain', 'u/y'),
    I: gain('Integral gain', 'u/(y·s)'),
    D: gain('Derivative gain', 'u·s/y'),
    output_ramp: optional('The fastest change of the output', { unit: 'u/s' }),
    limit: optional('The limit on the output, of either sign', { role: 'bound', min: 0 }),
    Ts: optional('A fixed sample time, in place of the measured one', { unit: 's', min: 0 }),
  },
  refused: { ramp: 'give it as output_ramp', sampling_time: IS_SAMPLE_TIME },
  ...parallelGains(['P', 'I', 'D']),
  sampleTime: {
    typical: 0.001,
    fault(h, { Ts }) {
      if (Ts !== null) return Ts === h ? undefined : `must equal the setting Ts, ${Ts} s`
      return h > LONGEST_MEASURED || h < 1e-6
        ? 'must be from 1 µs to 0.5 s, or SimpleFOC takes it for 1 ms; for another, also give it as the setting Ts'
        : undefined
    },
  },
  output: { unit: '', fault: symmetricLimits },
  singlePrecision: true,

  fault: ({ limit }) => (limit === 0 ? ['limit', 'of 0 would hold the output at 0; give null for no limit'] : undefined),
  terms({ P, I, D }, h) {
    const terms = parallelTerms(P, I, D, h, 1, 1)
    terms.integralWeight = 0.5
    return terms
  },
  start: ({ output_ramp: ramp }, terms, wiring, integral) =>
    new SimpleFocRunner(terms, wiring, integral, ramp !== null && ramp > 0 ? ramp * wiring.sampleTime : Infinity),
  traps: ({ output_ramp: ramp, I }, { settles }) =>
    ramp !== null && ramp > 0 && I !== 0 && !settles
      ? [
          {
            message:
              "SimpleFOC's output_ramp holds the output back but not the integral, which winds up meanwhile. Raise output_ramp, or lower the gains.",
            bites: true,
          },
        ]
      : [],
  paste: {
    place: 'setup(), for the loop in question: PID_velocity, P_angle or PID_current_q',
    comment: '//',
    extension: 'ino',
    lines: ({ P, I, D, output_ramp, Ts }, { sampleTime, high }) => [
      `motor.PID_velocity.P = ${float(P)};`,
      `motor.PID_velocity.I = ${float(I)};`,
      `motor.PID_velocity.D = ${float(D)};`,
      `motor.PID_velocity.output_ramp = ${output_ramp === null ? 'NOT_SET' : float(output_ramp)};`,
      `motor.PID_velocity.limit = ${high < Infinity ? float(high) : 'NOT_SET'}; // the motor's voltage or current limit overwrites this`,
      Ts === null ? `// The loop must run every ${plain(sampleTime)} s.` : `motor.PID_velocity.Ts = ${float(Ts)};`,
    ],
  },
})
