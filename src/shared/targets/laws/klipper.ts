import { clip } from '../blocks'
import { negativeAmong, parallelGains } from '../parallel'
import { plain, when } from '../paste-text'
import { PidRunner } from '../runners'
import { amount, defineTarget, gain, optional } from '../target'
import { parallelTerms } from '../terms'

/** Klipper's gains are this many times the duty per degree. */
const BASE = 255

/** The new integral counts in this sample's output, but is kept only if that output is within its limits. */
class KlipperRunner extends PidRunner {
  step(setpoint: number, measurement: number): number {
    const integral = clip(this.integral + this.increment.next(setpoint - measurement), 0, this.high)
    const demand = this.action(setpoint, measurement) + integral
    const output = clip(demand, 0, this.high)
    if (output === demand) this.integral = integral
    return setpoint > 0 ? output : 0
  }
}

export const klipper = defineTarget({
  name: 'klipper',
  title: 'Klipper',
  verified: true,
  basis: "Klipper's heaters.py",
  assumptions: [
    'The heater gets each output one sample after it is computed.',
    'Klipper holds back a change of duty below 5 % of max_power until its next refresh, a few seconds later; that is not modelled.',
  ],
  settings: {
    pid_Kp: gain('Proportional gain, times 255', '1/y'),
    pid_Ki: gain('Integral gain, times 255', '1/(y·s)'),
    pid_Kd: gain('Derivative gain, times 255', 's/y'),
    smooth_time: amount("The time over which the temperature's slope is smoothed", 1, { unit: 's', min: 1e-9 }),
    max_power: optional('The greatest duty', { role: 'high' }),
  },
  refused: { control: 'the model is that of "control: pid"; leave it out' },
  ...parallelGains(['pid_Kp', 'pid_Ki', 'pid_Kd'], BASE),
  sampleTime: { usual: 0.3, typical: 0.3 },
  computingDelay: 1,
  output: {
    unit: 'duty',
    usual: [0, 1],
    fullScale: 1,
    fault: ([low, high]) =>
      low !== 0
        ? ['outputMin', "must be 0: a heater's duty starts there"]
        : high > 1
          ? ['outputMax', 'must be at most 1, which is full power; for a plant in %, set outputScale to 0.01']
          : undefined,
  },
  readsCelsius: true,
  onlyPositive: 'Klipper drives heaters only',

  rejects: ({ pid_Kp, pid_Ki, pid_Kd }) =>
    negativeAmong(
      { pid_Kp, pid_Ki, pid_Kd },
      'but Klipper drives heaters only, and its integral cannot work with a negative gain.',
    ),
  terms({ pid_Kp, pid_Ki, pid_Kd, smooth_time }, h) {
    const terms = parallelTerms(pid_Kp / BASE, pid_Ki / BASE, pid_Kd / BASE, h, 1, 0)
    terms.slopeDecay = Math.min(1, h / smooth_time)
    terms.slopeGain *= terms.slopeDecay
    return terms
  },
  start: (_settings, terms, wiring, integral) => new KlipperRunner(terms, wiring, integral),
  traps: (_settings, { setpoint }) =>
    setpoint > 0 ? [] : [{ message: 'Klipper switches the heater off for a setpoint of 0 or less.', bites: true }],
  paste: {
    place:
      'the heater\'s section of printer.cfg, under "control: pid". Remove any pid_ lines that SAVE_CONFIG left at the end of the file',
    comment: '#',
    extension: 'cfg',
    lines: ({ pid_Kp, pid_Ki, pid_Kd, smooth_time }, { high }) => [
      `pid_Kp: ${plain(pid_Kp)}`,
      `pid_Ki: ${plain(pid_Ki)}`,
      `pid_Kd: ${plain(pid_Kd)}`,
      ...when(smooth_time !== 1, `smooth_time: ${plain(smooth_time)}`),
      ...when(high !== 1, `max_power: ${plain(high)}`),
    ],
  },
})
