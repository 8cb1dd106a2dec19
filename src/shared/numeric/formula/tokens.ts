/** The characters of a text from `start` up to `end`. */
export interface Span {
  start: number
  end: number
}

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

export function faultAt({ start, end }: Span, message: string): ExpressionFault {
  return new ExpressionFault(message, start, end)
}

export type Operator = '+' | '-' | '*' | '/'

export interface Token extends Span {
  /** `list` opens one; the scanner leaves it to a language to say which brackets do. */
  kind: 'number' | 'name' | 'text' | Operator | '^' | ',' | ';' | '=' | 'open' | 'list' | 'close' | 'stray' | 'end'
  text: string
}

const BLANK = /[\s\u200b]+/y
const SUPERSCRIPT = /⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/y
const SPELLINGS: [Token['kind'], RegExp][] = [
  ['number', /(\d+\.?\d*|\.\d+)([eE][-−–+]?\d+)?/y],
  ['^', /\*\*|\.?\^|ˆ/y],
  ['*', /\.?\*|[·⋅×∗∙]/y],
  ['/', /\.?\/|[÷∕⁄]/y],
  ['+', /\+/y],
  ['-', /[-−–—‐‑]/y],
  ['open', /[([{]/y],
  ['close', /[)\]}]/y],
  [',', /,/y],
  [';', /;/y],
  ['=', /=/y],
  ['text', /['‘][^'’\n]{0,100}['’]|["“][^"”\n]{0,100}["”]/y],
]

/** The tokens within `span`. `name` is a sticky pattern. */
export function scan(source: string, name: RegExp, span: Span = { start: 0, end: source.length }): Token[] {
  const text = source.slice(0, span.end)
  const spellings: typeof SPELLINGS = [...SPELLINGS, ['name', name], ['stray', /./suy]]
  const tokens: Token[] = []
  let at = span.start
  const read = (pattern: RegExp): string => {
    pattern.lastIndex = at
    return pattern.exec(text)?.[0] ?? ''
  }
  const add = (kind: Token['kind'], written: string, meant = written): void => {
    tokens.push({ kind, text: meant, start: at, end: (at += written.length) })
  }
  for (at += read(BLANK).length; at < text.length; at += read(BLANK).length) {
    const superscript = read(SUPERSCRIPT)
    if (superscript) {
      add('^', '')
      add('number', superscript, superscript.normalize('NFKC'))
    } else {
      const [kind, pattern] = spellings.filter(([, spelling]) => read(spelling))[0]
      add(kind, read(pattern))
    }
  }
  return tokens
}

/** A token that the text implies at a place, and does not spell out. */
export function implied(kind: Token['kind'], text: string, at: number): Token {
  return { kind, text, start: at, end: at }
}

export function numberOf({ text }: Token): number {
  return Number(text.replace(/[−–]/g, '-'))
}
