import { InputError } from '../input-error'

export const MAX_LOG_BYTES = 50e6
export const MAX_ROWS = 1_048_576
export const MAX_COLUMNS = 1000
export const MAX_CELLS = 10e6
export const MIN_SAMPLES = 8

export const SECONDS_PER = { ns: 1e-9, us: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 } as const
export type TimeUnitName = keyof typeof SECONDS_PER

export const DECIMAL_MARKS = ['point', 'comma'] as const
export type DecimalMark = (typeof DECIMAL_MARKS)[number]

/** A name, or a position from 1. Text that names nothing is tried as a position. */
export type Selector = string | number

/** What the user may say about a log. Whatever is left out is found from the log itself. */
export interface IdentifyOptions {
  sheet?: Selector
  time?: Selector
  input?: Selector
  output?: Selector
  /** The setpoint of a log taken in closed loop. */
  setpoint?: Selector
  /** For a log with no input column: the size of the input's step, and its time in seconds, counted as `from` is. */
  stepSize?: number
  stepTime?: number
  /** Seconds between rows, in place of a time column. */
  sampleTime?: number
  timeUnit?: TimeUnitName
  /** The window, in seconds. */
  from?: number
  to?: number
  /** The input before the first row. */
  initialInput?: number
  decimal?: DecimalMark
}

/** Remarks on a result: a warning puts it in doubt, a note says how the log was understood. */
export interface Remarks {
  warnings: string[]
  notes: string[]
}

export const OPTION_LABELS = {
  '--sheet': 'Sheet',
  '--time': 'Time',
  '--input': 'Input',
  '--output': 'Output',
  '--setpoint': 'Setpoint',
  '--step-size': 'Step size',
  '--step-time': 'Step time',
  '--sample-time': 'Sample time',
  '--time-unit': 'Time unit',
  '--from': 'From',
  '--to': 'To',
  '--initial-input': 'Initial input',
  '--decimal': 'Decimal mark',
} as const

/** Messages name a remedy by its flag; this names it by its field in the import dialog. */
export function withFieldLabels(message: string, labels: Record<string, string | undefined> = OPTION_LABELS): string {
  return message.replace(/--[a-z]+(-[a-z]+)*/g, (flag) => (labels[flag] ? `“${labels[flag]}”` : flag))
}

export function refusal(message: string): InputError {
  return InputError.at('', message)
}

/** A user's text for a message, short enough to read. */
export function quoted(text: string | number): string {
  const whole = String(text)
  return `"${whole.length > 40 ? `${whole.slice(0, 40)}…` : whole}"`
}
