import { formatFigure } from '../control/figure-text'
import { FIGURES, type FigureKey, type Figures } from '../control/figures'
import { METHODS, type Sampling } from '../targets/laws/generic'
import type { Design } from '../design/design'
import { inputUnitOf } from '../design/design'
import { formatLimit } from '../design/limits'
import { formatSeconds, formatShort } from '../format'
import type { SampledCheck } from './sampled-check'

export function describeSampling({ sampleTime, method }: Sampling): string {
  return `sampled every ${formatSeconds(sampleTime, formatShort)}, ${METHODS[method].label}`
}

export interface SampledRow {
  label: string
  /** Continuous, sampled, and sampled at its worst. */
  values: string[]
  limit?: { text: string; met: boolean }
}

export const SAMPLED_COLUMNS = ['Figure', 'Continuous', 'Sampled', 'Sampled, worst', 'Limit']

export function figureText(figures: Figures, key: FigureKey, inputUnit: string): string {
  return (figures.estimated?.includes(key) ? '≈ ' : '') + formatFigure(key, figures[key], inputUnit)
}

/** The sampled loop's figures beside the continuous ones, for people. */
export function sampledRows(
  design: Design,
  continuous: Figures,
  { keys, figures, worstCase, limits }: SampledCheck,
): SampledRow[] {
  const inputUnit = inputUnitOf(design)
  const columns = [continuous, figures, worstCase]
  return [
    { label: 'Stable', values: columns.map(({ stable }) => (stable ? 'yes' : 'no')) },
    ...keys.map((key) => {
      const check = limits.find((limit) => limit.key === key)
      return {
        label: FIGURES[key].label,
        values: columns.map((column) => figureText(column, key, inputUnit)),
        limit: check && { text: formatLimit(key, check.limit, inputUnit), met: check.met },
      }
    }),
  ]
}

/** The same table as aligned text. */
export function sampledLines(design: Design, continuous: Figures, sampled: SampledCheck): string[] {
  const rows = [
    SAMPLED_COLUMNS,
    ...sampledRows(design, continuous, sampled).map(({ label, values, limit }) => [
      label,
      ...values,
      limit ? `${limit.text}  ${limit.met ? 'pass' : 'FAIL'}` : '',
    ]),
  ]
  const widths = SAMPLED_COLUMNS.map((_, i) => Math.max(...rows.map((row) => row[i].length)))
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join('  ')
      .trimEnd(),
  )
}
