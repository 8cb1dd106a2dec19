import { formatCount, formatNumber, formatSeconds, formatShort } from '../format'
import { dynamicsText, gainText, intervalText, MODEL_TITLES, type Model } from './fitting/models'
import type { Remarks } from './options'
import type { ColumnUsed, Identification } from './result'

export const MODEL_HEADINGS = ['Model, best first', 'Gain', 'Lags', 'Dead time', 'rms', 'Fit']

const TIMES = ['lag', 'lag2', 'zero', 'delay']

export function modelCells(model: Model): string[] {
  return [
    `${MODEL_TITLES[model.kind]} (${model.kind})`,
    gainText(model),
    dynamicsText(model),
    formatSeconds(model.parameters.delay),
    formatNumber(model.rms),
    `${model.fitPercent.toFixed(1)} %`,
  ]
}

export function columnText({ column, name }: ColumnUsed): string {
  return `column ${column}${name ? ` "${name}"` : ''}`
}

export function remarkLines({ warnings, notes }: Remarks): string[] {
  return [...warnings.map((warning) => `Warning: ${warning}`), ...notes.map((note) => `Note: ${note}`)]
}

/** The lines that the command prints above its table. They hold names from the user's file. */
export function sourceLines({ columns, sheet, samples, window }: Identification): string[] {
  return [
    `Input ${columnText(columns.input)}, output ${columnText(columns.output)}${sheet ? `, on the sheet "${sheet}"` : ''}`,
    `${formatCount(samples)} samples from ${formatShort(window[0])} s to ${formatShort(window[1])} s`,
  ]
}

/** The lines below the table, likewise. */
export function findingLines({ models: [best], design, check, warnings, notes }: Identification): string[] {
  const intervals = Object.entries(best.intervals).map(
    ([name, interval]) =>
      `${name} ${intervalText(interval, (value) => `${formatNumber(value, 3)}${TIMES.includes(name) ? ' s' : ''}`)}`,
  )
  const alternatives = design?.alternatives ? `, "alternatives": ${JSON.stringify(design.alternatives)}` : ''
  return [
    `95 % intervals of the first: ${intervals.join(', ')}`,
    `For a design file: "plant": "${best.expression}"${alternatives}`,
    ...(check?.agrees ? [check.message] : []),
    ...remarkLines({ warnings, notes }),
  ]
}
