import { FIGURE_KEYS, FIGURES, type Figures } from '../../control/figures'
import { inputUnitOf } from '../../design/design'
import { signalsOf } from '../../design/signals'
import { resolvePlant } from '../../plants/plant-spec'
import { APP_VERSION } from '../../version'
import { csvText } from '../../csv-text'
import { plantText } from '../../sessions/differences'
import { FROM_DOCUMENTS } from '../../targets/registry'
import { designSheets } from '../design-sheets'
import type { ExportInput } from '../export-input'
import { typedOf } from '../typed-settings'

type Row = (string | number)[]

const COLUMNS = ['key', 'value', 'unit', 'group', 'description', 'worstCase', 'limit', 'met']
const ASCII_UNITS: Record<string, string> = { '°': 'deg', '×': '', 's²': 's^2' }
/** These stand among a target's settings, but have keys of their own in a design file. */
const TARGET_KEYS = ['sampleTime', 'outputMin', 'outputMax']

const asciiUnit = (unit: string): string => (Object.hasOwn(ASCII_UNITS, unit) ? ASCII_UNITS[unit] : unit)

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
        unit === 'input' ? inputUnitOf(design) : asciiUnit(unit),
        group,
        isEstimate(figures, key) || isEstimate(worstCase, key) ? `${label} (estimate)` : label,
        worstCase[key],
        ...(check ? [check.limit, String(check.met)] : []),
      ]
    }),
  ]
}

function targetRows(input: ExportInput): Row[] {
  const typed = typedOf(input)
  if (!typed) return []
  const { target, wiring } = typed.deployment
  return [
    ['target.name', target.name, '', 'target', `${target.title}. The figures are those of its sampled law`],
    ['target.verified', String(target.verified), '', 'target', target.verified ? target.basis : FROM_DOCUMENTS],
    ['target.outputScale', wiring.outputScale, '', 'target', "Its output, per unit of the plant's input"],
    ['target.measurementScale', wiring.measurementScale, '', 'target', "Its measurement, per unit of the plant's output"],
  ]
}

function situationRows({ design }: ExportInput): Row[] {
  const { operatingPoint, alternatives = [] } = design
  return [
    ...alternatives.map((plant, i) => [
      `alternative${i + 1}`,
      plantText(plant),
      '',
      'design',
      'A further plant of the worst case',
    ]),
    ...(operatingPoint
      ? [
          ['operatingPoint.input', operatingPoint.input, inputUnitOf(design), 'design', "The plant's input before the step"],
          [
            'operatingPoint.output',
            operatingPoint.output,
            signalsOf(design).outputUnit,
            'design',
            "The plant's output before the step",
          ],
        ]
      : []),
  ]
}

function parameterRows({ design, controller, settings }: ExportInput): Row[] {
  return designSheets(design, controller, settings.spans).flatMap(({ key: group, formulas, values, note }): Row[] => {
    const prefix = group === 'standard' ? '' : `${group}.`
    const keyOf = (symbol: string): string => (TARGET_KEYS.includes(symbol) ? `target.${symbol}` : prefix + symbol)
    return [
      ...(group === 'settings' ? [] : [[`${prefix}formula`, formulas.map(({ text }) => text).join(', '), '', group, note]]),
      ...values.map(({ symbol, value, unit, label }) => [keyOf(symbol), value, asciiUnit(unit), group, label]),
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
    ...situationRows(input),
    ...targetRows(input),
    ...parameterRows(input),
    ...figureRows(input, 'figures', assessment),
    ...(sampled
      ? [
          ['sampled.sampleTime', sampled.sampleTime, 's', 'sampled', 'Sample time'],
          ['sampled.method', sampled.method ?? '', '', 'sampled', 'Discretisation'],
          ...figureRows(input, 'sampled', sampled, 'sampled.'),
        ]
      : []),
    ...warnings.map((warning, i) => [`warning${i + 1}`, warning, '', 'warnings']),
  ]
  return csvText(rows.map((row) => COLUMNS.map((_, i) => row[i] ?? '')))
}
