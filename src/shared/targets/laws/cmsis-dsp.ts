import { formatShort } from '../../format'
import { fromParallel, THREE_TERMS, toParallel } from '../parallel'
import { float, plain, when } from '../paste-text'
import { WindingRunner } from '../runners'
import { defineTarget, gain, type Trap } from '../target'
import { parallelTerms, type Terms } from '../terms'

/** A windup that costs more than this much overshoot is worth a warning. */
const NOTABLE_OVERSHOOT = 10

type Own = Record<'Kp' | 'Ki' | 'Kd', number>

function termsOf({ Kp, Ki, Kd }: Own): Terms {
  // The library keeps three sums of the gains in 32 bits, which blurs a Ki far smaller than the others.
  const { fround } = Math
  const last = fround(Kd)
  const middle = fround(-fround(Kp) - 2 * last)
  const first = fround(fround(fround(Kp) + fround(Ki)) + last)
  return parallelTerms(-middle - 2 * last, Ki === 0 ? 0 : first + middle + last, last, 1, 1, 1)
}

export const cmsisDsp = defineTarget<Own>({
  name: 'cmsis-dsp',
  title: 'CMSIS-DSP',
  verified: true,
  basis: "Arm's arm_pid_f32",
  assumptions: ["Your program clips the output, and leaves the library's state as it is."],
  settings: {
    Kp: gain('Proportional gain', 'u/y'),
    Ki: gain('Integral gain per sample: the usual one times the sample time', 'u/y'),
    Kd: gain('Derivative gain per sample: the usual one over the sample time', 'u/y'),
  },
  parameters: THREE_TERMS,
  sampleTime: { typical: 0.001 },
  output: { unit: '' },
  singlePrecision: true,

  toStandard: ({ Kp, Ki, Kd }, h) => fromParallel(Kp, Ki / h, Kd * h, h),
  fromStandard(controller, _settings, h) {
    const [Kp, Ki, Kd] = toParallel(controller)
    return { Kp, Ki: Ki * h, Kd: Kd / h }
  },
  terms: termsOf,
  start: (_settings, terms, wiring, integral) => new WindingRunner(terms, wiring, integral),
  traps(own, { setpoint, restMeasurement, restOutput, low, high, overshootPercent }) {
    const { Kp, Ki, Kd } = own
    const first = restOutput + (Kp + Ki + Kd) * (setpoint - restMeasurement)
    const { integralGain } = termsOf(own)
    const traps: Trap[] = []
    if (Ki !== 0 && (first > high || first < low) && overshootPercent > NOTABLE_OVERSHOOT) {
      const message =
        'CMSIS-DSP has no anti-windup: its integral keeps growing while the output is at a limit, which adds to the overshoot.'
      traps.push({ message, bites: true })
    }
    if (Math.abs(integralGain - Ki) > 0.05 * Math.abs(Ki)) {
      const message = `CMSIS-DSP adds Ki to the far larger Kp and Kd in 32 bits, which turns it into ${formatShort(integralGain, 3)}. A longer sample time cures that.`
      traps.push({ message, bites: true })
    }
    return traps
  },
  paste: {
    place: 'your C source',
    comment: '//',
    extension: 'c',
    lines: ({ Kp, Ki, Kd }, { sampleTime, low, high }) => [
      `arm_pid_instance_f32 pid = { .Kp = ${float(Kp)}, .Ki = ${float(Ki)}, .Kd = ${float(Kd)} };`,
      'arm_pid_init_f32(&pid, 1);',
      `// Every ${plain(sampleTime)} s; Ki and Kd hold for that interval alone:`,
      'float output = arm_pid_f32(&pid, setpoint - measurement);',
      ...when(high < Infinity, `if (output > ${float(high)}) output = ${float(high)};`),
      ...when(low > -Infinity, `if (output < ${float(low)}) output = ${float(low)};`),
    ],
  },
})
