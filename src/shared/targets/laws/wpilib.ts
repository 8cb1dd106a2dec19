import type { Wiring } from '../../control/sampled/sampled-law'
import { formatShort } from '../../format'
import { clip } from '../blocks'
import { negativeAmong, parallelGains } from '../parallel'
import { real, when } from '../paste-text'
import { PidRunner } from '../runners'
import { amount, choice, defineTarget, gain, IS_SAMPLE_TIME, optional, type Limits, type SettingSpec } from '../target'
import { parallelTerms, type Terms } from '../terms'

type Own = Record<'Kp' | 'Ki' | 'Kd', number> &
  Record<'minimumIntegral' | 'maximumIntegral' | 'iZone', number | null> & { setpointVia: string }

class WpilibRunner extends PidRunner {
  constructor(
    terms: Terms,
    wiring: Wiring,
    rest: number,
    private readonly least: number,
    private readonly most: number,
    private readonly zone: number,
  ) {
    super(terms, wiring, rest)
  }

  step(setpoint: number, measurement: number): number {
    const error = setpoint - measurement
    const integral = clip(this.integral + this.increment.next(error), this.least, this.most)
    this.integral = Math.abs(error) > this.zone ? 0 : integral
    return clip(this.action(setpoint, measurement) + this.integral, this.low, this.high)
  }
}

function integralLimit(help: string, value: number): SettingSpec<number | null> {
  return { ...amount(help, value, { unit: 'u' }), nullable: true }
}

function rangeOf(own: Own): Limits {
  return [own.minimumIntegral ?? -Infinity, own.maximumIntegral ?? Infinity]
}

const cpp = (value: number): string => real(value).replace('Infinity', 'INFINITY')

export const wpilib = defineTarget<Own>({
  name: 'wpilib',
  title: 'WPILib',
  verified: true,
  basis: "WPILib's PIDController, development branch of August 2026",
  assumptions: ['Your program clips the output, and adds no feedforward to it.'],
  settings: {
    Kp: gain('Proportional gain', 'u/y'),
    Ki: gain('Integral gain', 'u/(y·s)'),
    Kd: gain('Derivative gain', 'u·s/y'),
    minimumIntegral: integralLimit("The integral term's lower limit", -1),
    maximumIntegral: integralLimit("The integral term's upper limit", 1),
    iZone: optional('With a larger error the integral is cleared', { unit: 'y', min: 0 }),
    setpointVia: choice('Calculate(y, r) kicks the derivative; SetSetpoint(r), then Calculate(y), does not', [
      'Calculate',
      'SetSetpoint',
    ]),
  },
  refused: { period: IS_SAMPLE_TIME, EnableContinuousInput: 'angle wrapping is not modelled' },
  ...parallelGains(['Kp', 'Ki', 'Kd']),
  withoutKick: { setpointVia: 'SetSetpoint' },
  sampleTime: { usual: 0.02, typical: 0.02 },
  output: { unit: '' },
  onlyPositive: 'WPILib ignores negative gains',

  fault(own) {
    const [least, most] = rangeOf(own)
    return least > most ? ['minimumIntegral', 'must not be above maximumIntegral'] : undefined
  },
  rejects: ({ Kp, Ki, Kd }) =>
    negativeAmong(
      { Kp, Ki, Kd },
      'so WPILib would ignore the gains and set all three to 0. Give positive gains, negate the output in your program, and make outputScale negative.',
    ),
  terms: ({ Kp, Ki, Kd, setpointVia }, h) => parallelTerms(Kp, Ki, Kd, h, 1, setpointVia === 'Calculate' ? 1 : 0),
  start(own, terms, wiring, integral) {
    const [least, most] = own.Ki === 0 ? [0, 0] : rangeOf(own)
    return new WpilibRunner(terms, wiring, integral, least, most, own.iZone ?? Infinity)
  },
  sustains: rangeOf,
  sustainAdvice: (own) =>
    `WPILib's integrator range is ${rangeOf(own)
      .map((end) => formatShort(end))
      .join(' to ')}, and ±1 unless it is set. Widen minimumIntegral and maximumIntegral, which SetIntegratorRange sets.`,
  traps: ({ iZone, Ki }, { setpoint, restMeasurement, settles }) =>
    iZone !== null && Ki !== 0 && !settles && Math.abs(setpoint - restMeasurement) > iZone
      ? [
          {
            message: `WPILib clears the integral while the error is above iZone, so Kp alone must bring it within ${formatShort(iZone)}. Widen iZone, or raise Kp.`,
            bites: true,
          },
        ]
      : [],
  paste: {
    place: 'your robot program, in C++; in Java the calls begin in lower case',
    comment: '//',
    extension: 'cpp',
    lines(own, { sampleTime, low, high }) {
      const calculate = own.setpointVia === 'Calculate' ? 'pid.Calculate(measurement, setpoint)' : 'pid.Calculate(measurement)'
      return [
        `PIDController pid{${real(own.Kp)}, ${real(own.Ki)}, ${real(own.Kd)}, ${real(sampleTime)}_s};`,
        `pid.SetIntegratorRange(${rangeOf(own).map(cpp).join(', ')});`,
        ...when(own.iZone !== null, `pid.SetIZone(${real(own.iZone ?? 0)});`),
        ...when(own.setpointVia === 'SetSetpoint', 'pid.SetSetpoint(setpoint); // only when it changes'),
        '// Each period:',
        `double output = ${low > -Infinity || high < Infinity ? `std::clamp<double>(${calculate}, ${cpp(low)}, ${cpp(high)})` : calculate};`,
      ]
    },
  },
})
