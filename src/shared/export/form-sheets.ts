import { toPid, type Controller, type Pid } from '../control/pid'
import { type BandForm, leastSeriesTi, PERCENT_SPANS, toBand, toParallel, toSeries, type Spans } from '../control/pid-forms'
import { formatShort } from '../format'
import { when } from '../targets/paste-text'
import { oneLine } from './plain-text'

export interface FormValue {
  symbol: string
  label: string
  value: number | string
  /** The value for people: a derived one has only the digits that matter. */
  text: string
  unit: string
}

export interface Formula {
  text: string
  tex: string
}

/** One form of the controller as it is shown: only the parts that the controller has, each beside its formula. */
export interface FormSheet {
  key: 'settings' | 'standard' | 'parallel' | 'series' | 'bandSeconds' | 'bandMinutes'
  title: string
  formulas: Formula[]
  /** Empty if the form does not exist; the note then says why. */
  values: FormValue[]
  note: string
}

/** The standard form with every part but the notch. */
export const STANDARD_LAW = 'u = K [ (b r - y) + (r - y)/(Ti s) + Td s/(1 + Td s/N) (c r - y) ] / (1 + Tf s)'

/** Which parts the controller has. */
type Parts = Record<'integral' | 'derivative' | 'smoothed' | 'filter' | 'weighted' | 'notch', boolean>

/** The last digits of a product are rounding noise: 2.307 × 1.672 is 3.857304, not 3.8573039999999996. */
function withoutNoise(value: number): number {
  const short = Number(value.toPrecision(12))
  return Math.abs(short - value) <= 2 * Number.EPSILON * Math.abs(value) ? short : value
}

export const row = (symbol: string, label: string, value: number | string, unit = ''): FormValue => ({
  symbol,
  label,
  value,
  text: String(value),
  unit,
})
const formula = (text: string, tex: string): Formula => ({ text, tex })

function joined(parts: Formula[], separator: string): Formula {
  return formula(parts.map(({ text }) => text).join(separator), parts.map(({ tex }) => tex).join(separator))
}

/** u = gain [ terms ] H / (1 + Tf s), where H is the notch. */
function law(gain: Formula[], terms: Formula[], { filter, notch }: Parts): Formula {
  const sum = joined(terms, ' + ')
  const body =
    terms.length > 1 && (gain.length > 0 || filter || notch) ? formula(`[ ${sum.text} ]`, `\\left[${sum.tex}\\right]`) : sum
  return joined(
    [
      formula('u =', 'u ='),
      ...gain,
      body,
      ...when(notch, formula('H', 'H')),
      ...when(filter, formula('/ (1 + Tf s)', '\\dfrac{1}{1+T_f s}')),
    ],
    ' ',
  )
}

function standardLaw(gain: Formula, parts: Parts): Formula {
  const terms = [
    formula('(b r - y)', '(b\\,r-y)'),
    ...when(parts.integral, formula('(r - y)/(Ti s)', '\\dfrac{r-y}{T_i s}')),
    ...when(parts.smoothed, formula('Td s/(1 + Td s/N) (c r - y)', '\\dfrac{T_d s}{1+T_d s/N}(c\\,r-y)')),
    ...when(parts.derivative && !parts.smoothed, formula('Td s (c r - y)', 'T_d s\\,(c\\,r-y)')),
  ]
  return law([gain], terms, parts)
}

function weightRows({ b, c }: Pid, { derivative }: Parts): FormValue[] {
  return [row('b', 'Proportional setpoint weight', b), ...when(derivative, row('c', 'Derivative setpoint weight', c))]
}

function timeRows({ Ti, Td, Tf, N }: Omit<BandForm, 'PB' | 'action'>, parts: Parts, unit: string): FormValue[] {
  return [
    ...when(parts.integral, row('Ti', 'Integral time', Ti, unit)),
    ...when(parts.derivative, row('Td', 'Derivative time', Td, unit)),
    ...when(parts.smoothed, row('N', 'Derivative filter ratio', N)),
    ...when(parts.filter, row('Tf', 'Output filter time', Tf, unit)),
  ]
}

function standardSheet(pid: Pid, parts: Parts): FormSheet {
  return {
    key: 'standard',
    title: 'Standard form',
    formulas: [standardLaw(formula('K', 'K'), parts)],
    values: [row('K', 'Gain', pid.K), ...timeRows(pid, parts, 's'), ...weightRows(pid, parts)],
    note: 'Also called the ideal, ISA or non-interacting form. r is the setpoint, y the measurement and u the output.',
  }
}

function parallelSheet(pid: Pid, parts: Parts): FormSheet {
  const { Kp, Ki, Kd, Tdf, Tf } = toParallel(pid)
  const terms = [
    formula('Kp (b r - y)', 'K_p(b\\,r-y)'),
    ...when(parts.integral, formula('Ki (r - y)/s', 'K_i\\dfrac{r-y}{s}')),
    ...when(parts.smoothed, formula('Kd s/(1 + Tdf s) (c r - y)', '\\dfrac{K_d s}{1+T_{df} s}(c\\,r-y)')),
    ...when(parts.derivative && !parts.smoothed, formula('Kd s (c r - y)', 'K_d s\\,(c\\,r-y)')),
  ]
  const filterNote = ' A block that takes its derivative filter as a frequency in rad/s, often named N, needs 1/Tdf.'
  return {
    key: 'parallel',
    title: 'Parallel form',
    formulas: [law([], terms, parts)],
    values: [
      row('Kp', 'Proportional gain', Kp),
      ...when(parts.integral, row('Ki', 'Integral gain', Ki, '1/s')),
      ...when(parts.derivative, row('Kd', 'Derivative gain', withoutNoise(Kd), 's')),
      ...when(parts.smoothed, row('Tdf', 'Derivative filter time', withoutNoise(Tdf), 's')),
      ...when(parts.filter, row('Tf', 'Output filter time', Tf, 's')),
      ...weightRows(pid, parts),
    ],
    note: `Also called the independent-gains form.${parts.smoothed ? filterNote : ''}`,
  }
}

function seriesFormulas(parts: Parts): Formula[] {
  const { integral, derivative, smoothed, weighted } = parts
  const factors = [
    formula('Ks', 'K_s'),
    ...when(integral, formula('(1 + 1/(Tis s))', '\\left(1+\\dfrac{1}{T_{is} s}\\right)')),
    ...when(smoothed, formula('(1 + Tds s)/(1 + Tdf s)', '\\dfrac{1+T_{ds} s}{1+T_{df} s}')),
    ...when(derivative && !smoothed, formula('(1 + Tds s)', '(1+T_{ds} s)')),
  ]
  const main = law(factors, [weighted ? formula('(F r - y)', '(F\\,r-y)') : formula('(r - y)', '(r-y)')], parts)
  if (!weighted) return [main]
  const lags = [
    ...when(integral, formula('(1 + Tis s)', '(1+T_{is} s)')),
    ...when(derivative, formula('(1 + Tds s)', '(1+T_{ds} s)')),
  ]
  if (lags.length === 0) return [main, formula('F = F0', 'F = F_0')]
  const top = joined(
    [formula('F0', 'F_0'), formula('F1 s', 'F_1 s'), formula('F2 s^2', 'F_2 s^2')].slice(0, lags.length + 1),
    ' + ',
  )
  const bottom = joined(lags, ' ')
  const divisor = lags.length > 1 ? `(${bottom.text})` : bottom.text
  return [main, formula(`F = (${top.text}) / ${divisor}`, `F = \\dfrac{${top.tex}}{${bottom.tex}}`)]
}

function seriesSheet(pid: Pid, parts: Parts): FormSheet {
  const head = { key: 'series', title: 'Series form' } as const
  const series = toSeries(pid)
  if (!series) {
    const need = `Real zeros need Ti ≥ ${formatShort(leastSeriesTi(pid))} s at this Td${parts.smoothed ? ' and N' : ''}, and Ti is ${formatShort(pid.Ti)} s.`
    return {
      ...head,
      formulas: [],
      values: [],
      note: `The series form does not exist: this controller's zeros are complex. ${need}`,
    }
  }
  const { integral, derivative, smoothed, filter, weighted } = parts
  const setpointFilter = [
    row('F0', 'Setpoint filter, constant term', series.F0),
    ...when(integral || derivative, row('F1', 'Setpoint filter, term in s', series.F1, 's')),
    ...when(integral && derivative, row('F2', 'Setpoint filter, term in s²', series.F2, 's²')),
  ]
  return {
    ...head,
    formulas: seriesFormulas(parts),
    values: [
      row('Ks', 'Gain', series.Ks),
      ...when(integral, row('Tis', 'Integral time', series.Tis, 's')),
      ...when(derivative, row('Tds', 'Derivative time', series.Tds, 's')),
      ...when(smoothed, row('Tdf', 'Derivative filter time', withoutNoise(series.Tdf), 's')),
      ...when(filter, row('Tf', 'Output filter time', series.Tf, 's')),
      ...when(weighted, ...setpointFilter),
    ],
    note: [
      'Also called the interacting form.',
      ...when(smoothed, 'The conversion includes the derivative filter; a controller that takes it as a ratio needs Tds/Tdf.'),
      ...when(weighted, 'The setpoint weights do not carry over: they become the filter F.'),
    ].join(' '),
  }
}

function bandSheet(pid: Pid, parts: Parts, unit: 's' | 'min', spans: Spans): FormSheet {
  const band = toBand(pid, unit === 's' ? 1 : 60, spans)
  const reverse = band.action === 'reverse'
  const gain = reverse ? formula('(100/PB)', '\\dfrac{100}{PB}') : formula('-(100/PB)', '-\\dfrac{100}{PB}')
  return {
    key: unit === 's' ? 'bandSeconds' : 'bandMinutes',
    title: `Proportional band, ${unit === 's' ? 'seconds' : 'minutes'}`,
    formulas: [standardLaw(gain, parts)],
    values: [
      row('PB', 'Proportional band', band.PB, '%'),
      row('action', `The output ${reverse ? 'falls' : 'rises'} as y rises`, band.action),
      ...timeRows(band, parts, unit),
      ...when(parts.integral, row('1/Ti', 'Reset rate, in place of Ti', 1 / band.Ti, `repeats/${unit}`)),
      ...weightRows(pid, parts),
    ],
    note:
      `Here r, y and u are in % of their spans, taken as ${spans.measurement} for the measurement and ${spans.output} for the ` +
      `output, in the plant's units; other spans give another band.${unit === 'min' ? ' s is in 1/min.' : ''}`,
  }
}

const NOTCH = formula(
  'H = (s^2 + 2 notchWidth notchDepth notchFrequency s + notchFrequency^2)/(s^2 + 2 notchWidth notchFrequency s + notchFrequency^2)',
  'H = \\dfrac{s^2+2\\zeta d\\,\\omega s+\\omega^2}{s^2+2\\zeta\\omega s+\\omega^2}',
)

/** The notch is the same in every form, but for the unit of time. */
function withNotch(sheet: FormSheet, { notchFrequency, notchWidth, notchDepth }: Pid): FormSheet {
  if (notchFrequency === 0 || sheet.values.length === 0) return sheet
  const [seconds, unit] = sheet.key === 'bandMinutes' ? [60, 'rad/min'] : [1, 'rad/s']
  const hertz = formatShort(notchFrequency / (2 * Math.PI), 4)
  return {
    ...sheet,
    formulas: [...sheet.formulas, NOTCH],
    values: [
      ...sheet.values,
      row('notchFrequency', `Notch frequency ω, which is ${hertz} Hz`, seconds * notchFrequency, unit),
      row('notchWidth', 'Notch width ζ', notchWidth),
      row('notchDepth', 'Notch depth d, the gain at ω', notchDepth),
    ],
  }
}

/** The standard form's texts are exact, since the figures belong to them; the others have `digits` digits. An infinite N is no filter. */
export function formSheets(controller: Controller, spans: Spans = PERCENT_SPANS, digits = 6): FormSheet[] {
  const pid = toPid(controller)
  const derivative = pid.Td > 0
  const parts = {
    integral: pid.Ti < Infinity,
    derivative,
    smoothed: derivative && pid.N < Infinity,
    filter: pid.Tf > 0,
    weighted: pid.b !== 1 || (derivative && pid.c !== 1),
    notch: pid.notchFrequency > 0,
  }
  const [standard, ...derived] = [
    standardSheet(pid, parts),
    parallelSheet(pid, parts),
    seriesSheet(pid, parts),
    bandSheet(pid, parts, 's', spans),
    bandSheet(pid, parts, 'min', spans),
  ].map((sheet) => withNotch(sheet, pid))
  return [standard, ...derived.map((sheet) => withDigits(sheet, digits))]
}

export function withDigits(sheet: FormSheet, digits: number): FormSheet {
  const values = sheet.values.map((one) =>
    typeof one.value === 'number' ? { ...one, text: formatShort(one.value, digits) } : one,
  )
  return { ...sheet, values }
}

export function sheetText({ title, formulas, values, note }: FormSheet): string {
  const symbolWidth = Math.max(6, ...values.map(({ symbol }) => symbol.length))
  const settings = values.map(({ symbol, text, unit }) => `${symbol.padEnd(symbolWidth)} = ${text} ${unit}`.trimEnd())
  const width = Math.max(...settings.map(({ length }) => length))
  const lines = [
    ...formulas.map(({ text }) => text),
    ...settings.map((text, i) => `${text.padEnd(width)}   ${values[i].label}`),
    note,
  ]
  return `${title}\n${lines.map((line) => `  ${oneLine(line)}\n`).join('')}`
}
