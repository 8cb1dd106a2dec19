import { formatShort } from '../../format'
import type { IdentifyOptions, Selector } from '../options'

export const RADIANS_PER_SECOND = {
  'rad/s': 1,
  Hz: 2 * Math.PI,
  mHz: 2e-3 * Math.PI,
  kHz: 2e3 * Math.PI,
  MHz: 2e6 * Math.PI,
  GHz: 2e9 * Math.PI,
  rpm: Math.PI / 30,
  'rad/min': 1 / 60,
  'rad/h': 1 / 3600,
} as const
export type FrequencyUnit = keyof typeof RADIANS_PER_SECOND
export const FREQUENCY_UNITS = Object.keys(RADIANS_PER_SECOND) as FrequencyUnit[]

export function frequencyText(omega: number, unit: FrequencyUnit): string {
  return `${formatShort(omega / RADIANS_PER_SECOND[unit], 4)} ${unit}`
}

/** What a response's two columns hold. */
export const RESPONSE_FORMS = {
  'db-deg': 'dB and degrees',
  'db-rad': 'dB and radians',
  'ratio-deg': 'a ratio and degrees',
  'ratio-rad': 'a ratio and radians',
  'real-imaginary': 'real and imaginary parts',
} as const
export type ResponseForm = keyof typeof RESPONSE_FORMS
export const RESPONSE_FORM_NAMES = Object.keys(RESPONSE_FORMS) as ResponseForm[]

export const MIN_POINTS = 6
/** The search stops here unless a higher order is asked for. */
export const MAX_AUTOMATIC_ORDER = 14
export const MAX_ORDER = 20

/**
 * What the user may say about a frequency response. `output` picks one of several, by either of its columns.
 * An option that only a time log has, such as `time` or `input`, says that the table is one.
 */
export interface FrequencyOptions extends IdentifyOptions {
  /** The column of frequencies. Giving it says that the table is a frequency response. */
  frequency?: Selector
  frequencyUnit?: FrequencyUnit
  responseForm?: ResponseForm
  /** The phase column counts a lag as positive. */
  phaseLag?: boolean
  /** The number of poles. */
  order?: number
  /** The band to fit, in the unit of the frequency column. */
  bandFrom?: number
  bandTo?: number
}

export const FREQUENCY_OPTION_LABELS = {
  '--frequency': 'Frequency',
  '--frequency-unit': 'Frequency unit',
  '--response-form': 'Columns hold',
  '--phase-lag': 'Phase sign',
  '--order': 'Order',
  '--band-from': 'From',
  '--band-to': 'To',
} as const
