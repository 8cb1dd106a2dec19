import { parseTypedNumber } from '../../format'

/** A fault in an expression, at the characters from `start` up to `end`. */
export class ExpressionFault extends Error {
  constructor(
    message: string,
    readonly start: number,
    readonly end: number = start + 1,
  ) {
    super(message)
    this.name = 'ExpressionFault'
  }
}

export interface Token {
  kind: 'number' | 's' | 'e' | 'exp' | 'pi' | '+' | '-' | '*' | '/' | '^' | 'open' | 'close' | 'end'
  start: number
  end: number
  /** Of a number. */
  value: number
}

export function faultAt({ start, end }: Pick<Token, 'start' | 'end'>, message: string): ExpressionFault {
  return new ExpressionFault(message, start, end)
}

/** Such as `G(s) =`, and the semicolon that ends a line of MATLAB. */
const ASSIGNMENT = /^\s*\p{L}[\p{L}\d_]*\s*(\(s\)\s*)?=/u
const BLANK = /[\s\u200b]+|;\s*$/y
const NUMBER = /(\d+(,\d+|\.\d*)?|\.\d+)([eE][-−–+]?\d+)?/y
const SUPERSCRIPT = /⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/y
const NAME = /\p{L}[\p{L}\d_]*/uy
const SYMBOLS: [Token['kind'], RegExp][] = [
  ['^', /\*\*|\.?\^|ˆ/y],
  ['*', /\.?\*|[·⋅×∗∙]/y],
  ['/', /\.?\/|[÷∕⁄]/y],
  ['+', /\+/y],
  ['-', /[-−–—‐‑]/y],
  ['open', /[([{]/y],
  ['close', /[)\]}]/y],
  ['exp', /((np|numpy|math)\.)?[eE]xp(?!\p{L})/uy],
  ['pi', /((np|numpy|math)\.)?pi(?![\p{L}\d_])|π/uy],
  ['s', /s(?=e\^|exp)|s(?![\p{L}\d_])/uy],
  ['e', /e(?=\s*(\^|\*\*))/y],
]

export function tokenize(text: string): Token[] {
  const tokens: Token[] = []
  let at = ASSIGNMENT.exec(text)?.[0].length ?? 0
  const read = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at
    return pattern.exec(text)?.[0]
  }
  const add = (kind: Token['kind'], length: number, value = Number.NaN): void => {
    tokens.push({ kind, start: at, end: (at += length), value })
  }

  while (at < text.length) {
    const [blank, number, superscript] = [read(BLANK), read(NUMBER), read(SUPERSCRIPT)]
    const symbol = SYMBOLS.find(([, pattern]) => read(pattern))
    if (blank) at += blank.length
    else if (number) add('number', number.length, numberValue(number, at))
    else if (symbol) add(symbol[0], read(symbol[1])?.length ?? 1)
    else if (superscript) {
      add('^', 0)
      add('number', superscript.length, Number(superscript.normalize('NFKC').replace('−', '-')))
    } else throw strayText(read(NAME), text, at)
  }
  add('end', 0)
  return tokens
}

function numberValue(text: string, at: number): number {
  const fault = (message: string): ExpressionFault => new ExpressionFault(message, at, at + text.length)
  if (/^[1-9]\d{0,2},\d{3}$/.test(text))
    throw fault(`${text} could mean ${text.replace(',', '.')} or ${text.replace(',', '')}; type one of those`)
  const value = parseTypedNumber(text.replace('–', '-'))
  if (typeof value !== 'number' || (value === 0 && /^[^eE]*[1-9]/.test(text)))
    throw fault('this number is too large or too small')
  return value
}

function strayText(name: string | undefined, text: string, at: number): ExpressionFault {
  if (name === undefined) {
    const character = String.fromCodePoint(text.codePointAt(at) ?? 0)
    return new ExpressionFault(`${JSON.stringify(character)} has no meaning here`, at, at + character.length)
  }
  return new ExpressionFault(`unknown name "${name.slice(0, 20)}": ${adviceFor(name)}`, at, at + name.length)
}

function adviceFor(name: string): string {
  if (/^s\d+$/.test(name)) return `write a power as s^${name.slice(1, 4)}`
  if (name === 'e') return 'write a dead time as e^(-2s) or exp(-2s)'
  if (name === 'z') return 'the plant must be in continuous time, with the variable s'
  return name === 'S' ? 'the variable is a small s' : 'the variable is s, and constants must be numbers'
}
