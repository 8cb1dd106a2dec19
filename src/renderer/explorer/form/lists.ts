import { parseTypedNumber } from '../../../shared/format'
import type { FormReader } from '../../controls/form-values'

/** Items part at a semicolon, at blanks, or at a comma with a blank after it; a comma between digits is a decimal one. */
export function listItems(text: string): string[] {
  return text.split(/\s*;\s*|,?\s+/).filter((item) => item !== '')
}

/** Undefined for an empty field. */
export function readNumbers(reader: FormReader, field: string, path = field): number[] | undefined {
  const items = listItems(reader.text(field))
  const numbers = items.map(parseTypedNumber)
  if (numbers.every((item) => typeof item === 'number')) return numbers.length > 0 ? numbers : undefined
  const fault = items[numbers.findIndex((item) => typeof item !== 'number')]
  return reader.refuse(path, `"${fault.slice(0, 30)}" is not one number; part the numbers with semicolons, as in 0.1; 0.5`)
}
