import { toPid, type Controller } from '../../control/pid'
import { clip } from '../blocks'
import { faceplate, milliseconds } from '../paste-text'
import { HaltingRunner } from '../runners'
import { amount, defineTarget, gain, IS_SAMPLE_TIME, optional, wholeMilliseconds, type SettingSpec } from '../target'
import { standardTerms } from '../terms'

type Own = Record<'GAIN' | 'TI' | 'TD' | 'TM_LAG', number> & Record<'LMN_LLM' | 'LMN_HLM', number | null>

/** In ms. A TIME ends at 2³¹ - 1, and rounding to any number of digits keeps this below that. */
const LONGEST_TUNED = 2e9

/** The times in ms that the block runs with: it silently raises those that are too short for its cycle. */
function raised({ TI, TD, TM_LAG }: Pick<Own, 'TI' | 'TD' | 'TM_LAG'>, h: number): Pick<Own, 'TI' | 'TD' | 'TM_LAG'> {
  const cycle = milliseconds(h)
  return { TI: TI && Math.max(TI, cycle / 2), TD: TD && Math.max(TD, cycle), TM_LAG: TD ? Math.max(TM_LAG, cycle / 2) : TM_LAG }
}

function toStandard(own: Own, h: number): Controller {
  const { TI, TD, TM_LAG } = raised(own, h)
  return { K: own.GAIN, ...(TI > 0 && { Ti: TI / 1000 }), ...(TD > 0 && { Td: TD / 1000, N: TD / TM_LAG }) }
}

const time = (help: string): SettingSpec<number> =>
  amount(help, 0, { role: 'shape', unit: 'ms', min: 0, max: 2 ** 31 - 1, whole: true })

export const siemensContC = defineTarget<Own>({
  name: 'siemens-cont-c',
  title: 'Siemens CONT_C (FB41)',
  verified: false,
  basis: "A third party's port of FB41, not Siemens' own code",
  assumptions: [
    "The law is discretised by Tustin's rule, with no dead band.",
    'The integral stops while the error pushes the output into a limit.',
  ],
  settings: {
    GAIN: gain('Proportional gain, of either sign', 'u/y'),
    TI: { ...time('Integral time; 0 stands for I_SEL off'), parameter: 'Ti' },
    TD: { ...time('Derivative time; 0 stands for D_SEL off'), parameter: 'Td' },
    TM_LAG: time("The derivative filter's time"),
    LMN_LLM: optional('The least output', { role: 'low' }),
    LMN_HLM: optional('The greatest output', { role: 'high' }),
  },
  refused: {
    CYCLE: IS_SAMPLE_TIME,
    DEADB_W: 'the dead band is not modelled',
    I_SEL: 'give TI 0 for no integral action',
    D_SEL: 'give TD 0 for no derivative action',
  },
  parameters: ['K', 'Ti', 'Td', 'N'],
  sampleTime: { typical: 1, fault: wholeMilliseconds },
  output: { unit: '%', usual: [0, 100], fullScale: 100 },
  singlePrecision: true,

  toStandard,
  fromStandard(controller, _settings, h, given) {
    const { K, Ti, Td, N } = toPid(controller)
    const lag = controller.N === undefined && given.TM_LAG !== undefined ? given.TM_LAG : milliseconds(Td / N)
    const whole = (seconds: number): number =>
      seconds > 0 && seconds < Infinity ? clip(milliseconds(seconds), 1, LONGEST_TUNED) : 0
    const { TI, TD, TM_LAG } = raised({ TI: whole(Ti), TD: whole(Td), TM_LAG: lag }, h)
    return { GAIN: K, TI: Math.ceil(TI), TD, TM_LAG: Math.ceil(TM_LAG) }
  },
  terms: (own, h) => standardTerms(toPid(toStandard(own, h)), h, 0.5),
  start: (_own, terms, wiring, integral) => new HaltingRunner(terms, wiring, integral),
  traps(own, { sampleTime }) {
    const run = raised(own, sampleTime)
    return (['TI', 'TD', 'TM_LAG'] as const)
      .filter((key) => run[key] !== own[key])
      .map((key) => ({
        message: `CONT_C silently raises ${key} from ${own[key]} ms to ${run[key]} ms; the figures are for that.`,
        bites: true,
      }))
  },
  paste: {
    place: "the block's inputs",
    comment: '',
    extension: 'txt',
    lines: ({ GAIN, TI, TD, TM_LAG }, { sampleTime, low, high }) =>
      faceplate([
        ['GAIN', GAIN],
        ['TI', `T#${TI}ms`],
        ['TD', `T#${TD}ms`],
        ['TM_LAG', `T#${TM_LAG}ms`],
        ['CYCLE', `T#${milliseconds(sampleTime)}ms`],
        ['P_SEL', true],
        ['I_SEL', TI > 0],
        ['D_SEL', TD > 0],
        ['DEADB_W', 0],
        ['LMN_LLM', low, '%'],
        ['LMN_HLM', high, '%'],
      ]),
  },
})
