import { formatNumber, formatSeconds, toDecibels, type NumberFormat, type TimeUnitName } from '../format'
import { FIGURES, type FigureKey, type Figures } from './figures'

/** `inputUnit` is the unit of the plant's input, if it has one. */
export function formatFigure(
  key: FigureKey,
  value: number,
  inputUnit = '',
  format: NumberFormat = formatNumber,
  timeUnit?: TimeUnitName,
): string {
  const { unit } = FIGURES[key]
  if (!Number.isFinite(value)) return formatNumber(value)
  if (unit === 's') return formatSeconds(value, format, timeUnit)
  if (unit === '°') return `${format(value)}°`
  return `${format(value)} ${unit === 'input' ? inputUnit : unit}`.trimEnd()
}

/** One of a loop's figures, marked if it is only an estimate. */
export function figureText(figures: Figures, key: FigureKey, inputUnit: string, format?: NumberFormat): string {
  return (figures.estimated?.includes(key) ? '≈ ' : '') + formatFigure(key, figures[key], inputUnit, format)
}

/** A gain margin's factor in decibels, such as "9.0 dB"; empty if there is no such margin. */
export function formatDecibels(factor: number): string {
  return factor > 0 && factor < Infinity ? `${toDecibels(factor).toFixed(1)} dB` : ''
}

/** The unit of a figure that is made of the plant's own; empty for the others, and if one that it needs is not known. */
export function compoundUnit(key: FigureKey, inputUnit: string, outputUnit: string): string {
  const [u, y] = [inputUnit, outputUnit].map((unit) => (/[/·\s]/.test(unit) ? `(${unit})` : unit))
  const units: Partial<Record<FigureKey, string>> = {
    iae: y && `${y}·s`,
    ise: y && `${y}²·s`,
    itae: y && `${y}·s²`,
    loadIae: y && u && `${y}·s/${u}`,
    noiseGain: y && u && `${u}/${y}`,
  }
  return units[key] ?? ''
}
