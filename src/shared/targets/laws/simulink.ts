import { formatShort } from '../../format'
import { roundToDigits } from '../../numeric/rounding'
import { fromParallel, toParallel } from '../parallel'
import { faceplate, when, type Row } from '../paste-text'
import { WindingRunner } from '../runners'
import { amount, choice, defineTarget, gain } from '../target'

/** The newest sample's share in each 1/s. */
export const SIMULINK_SHARES: Record<string, number> = { 'Forward Euler': 0, 'Backward Euler': 1, Trapezoidal: 0.5 }
const UNCONFIRMED = "the block's anti-windup could not be confirmed, so only a block without it is modelled"

export const simulink = defineTarget({
  name: 'simulink',
  title: 'Simulink discrete PID',
  verified: false,
  basis: "MathWorks' documentation of the discrete PID Controller (2DOF) block and of pid2",
  assumptions: ['The block is in parallel form, with a filtered derivative.', 'Its output is limited without anti-windup.'],
  settings: {
    P: gain('Proportional gain', 'u/y'),
    I: gain('Integral gain', 'u/(y·s)'),
    D: gain('Derivative gain', 'u·s/y'),
    N: amount("The derivative filter's corner: the standard N over Td", 100, { role: 'shape', unit: 'rad/s', min: 1e-18 }),
    b: amount('Proportional setpoint weight', 1, { role: 'shape', parameter: 'b' }),
    c: amount('Derivative setpoint weight', 1, { role: 'shape', parameter: 'c' }),
    IntegratorMethod: choice('How the integral is discretised', Object.keys(SIMULINK_SHARES)),
    FilterMethod: choice("How the derivative's filter is discretised", Object.keys(SIMULINK_SHARES)),
  },
  refused: { AntiWindupMode: UNCONFIRMED, Kb: UNCONFIRMED, Ns: 'give it as N, in rad/s', Tf: 'the block has no output filter' },
  parameters: ['K', 'Ti', 'Td', 'N', 'b', 'c'],
  sampleTime: { typical: 0.01 },
  output: { unit: '' },
  keepsBias: true,

  toStandard({ P, I, D, N, b, c }, h) {
    const controller = fromParallel(P, I, D, h)
    return { ...controller, ...(controller.Td && { N: N * controller.Td }), b, c }
  },
  fromStandard(controller, settings, _h, given) {
    const [P, I, D] = toParallel(controller)
    const { Td, N, b = 1, c = 1 } = controller
    const keepsCorner = !Td || (N === undefined && given.N !== undefined)
    return { P, I, D, N: keepsCorner ? settings.N : (N ?? 10) / Td, b, c }
  },
  terms({ P, I, D, N, b, c, IntegratorMethod, FilterMethod }, h) {
    const lag = 1 / N + SIMULINK_SHARES[FilterMethod] * h
    const integralWeight = SIMULINK_SHARES[IntegratorMethod]
    return { gain: P, b, integralGain: I * h, integralWeight, slopeGain: D / lag, slopeDecay: D === 0 ? 1 : h / lag, c }
  },
  start: (_settings, terms, wiring, integral) => new WindingRunner(terms, wiring, integral),
  traps: ({ D, N, FilterMethod }, { sampleTime }) =>
    D !== 0 && SIMULINK_SHARES[FilterMethod] === 0 && N * sampleTime >= 2
      ? [
          {
            message: `With Forward Euler, the derivative's filter is unstable for an N of ${formatShort(2 / sampleTime, 4)} or more. Lower N, or choose another FilterMethod.`,
            bites: true,
          },
        ]
      : [],
  paste: {
    place: 'the dialog of a discrete PID Controller (2DOF) block, in parallel form',
    comment: '',
    extension: 'txt',
    lines(own, { sampleTime, low, high, restOutput, restMeasurement }) {
      const bias = own.I === 0 ? roundToDigits(restOutput + own.P * (1 - own.b) * restMeasurement, 12) : 0
      return faceplate([
        ['P', own.P],
        ['I', own.I],
        ['D', own.D],
        ['N', own.N, 'rad/s'],
        ['b', own.b],
        ['c', own.c],
        ['Sample time', sampleTime, 's'],
        ['Integrator method', own.IntegratorMethod],
        ['Filter method', own.FilterMethod],
        ['Lower limit', low > -Infinity ? low : '-inf'],
        ['Upper limit', high < Infinity ? high : 'inf'],
        ['Anti-windup method', 'none'],
        ...when<Row>(bias !== 0, ['Integrator initial condition', bias, 'without I, this stays as the bias']),
      ])
    },
  },
})
