export const FIGURE_KEYS = [
  'settlingTime',
  'overshootPercent',
  'undershootPercent',
  'riseTime',
  'uMax',
  'iae',
  'ise',
  'itae',
  'loadIae',
  'phaseMarginDeg',
  'gainMarginUp',
  'gainMarginDown',
  'delayMargin',
  'ms',
  'mt',
  'noiseGain',
] as const
export type FigureKey = (typeof FIGURE_KEYS)[number]

export interface Crossover {
  /** rad/s */
  frequency: number
  marginDeg: number
}

/** A figure that is unbounded is Infinity and one that does not exist is NaN; JSON output prints both as null. */
export type Figures = Record<FigureKey, number> & {
  stable: boolean
  maxPoleReal: number
  crossovers: Crossover[]
  /** Present if the work limit was reached: these figures are bounds or estimates. */
  estimated?: FigureKey[]
}

export interface FigureInfo {
  label: string
  /** `input` stands for the unit of the plant's input. */
  unit: '' | 's' | '%' | '°' | '×' | 'input'
  better: 'lower' | 'higher'
  help: string
}

export const FIGURES: Record<FigureKey, FigureInfo> = {
  settlingTime: {
    label: 'Settling time',
    unit: 's',
    better: 'lower',
    help: 'The last time the output is outside the band around its final value',
  },
  overshootPercent: { label: 'Overshoot', unit: '%', better: 'lower', help: 'The peak beyond the final value, relative to it' },
  undershootPercent: {
    label: 'Undershoot',
    unit: '%',
    better: 'lower',
    help: 'The peak in the wrong direction, relative to the final value',
  },
  riseTime: { label: 'Rise time', unit: 's', better: 'lower', help: 'From 10 % to 90 % of the final value' },
  uMax: {
    label: 'Peak u_max',
    unit: 'input',
    better: 'lower',
    help: 'The largest magnitude of the control signal after the setpoint step',
  },
  iae: { label: 'IAE', unit: '', better: 'lower', help: 'The integral of the absolute error after the setpoint step' },
  ise: { label: 'ISE', unit: '', better: 'lower', help: 'The integral of the squared error after the setpoint step' },
  itae: { label: 'ITAE', unit: '', better: 'lower', help: 'The integral of time × absolute error after the setpoint step' },
  loadIae: {
    label: 'Load IAE',
    unit: '',
    better: 'lower',
    help: 'The integral of the absolute error after a unit step added to the plant input',
  },
  phaseMarginDeg: { label: 'Phase margin', unit: '°', better: 'higher', help: 'The smallest margin among all gain crossovers' },
  gainMarginUp: {
    label: 'Gain margin up',
    unit: '×',
    better: 'higher',
    help: 'The factor above 1 on the gain at which the loop loses stability',
  },
  gainMarginDown: {
    label: 'Gain margin down',
    unit: '×',
    better: 'lower',
    help: 'The factor below 1 on the gain at which the loop loses stability',
  },
  delayMargin: {
    label: 'Delay margin',
    unit: 's',
    better: 'higher',
    help: 'The extra dead time at which the loop loses stability',
  },
  ms: { label: 'Ms', unit: '', better: 'lower', help: 'The peak of the sensitivity 1/(1 + L)' },
  mt: { label: 'Mt', unit: '', better: 'lower', help: 'The peak of the complementary sensitivity L/(1 + L)' },
  noiseGain: {
    label: 'Noise gain',
    unit: '',
    better: 'lower',
    help: 'The peak of C/(1 + L), from sensor noise to the control signal',
  },
}

export function mapFigures<T>(valueOf: (key: FigureKey) => T): Record<FigureKey, T> {
  return Object.fromEntries(FIGURE_KEYS.map((key) => [key, valueOf(key)])) as Record<FigureKey, T>
}

/** The value to compare: a loop that no lower gain destabilises has the best gain margin down, not the worst. */
export function comparable(key: FigureKey, value: number): number {
  if (!Number.isNaN(value)) return value
  return key === 'gainMarginDown' ? 0 : FIGURES[key].better === 'lower' ? Infinity : -Infinity
}

export function worseOf(key: FigureKey, a: number, b: number): number {
  const difference = comparable(key, b) - comparable(key, a)
  return (FIGURES[key].better === 'lower' ? difference > 0 : difference < 0) ? b : a
}
