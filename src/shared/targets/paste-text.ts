import type { SettingValue } from './target'

/** Every digit and no exponent, which G-code and YAML would misread. */
export function plain(value: number): string {
  if (!Number.isFinite(value)) return String(value)
  const [mantissa, exponent] = Math.abs(value).toExponential().split('e')
  const digits = mantissa.replace('.', '')
  const point = Number(exponent) + 1
  const text =
    point <= 0
      ? `0.${'0'.repeat(-point)}${digits}`
      : digits.padEnd(point, '0').replace(new RegExp(`^(\\d{${point}})(?=\\d)`), '$1.')
  return value < 0 ? `-${text}` : text
}

/** With a point, where a whole number would have another type. */
export function real(value: number): string {
  return Number.isInteger(value) ? `${plain(value)}.0` : plain(value)
}

export function float(value: number): string {
  return `${real(value)}f`
}

/** A whole number of milliseconds, without the rounding error of the product. */
export function milliseconds(seconds: number): number {
  return Math.round(1000 * seconds)
}

export function when<Item>(present: boolean, ...items: Item[]): Item[] {
  return present ? items : []
}

export type Row = [name: string, value: SettingValue, remark?: string]

/** Rows, aligned for typing into a faceplate. */
export function faceplate(rows: Row[]): string[] {
  const cells = rows.map(([name, value, remark = '']) => [name, typeof value === 'number' ? plain(value) : String(value), remark])
  const [names, values] = [0, 1].map((column) => Math.max(...cells.map((row) => row[column].length)))
  return cells.map(([name, value, remark]) => `${name.padEnd(names)}  ${value.padEnd(values)}  ${remark}`.trimEnd())
}
