import { faultAt, implied, scan, type Span, type Token } from '../../numeric/formula/tokens'

/** A formula, and the name that it is given, if any. */
export interface Statement extends Span {
  name?: string
  tokens: Token[]
}

const NAME = /π|s(?=e\^|exp)|\\(?:[dtc]?frac|[a-zA-Z]+)|[\p{L}_][\p{L}\d_]*(?:\.\p{L}[\p{L}\d_]*)*/uy
/** A line that gives a name or calls for a model does not go on with the line before it. */
const NEW_LINE = /^\s*([\p{L}_][\p{L}\d_.]*\s*(\(s\)\s*)?=|[\w.]*\b(tf|zpk|ss|TransferFunction|StateSpace)\()/u
/** A number that is no part of a name or of its subscript. */
const BARE_NUMBER = /(?<![\p{L}\d_]|_\{)\d/u
const BAR = /(?<![^\s*=])[-─—–_]+(?=\s|$)/g
/** MATLAB shows a dead time before the bar. */
const DELAY_FACTOR = /exp\([^()]*\)\s*\*\s*$/

export function statementsOf(text: string): Statement[] {
  const bar = barOf(text)
  if (bar) return [displayed(text, bar)]
  return cutsOf(text, { start: 0, end: text.length }, (at) => text[at] === ';' || startsStatement(text, at))
    .filter(({ start, end }) => text.slice(start, end).trim() !== '')
    .map((span) => assigned(text, span))
}

function startsStatement(text: string, at: number): boolean {
  return text[at] === '\n' && NEW_LINE.test(text.slice(at)) && !/[-+*/=]$/.test(text.slice(0, at).trimEnd())
}

/** The pieces between the characters, outside all brackets, that `isCut` picks. */
function cutsOf(text: string, { start, end }: Span, isCut: (at: number) => boolean): Span[] {
  const pieces = [{ start, end }]
  let depth = 0
  for (let at = start; at < end; at++) {
    depth += Number('([{'.includes(text[at])) - Number(')]}'.includes(text[at]))
    if (depth > 0 || !isCut(at)) continue
    pieces[pieces.length - 1].end = at
    pieces.push({ start: at + 1, end })
  }
  return pieces
}

/** Without a left side such as `G(s) =` or `Y(s)/U(s) =`. */
function assigned(text: string, whole: Span): Statement {
  const right = cutsOf(text, whole, (at) => text[at] === '=').slice(-1)[0]
  const left = text.slice(whole.start, right.start)
  const span = BARE_NUMBER.test(left) ? whole : right
  const name = /^\s*([\p{L}_][\p{L}\d_.]*)\s*:?=$/u.exec(left)?.[1]
  return { ...span, name, tokens: scan(text, NAME, span) }
}

/** The fraction bar of a console's display. A short one is a minus sign, unless it is as wide as the lines around it. */
function barOf(text: string): Span | undefined {
  const bars = [...text.matchAll(BAR)].flatMap(({ 0: { length }, index: start }) => {
    const [above, own, below] = linesAround(text, { start, end: start + length })
    const isAlone = own.replace(DELAY_FACTOR, '').trim() === ''
    const spans = isAlone && [above, below].every((line) => line !== '' && line.length <= length)
    return length >= 3 || spans ? [{ start, end: start + length }] : []
  })
  if (bars.length > 1)
    throw faultAt(bars[1], 'a display may have one fraction bar; paste the coefficients, as in tf([2], [10 1])')
  return bars[0]
}

/** The line above, the rest of its own line, and the line below. */
function linesAround(text: string, { start, end }: Span): string[] {
  const [before, after] = [text.slice(0, start).split('\n'), text.slice(end).split('\n')]
  return [before.at(-2) ?? '', before[before.length - 1] + after[0], after[1] ?? ''].map((line) => line.trim())
}

function displayed(text: string, bar: Span): Statement {
  const lineStart = text.lastIndexOf('\n', bar.start) + 1
  const lineEnd = text.indexOf('\n', bar.end)
  const hasOwnLine = lineStart > 0 && lineEnd >= 0 && text.slice(lineEnd).trim() !== ''
  const delay = DELAY_FACTOR.exec(text.slice(0, bar.start))
  const before = { start: hasOwnLine ? lineStart : (delay?.index ?? bar.start), end: bar.start }
  const after = { start: bar.end, end: hasOwnLine ? lineEnd : bar.end }
  // The console shows the command, and then the name on a line of its own.
  const echo = [...text.slice(0, before.start).matchAll(/=[ \t\r]*$/gm)].at(-1)
  const above = assigned(text, { start: echo ? echo.index + 1 : 0, end: before.start })
  const below = { start: after.end, end: text.replace(/;?\s*$/, '').length }
  const bracketed = (tokens: Token[], { start, end }: Span): Token[] => {
    if (tokens.length === 0) throw faultAt(bar, 'this fraction bar needs something above it and below it')
    return [implied('open', '(', tokens[0].start), ...tokens, implied('close', ')', Math.max(start, end))]
  }
  const fraction = [
    ...bracketed(above.tokens, above),
    { ...bar, kind: '/' as const, text: '/' },
    ...bracketed(scan(text, NAME, below), below),
  ]
  const tokens = [...assigned(text, before).tokens, ...bracketed(fraction, below), ...scan(text, NAME, after)]
  return { start: 0, end: text.length, tokens }
}
