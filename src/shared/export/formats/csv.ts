import { FIGURE_KEYS, FIGURES, type Figures } from '../../control/figures'
import { inputUnitOf } from '../../design/design'
import { resolvePlant } from '../../plants/plant-spec'
import { APP_VERSION } from '../../version'
import { csvText } from '../../csv-text'
import type { ExportInput } from '../export-input'
import { formSheets } from '../form-sheets'

type Row = (string | number)[]

const COLUMNS = ['key', 'value', 'unit', 'group', 'description', 'worstCase', 'limit', 'met']
const ASCII_UNITS: Record<string, string> = { '°': 'deg', '×': '', 's²': 's^2' }

function figureRows(
  { design }: ExportInput,
  group: string,
  judged: Pick<ExportInput['assessment'], 'figures' | 'worstCase' | 'limits'>,
  prefix = '',
): Row[] {
  const { figures, worstCase, limits } = judged
  const isEstimate = ({ estimated = [] }: Figures, key: string): boolean => estimated.some((other) => other === key)
  return [
    [`${prefix}stable`, String(figures.stable), '', group, 'Stable', String(worstCase.stable)],
    ...FIGURE_KEYS.map((key) => {
      const { label, unit } = FIGURES[key]
      const check = limits.find((limit) => limit.key === key)
      return [
        prefix + key,
        figures[key],
        unit === 'input' ? inputUnitOf(design) : (ASCII_UNITS[unit] ?? unit),
        group,
        isEstimate(figures, key) || isEstimate(worstCase, key) ? `${label} (estimate)` : label,
        worstCase[key],
        ...(check ? [check.limit, String(check.met)] : []),
      ]
    }),
  ]
}

function parameterRows({ controller, settings }: ExportInput): Row[] {
  return formSheets(controller, settings.spans).flatMap(({ key: group, formulas, values, note }): Row[] => {
    const prefix = group === 'standard' ? '' : `${group}.`
    return [
      [`${prefix}formula`, formulas.map(({ text }) => text).join(', '), '', group, note],
      ...values.map(({ symbol, value, unit, label }) => [prefix + symbol, value, ASCII_UNITS[unit] ?? unit, group, label]),
    ]
  })
}

/** One row for each quantity, under a key that is unique in the file. */
export function write(input: ExportInput): string {
  const { name, notes = '', design, assessment, sampled, warnings } = input
  const { num, den, delay } = resolvePlant(design.plant)
  const rows: Row[] = [
    COLUMNS,
    ['name', name, '', 'design'],
    ['notes', notes, '', 'design'],
    ['appVersion', APP_VERSION, '', 'design', 'The Gainsmith that wrote this file'],
    ['plant.num', `[${num.join(' ')}]`, '', 'design', 'Numerator, in falling powers of s'],
    ['plant.den', `[${den.join(' ')}]`, '', 'design', 'Denominator, in falling powers of s'],
    ['plant.delay', delay, 's', 'design', 'Dead time'],
    ['band', design.band, '', 'design', 'Settling band, as a share of the final value'],
    ['stepSize', design.stepSize, '', 'design', 'Size of the setpoint step'],
    ...parameterRows(input),
    ...figureRows(input, 'figures', assessment),
    ...(sampled
      ? [
          ['sampled.sampleTime', sampled.sampleTime, 's', 'sampled', 'Sample time'],
          ['sampled.method', sampled.method, '', 'sampled', 'Discretisation'],
          ...figureRows(input, 'sampled', sampled, 'sampled.'),
        ]
      : []),
    ...warnings.map((warning, i) => [`warning${i + 1}`, warning, '', 'warnings']),
  ]
  return csvText(rows.map((row) => COLUMNS.map((_, i) => row[i] ?? '')))
}
