import type { Wiring } from '../../control/sampled/sampled-law'
import { formatShort } from '../../format'
import { clip } from '../blocks'
import { negativeAmong, parallelGains } from '../parallel'
import { plain } from '../paste-text'
import { PidRunner } from '../runners'
import { amount, defineTarget, gain, IS_SAMPLE_TIME, optional, type Trap } from '../target'
import { parallelTerms, type Terms } from '../terms'

/** An overshoot beyond this many degrees shows that the PID took over too late. */
const LATE_OVERSHOOT = 2
/** The firmware halves its output, and drops the fraction. */
const COUNTS_PER_LEVEL = 2

/** Outside the functional range the heater is simply on or off, and both memories are cleared. */
class MarlinRunner extends PidRunner {
  constructor(
    terms: Terms,
    wiring: Wiring,
    rest: number,
    private readonly range: number,
  ) {
    super(terms, wiring, Math.max(rest, wiring.low))
  }

  step(setpoint: number, measurement: number): number {
    const error = setpoint - measurement
    const action = this.action(setpoint, measurement)
    this.integral = clip(this.integral + this.increment.next(error), this.low, this.high)
    if (setpoint !== 0 && Math.abs(error) <= this.range) return clip(action + this.integral, this.low, this.high)
    this.integral = this.low
    this.slope.value = 0
    return setpoint !== 0 && error > 0 ? this.high : this.low
  }
}

export const marlin = defineTarget({
  name: 'marlin',
  title: 'Marlin',
  verified: true,
  basis: "Marlin bugfix-2.1.x of July 2026, from a third party's copy",
  assumptions: [
    'The sample time is PID_dT: 0.16 s on most 32-bit boards, 0.1638 s on AVR, and 0.01 s on LPC1768, SAMD21 and Teensy 4.',
    'The firmware rounds the output down to 128 levels; that is not modelled. The fan and extrusion terms are off.',
  ],
  settings: {
    P: gain('Proportional gain', 'u/y'),
    I: gain('Integral gain', 'u/(y·s)'),
    D: gain('Derivative gain', 'u·s/y'),
    PID_K1: amount('The share of the derivative that is kept from sample to sample', 0.95, { min: 0, max: 0.999_999 }),
    PID_FUNCTIONAL_RANGE: amount('Further than this from the setpoint the PID is off; 10 before 2025', 20, {
      unit: 'y',
      min: 1e-9,
    }),
    MIN_POWER: optional('The least output', { role: 'low' }),
    PID_MAX: optional('The greatest output', { role: 'high' }),
  },
  refused: {
    PID_dT: IS_SAMPLE_TIME,
    DEFAULT_KP: 'give it as P',
    DEFAULT_KI: 'give it as I',
    DEFAULT_KD: 'give it as D',
    PID_FAN_SCALING: 'the fan term is not modelled',
    PID_EXTRUSION_SCALING: 'the extrusion term is not modelled',
  },
  ...parallelGains(['P', 'I', 'D']),
  sampleTime: { usual: 0.16, typical: 0.16 },
  output: {
    unit: 'counts',
    usual: [0, 255],
    fullScale: 255,
    fault: ([low, high]) =>
      low < 0
        ? ['outputMin', 'must be at least 0']
        : high > 255
          ? ['outputMax', 'must be at most 255, which is full power']
          : undefined,
  },
  singlePrecision: true,
  readsCelsius: true,
  onlyPositive: 'Marlin drives heaters only',

  rejects: ({ P, I, D }) =>
    negativeAmong({ P, I, D }, 'but Marlin drives heaters only, and its integral cannot work with a negative gain.'),
  terms({ P, I, D, PID_K1 }, h) {
    const terms = parallelTerms(P, I, (1 - PID_K1) * D, h, 1, 0)
    terms.slopeDecay = 1 - PID_K1
    return terms
  },
  start: ({ PID_FUNCTIONAL_RANGE }, terms, wiring, integral) => new MarlinRunner(terms, wiring, integral, PID_FUNCTIONAL_RANGE),
  traps(
    { PID_FUNCTIONAL_RANGE: range },
    { setpoint, restMeasurement, measurementScale, neededOutput, overshootPercent, settles },
  ) {
    const step = Math.abs(setpoint - restMeasurement)
    const overshoot = (step * overshootPercent) / 100
    const traps: Trap[] = []
    if (step > range) {
      const bites = !settles || overshoot > LATE_OVERSHOOT
      const cause = `The step is wider than Marlin's functional range, so the heater is fully ${setpoint > restMeasurement ? 'on' : 'off'} until ${formatShort(range)} degrees from the setpoint, and the PID starts there with no integral.`
      const effect = settles ? `It overshoots by ${formatShort(overshoot, 3)} degrees` : 'It does not settle'
      traps.push({ message: bites ? `${cause} ${effect}; a larger PID_FUNCTIONAL_RANGE lets it act sooner.` : cause, bites })
    }
    if (neededOutput > 0 && neededOutput < COUNTS_PER_LEVEL) {
      const message = `The setpoint needs ${formatShort(neededOutput, 3)} of Marlin's 255 counts, less than its first power level. If the plant's input is a duty, set outputScale to 255; if it is in %, to 2.55.`
      traps.push({ message, bites: true })
    }
    if (measurementScale === 1 && Math.abs(setpoint - Math.round(setpoint)) > 1e-9)
      traps.push({ message: `Marlin takes whole degrees, and this setpoint is ${formatShort(setpoint)}.`, bites: false })
    return traps
  },
  paste: {
    place: "the printer's terminal; M500 stores it. For a bed, use M304",
    comment: ';',
    extension: 'gcode',
    lines: ({ P, I, D, PID_K1, PID_FUNCTIONAL_RANGE }, { low, high }) => [
      `M301 P${plain(P)} I${plain(I)} D${plain(D)}`,
      `; The firmware must have PID_K1 ${plain(PID_K1)}, PID_FUNCTIONAL_RANGE ${plain(PID_FUNCTIONAL_RANGE)}, MIN_POWER ${plain(low)} and PID_MAX ${plain(high)}.`,
    ],
  },
})
