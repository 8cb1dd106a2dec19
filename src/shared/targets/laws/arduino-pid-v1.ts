import type { Wiring } from '../../control/sampled/sampled-law'
import { clip } from '../blocks'
import { fromParallel, negativeAmong, THREE_TERMS, toParallel } from '../parallel'
import { milliseconds, real, when } from '../paste-text'
import { PidRunner } from '../runners'
import { choice, defineTarget, gain, IS_OUTPUT_LIMITS, IS_SAMPLE_TIME, wholeMilliseconds } from '../target'
import { parallelTerms, type Terms } from '../terms'

/** With P_ON_M the proportional term is kept inside the clipped sum. */
class ArduinoRunner extends PidRunner {
  private previous = 0.5

  constructor(terms: Terms, wiring: Wiring, rest: number) {
    super(terms, wiring, rest)
    this.integral = rest
    this.previous = wiring.restMeasurement
  }

  step(setpoint: number, measurement: number): number {
    const { b, low, high } = this
    const error = setpoint - measurement
    const onMeasurement = (1 - b) * this.gain * (measurement - this.previous)
    this.previous = measurement
    this.integral = clip(this.integral + this.increment.next(error) - onMeasurement, low, high)
    return clip(b * this.gain * error + this.integral + this.slope.next(-measurement), low, high)
  }
}

const DIRECTIONS = 'DIRECT means that the measurement rises with the output, which a PLC calls reverse action'

const LARGEST_AVR_INT = 32_767

const signOf = (direction: string): number => (direction === 'DIRECT' ? 1 : -1)

export const arduinoPidV1 = defineTarget({
  name: 'arduino-pid-v1',
  title: 'Arduino PID_v1',
  verified: true,
  basis: "Brett Beauregard's Arduino PID Library 1.2.1",
  assumptions: [
    'Compute() is called often enough to keep the sample time.',
    'On 8-bit AVR boards the library computes in 32 bits.',
  ],
  settings: {
    Kp: gain('Proportional gain', 'u/y'),
    Ki: gain('Integral gain', 'u/(y·s)'),
    Kd: gain('Derivative gain', 'u·s/y'),
    POn: choice('Proportional on the error, or on the measurement', ['P_ON_E', 'P_ON_M']),
    ControllerDirection: choice(DIRECTIONS, ['DIRECT', 'REVERSE'], { role: 'shape' }),
  },
  refused: { SetSampleTime: IS_SAMPLE_TIME, SampleTime: IS_SAMPLE_TIME, SetOutputLimits: IS_OUTPUT_LIMITS },
  parameters: THREE_TERMS,
  withoutSetpointGain: { POn: 'P_ON_M' },
  sampleTime: { usual: 0.1, typical: 0.1, fault: wholeMilliseconds },
  output: { unit: 'counts', usual: [0, 255], fullScale: 255 },
  keepsBias: true,

  rejects: ({ Kp, Ki, Kd }) =>
    negativeAmong(
      { Kp, Ki, Kd },
      'so the library would ignore all three gains. Give positive gains, and ControllerDirection REVERSE.',
    ),
  toStandard({ Kp, Ki, Kd, ControllerDirection }, h) {
    const sign = signOf(ControllerDirection)
    return fromParallel(sign * Kp, sign * Ki, sign * Kd, h)
  },
  fromStandard(controller) {
    const [Kp, Ki, Kd] = toParallel(controller, Math.sign(controller.K))
    return { Kp, Ki, Kd, ControllerDirection: controller.K > 0 ? 'DIRECT' : 'REVERSE' }
  },
  terms({ Kp, Ki, Kd, POn, ControllerDirection }, h) {
    const sign = signOf(ControllerDirection)
    return parallelTerms(sign * Kp, sign * Ki, sign * Kd, h, POn === 'P_ON_E' ? 1 : 0, 0)
  },
  start: (_settings, terms, wiring, integral) => new ArduinoRunner(terms, wiring, integral),
  traps({ ControllerDirection }, { plantSign, sampleTime }) {
    const needed = plantSign > 0 ? 'DIRECT' : 'REVERSE'
    const wrong = ControllerDirection !== needed
    const message = `This plant needs ControllerDirection ${needed}. The library's words are the opposite of the usual ones: ${DIRECTIONS}.`
    return [
      ...when(wrong || needed === 'REVERSE', { message, bites: wrong }),
      ...when(milliseconds(sampleTime) > LARGEST_AVR_INT, {
        message: `SetSampleTime takes an int, which on an Uno, Nano or Mega ends at ${LARGEST_AVR_INT} ms, so there the loop would run at another sample time. Shorten it, or use a 32-bit board.`,
        bites: true,
      }),
    ]
  },
  paste: {
    place: 'your sketch',
    comment: '//',
    extension: 'ino',
    lines: ({ Kp, Ki, Kd, POn, ControllerDirection }, { sampleTime, low, high, restOutput }) => [
      `// ${DIRECTIONS}.`,
      `PID pid(&input, &output, &setpoint, ${real(Kp)}, ${real(Ki)}, ${real(Kd)}, ${POn}, ${ControllerDirection});`,
      '// In setup():',
      `pid.SetSampleTime(${milliseconds(sampleTime)});`,
      `pid.SetOutputLimits(${real(low)}, ${real(high)});`,
      ...when(Ki === 0 && restOutput !== 0, `output = ${real(restOutput)}; // without Ki, this stays as the bias`),
      'pid.SetMode(AUTOMATIC);',
    ],
  },
})
