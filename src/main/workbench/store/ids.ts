import { randomInt } from 'node:crypto'

const LETTERS = 'abcdefghjkmnpqrstvwxyz'
const SYMBOLS = `${LETTERS}23456789`

/** Random, so records from two machines never clash; it starts with a letter, so no spreadsheet reads it as a number. */
export function newId(): string {
  return Array.from({ length: 10 }, (_, i) => SYMBOLS[randomInt(i === 0 ? LETTERS.length : SYMBOLS.length)]).join('')
}
