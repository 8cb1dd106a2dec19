import { formatNumber, formatSeconds, type NumberFormat } from '../format'
import { FIGURES, type FigureKey } from './figures'

/** `inputUnit` is the unit of the plant's input, if it has one. */
export function formatFigure(key: FigureKey, value: number, inputUnit = '', format: NumberFormat = formatNumber): string {
  const { unit } = FIGURES[key]
  if (!Number.isFinite(value)) return formatNumber(value)
  if (unit === 's') return formatSeconds(value, format)
  if (unit === '°') return `${format(value)}°`
  return `${format(value)} ${unit === 'input' ? inputUnit : unit}`.trimEnd()
}

/** A gain margin's factor in decibels, such as "9.0 dB"; empty if there is no such margin. */
export function formatDecibels(factor: number): string {
  return factor > 0 && factor < Infinity ? `${(20 * Math.log10(factor)).toFixed(1)} dB` : ''
}
