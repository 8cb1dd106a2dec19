import type { Wiring } from '../../control/sampled/sampled-law'
import { clip, Increment } from '../blocks'
import { parallelGains } from '../parallel'
import { plain } from '../paste-text'
import { PidRunner } from '../runners'
import { amount, defineTarget, flag, gain, optional, symmetricLimits, type SettingSpec } from '../target'
import { parallelTerms, type Terms } from '../terms'

const PINS = [
  'Pgain',
  'Igain',
  'Dgain',
  'bias',
  'FF0',
  'FF1',
  'FF2',
  'FF3',
  'deadband',
  'maxerror',
  'maxerrorI',
  'maxerrorD',
  'maxcmdD',
  'maxcmdDD',
  'maxcmdDDD',
] as const

type Own = Record<(typeof PINS)[number], number> & { 'error-previous-target': boolean; maxoutput: number | null }

/** A bound of 0 is none. */
function within(value: number, bound: number): number {
  return bound === 0 ? value : clip(value, -bound, bound)
}

/** `integral` is the library's, of the error: not yet multiplied by Igain. */
class LinuxCncRunner extends PidRunner {
  private readonly area: Increment
  private readonly sampleTime: number = 0.5
  private readonly late: boolean
  private lastSetpoint = 0.5
  private lastMeasurement = 0.5
  private speed = 0.5
  private acceleration = 0.5
  /** The limit that the last output met: -1, 0 or 1. */
  private side = 0

  constructor(
    terms: Terms,
    wiring: Wiring,
    rest: number,
    private readonly own: Own,
  ) {
    super(terms, wiring, rest)
    this.sampleTime = wiring.sampleTime
    this.area = new Increment(wiring.sampleTime, 1)
    this.late = own['error-previous-target']
    this.lastSetpoint = this.lastMeasurement = wiring.restMeasurement
    this.speed = this.acceleration = 0
    // With no input at the operating point, it starts as the library does when it is enabled.
    this.integral = rest === 0 ? 0 : (rest - own.bias - own.FF0 * wiring.restMeasurement) / own.Igain
  }

  override setStride(samples: number): void {
    this.stride = samples
    this.area.setStride(samples)
  }

  step(setpoint: number, measurement: number): number {
    const { own } = this
    const rate = 1 / (this.stride * this.sampleTime)
    let error = within((this.late ? this.lastSetpoint : setpoint) - measurement, own.maxerror)
    error -= clip(error, -own.deadband, own.deadband)
    const area = this.area.next(error)
    this.integral = within(this.integral + (error * this.side <= 0 ? area : 0), own.maxerrorI)
    const change = setpoint - this.lastSetpoint
    const slope = within((change - (measurement - this.lastMeasurement)) * rate, own.maxerrorD)
    const speed = within(change * rate, own.maxcmdD)
    const acceleration = within((speed - this.speed) * rate, own.maxcmdDD)
    const jerk = within((acceleration - this.acceleration) * rate, own.maxcmdDDD)
    this.lastSetpoint = setpoint
    this.lastMeasurement = measurement
    this.speed = speed
    this.acceleration = acceleration
    const ahead = own.bias + own.FF0 * setpoint + own.FF1 * speed + own.FF2 * acceleration + own.FF3 * jerk
    const demand = ahead + own.Pgain * error + own.Igain * this.integral + own.Dgain * slope
    this.side = demand > this.high ? 1 : demand < this.low ? -1 : 0
    return clip(demand, this.low, this.high)
  }
}

const bound = (help: string, unit: string): SettingSpec<number> => amount(`${help}; 0 is none`, 0, { unit, min: 0 })
const UNWIRED = 'a wired derivative is not modelled'

export const linuxcnc = defineTarget<Own>({
  name: 'linuxcnc',
  title: 'LinuxCNC',
  verified: true,
  basis: "LinuxCNC 2.10's pid component",
  assumptions: [
    'command-deriv and feedback-deriv are not wired.',
    'The figures are those of a step. The motion planner sends ramps, which FF1 and FF2 serve; they are not tuned.',
  ],
  settings: {
    Pgain: gain('Proportional gain', 'u/y', 1),
    Igain: gain('Integral gain', 'u/(y·s)'),
    Dgain: gain('Derivative gain', 'u·s/y'),
    bias: amount('Added to the output', 0, { unit: 'u' }),
    FF0: amount('Feedforward of the command', 0, { unit: 'u/y' }),
    FF1: amount("Feedforward of the command's speed", 0, { unit: 'u·s/y' }),
    FF2: amount("Feedforward of the command's acceleration", 0, { unit: 'u·s²/y' }),
    FF3: amount("Feedforward of the command's jerk", 0, { unit: 'u·s³/y' }),
    deadband: bound('This much of the error is ignored', 'y'),
    maxerror: bound('The limit on the error', 'y'),
    maxerrorI: bound("The limit on the error's integral, not on its term", 'y·s'),
    maxerrorD: bound("The limit on the error's slope", 'y/s'),
    maxcmdD: bound("The limit on the command's speed", 'y/s'),
    maxcmdDD: bound("The limit on the command's acceleration", 'y/s²'),
    maxcmdDDD: bound("The limit on the command's jerk", 'y/s³'),
    'error-previous-target': flag('The error is taken from the command of the sample before', true),
    maxoutput: optional('The limit on the output, of either sign; 0 is none', { role: 'bound', min: 0 }),
  },
  refused: { 'command-deriv': UNWIRED, 'feedback-deriv': UNWIRED, enable: 'the model is that of an enabled loop; leave it out' },
  ...parallelGains(['Pgain', 'Igain', 'Dgain']),
  sampleTime: { usual: 0.001, typical: 0.001 },
  output: { unit: '', fault: symmetricLimits },
  bias: ({ bias, FF0 }, { restMeasurement }) => bias + FF0 * restMeasurement,

  terms(own, h) {
    const terms = parallelTerms(own.Pgain, own.Igain, own.Dgain, h, 1, 1)
    terms.lateSetpoint = own['error-previous-target']
    terms.feedforward = [own.FF0, own.FF1 / h, own.FF2 / h ** 2, own.FF3 / h ** 3]
    return terms
  },
  start: (own, terms, wiring, integral) => new LinuxCncRunner(terms, wiring, integral, own),
  sustains({ bias, FF0, Igain, maxerrorI }, setpoint) {
    const reach = maxerrorI === 0 ? Infinity : Math.abs(Igain) * maxerrorI
    return [bias + FF0 * setpoint - reach, bias + FF0 * setpoint + reach]
  },
  sustainAdvice: () => "Raise maxerrorI, which limits the error's integral before Igain multiplies it.",
  deadZone: ({ deadband }) => deadband,
  traps: ({ Igain }, { high }) =>
    Igain < 0 && high < Infinity
      ? [
          {
            message:
              "LinuxCNC's anti-windup assumes positive gains, and works the wrong way with negative ones. Invert the output's scale instead.",
            bites: true,
          },
        ]
      : [],
  paste: {
    place: 'the HAL file, with the name of your pid instance',
    comment: '#',
    extension: 'hal',
    lines: (own, { sampleTime, high }) => [
      ...PINS.filter((pin, i) => i < 3 || own[pin] !== 0).map((pin) => `setp pid.0.${pin} ${plain(own[pin])}`),
      `setp pid.0.maxoutput ${high < Infinity ? plain(high) : 0}`,
      `setp pid.0.error-previous-target ${own['error-previous-target']}`,
      `# The other gains and limits must be 0, and the thread's period ${plain(sampleTime)} s.`,
    ],
  },
})
