import { toPid, type Controller } from '../../control/pid'
import { faceplate, when } from '../paste-text'
import { HaltingRunner } from '../runners'
import { amount, defineTarget, flag, gain, IS_SAMPLE_TIME, optional } from '../target'
import { standardTerms } from '../terms'

type Own = Record<'Gain' | 'Ti' | 'Td' | 'TdFiltRatio' | 'PWeighting' | 'DWeighting', number> &
  Record<'OutputLowerLimit' | 'OutputUpperLimit', number | null> & { InvertControl: boolean }

/** Stands for an unfiltered derivative, which the standard form lacks. */
const NO_FILTER = 1e18
/** Another rule for the integral acts as Gain × (1 - cycle/Ti) would at worst, which is then a quarter less. */
const FEWEST_CYCLES = 4

function toStandard({ Gain, Ti, Td, TdFiltRatio, PWeighting, DWeighting, InvertControl }: Own): Controller {
  return {
    K: InvertControl ? -Gain : Gain,
    ...(Ti > 0 && { Ti }),
    ...(Td > 0 && { Td }),
    N: Math.min(NO_FILTER, 1 / TdFiltRatio),
    b: PWeighting,
    c: DWeighting,
  }
}

export const siemensPidCompact = defineTarget<Own>({
  name: 'siemens-pid-compact',
  title: 'Siemens PID_Compact',
  verified: false,
  basis: 'The S7-1200 Easy Book and the TIA Portal help',
  assumptions: [
    'Siemens gives no difference equation. Backward Euler is assumed; the shorter the sample time, the less that matters.',
    'The integral stops while the error pushes the output into a limit.',
    "With Ti at 0, the operating point's output stays as a bias.",
    'The sample time is a multiple of the calling cycle.',
  ],
  settings: {
    Gain: gain('Proportional gain, never negative', 'u/y'),
    Ti: amount('Integral time; 0 turns it off', 0, { role: 'shape', parameter: 'Ti', unit: 's', min: 0 }),
    Td: amount('Derivative time', 0, { role: 'shape', parameter: 'Td', unit: 's', min: 0 }),
    TdFiltRatio: amount("The derivative filter's time, over Td", 0.1, { role: 'shape', parameter: 'N', min: 0 }),
    PWeighting: amount('Proportional setpoint weight', 1, { role: 'shape', parameter: 'b', min: 0, max: 1 }),
    DWeighting: amount('Derivative setpoint weight', 1, { role: 'shape', parameter: 'c', min: 0, max: 1 }),
    InvertControl: flag('On if the measurement falls as the output rises', false, { role: 'shape' }),
    OutputLowerLimit: optional('The least output', { role: 'low' }),
    OutputUpperLimit: optional('The greatest output', { role: 'high' }),
  },
  refused: { Cycle: IS_SAMPLE_TIME },
  parameters: ['K', 'Ti', 'Td', 'N', 'b', 'c'],
  sampleTime: { typical: 1 },
  output: { unit: '%', usual: [0, 100], fullScale: 100 },
  singlePrecision: true,
  keepsBias: true,

  rejects: ({ Gain }) =>
    Gain < 0 ? 'Gain is negative, which PID_Compact refuses. Give a positive one, and InvertControl.' : undefined,
  toStandard,
  fromStandard(controller) {
    const { K, Ti, Td, N, b, c } = toPid(controller)
    const TdFiltRatio = N >= NO_FILTER ? 0 : 1 / N
    return { Gain: Math.abs(K), Ti: Ti < Infinity ? Ti : 0, Td, TdFiltRatio, PWeighting: b, DWeighting: c, InvertControl: K < 0 }
  },
  terms: (own, h) => standardTerms(toPid(toStandard(own)), h, 1),
  start: (_own, terms, wiring, integral) => new HaltingRunner(terms, wiring, integral),
  traps: ({ Ti }, { sampleTime, low, high }) => [
    ...when(low < -100 || high > 100, {
      message:
        "PID_Compact takes output limits from -100 to 100 % only. Give target.outputScale, its % per unit of the plant's input.",
      bites: true,
    }),
    ...when(Ti > 0 && Ti < FEWEST_CYCLES * sampleTime, {
      message: `Ti is shorter than ${FEWEST_CYCLES} cycles, so the figures depend on how PID_Compact sums its integral, which Siemens does not publish. The loop may overshoot more than shown; a shorter cycle cures that.`,
      bites: true,
    }),
  ],
  paste: {
    place: "the technology object's PID parameters, with manual entry enabled",
    comment: '',
    extension: 'txt',
    lines: (own, { sampleTime, low, high }) =>
      faceplate([
        ['Retain.CtrlParams.Gain', own.Gain, '% per unit of the measurement'],
        ['Retain.CtrlParams.Ti', own.Ti, 's'],
        ['Retain.CtrlParams.Td', own.Td, 's'],
        ['Retain.CtrlParams.TdFiltRatio', own.TdFiltRatio],
        ['Retain.CtrlParams.PWeighting', own.PWeighting],
        ['Retain.CtrlParams.DWeighting', own.DWeighting],
        ['Retain.CtrlParams.Cycle', sampleTime, 's'],
        ['Config.InvertControl', own.InvertControl],
        ['Config.OutputLowerLimit', low, '%'],
        ['Config.OutputUpperLimit', high, '%'],
      ]),
  },
})
