import { faultAt, implied, type Token } from '../../numeric/formula/tokens'
import { parseCoefficientList } from '../coefficient-list'
import { isModelFunction } from './models'
import { NUMBER_LIST } from './notation'

export interface Setting {
  /** The whole text, in which the tokens lie. */
  text: string
  /** The statement is a line of a program, in which a comma always separates. */
  isCode: boolean
  isFunction: (name: string) => boolean
}

interface Bracket {
  isCode: boolean
  /** As in MATLAB, where a space separates items and a new line rows. */
  splitsAtSpaces: boolean
}

const VALUE_ENDS: readonly Token['kind'][] = ['number', 'name', 'close']
const VALUE_STARTS: readonly Token['kind'][] = ['number', 'name', 'open']

/** Settles which brackets are lists and which commas are decimal marks, and writes out what separates a list's items. */
export function withLists(tokens: Token[], { text, isCode, isFunction }: Setting): Token[] {
  const result: Token[] = []
  const open: Bracket[] = [{ isCode, splitsAtSpaces: false }]
  // Beside a formula in s, [1,5] is a number.
  const hasVariable = /(?<!\p{L})s(?!\p{L})/u.test(text.replace(/(exp|e\^)\s*[({][^(){}]*[)}]|e\^-[\d.]*s|\(s\)\s*=/gi, ''))
  for (let i = 0; i < tokens.length; i++) {
    const [previous, token, next] = [tokens[i - 1], tokens[i], tokens.at(i + 1)]
    const within = open[open.length - 1]
    const isCall = previous?.kind === 'name' && token.kind === 'open' && isFunction(previous.text)
    if (within.splitsAtSpaces && !isCall && startsItem(previous, token, next))
      result.push(implied(text.slice(previous.end, token.start).includes('\n') ? ';' : ',', '', token.start))
    const numbers = token.text === '[' && !isCall && !within.isCode ? numbersAt(text, token, hasVariable) : undefined
    if (numbers) {
      const close = tokens.findIndex(({ kind }, j) => j > i && kind === 'close')
      const span = { start: token.start, end: tokens[close].end }
      const items = numbers.flatMap((value): Token[] => [
        implied(',', '', span.start),
        { ...span, kind: 'number', text: String(value) },
      ])
      result.push({ ...token, kind: 'list' }, ...items.slice(1), tokens[close])
      i = close
    } else if (token.kind === 'open') {
      const isList = within.isCode && !isCall && token.text !== '('
      open.push({
        isCode: within.isCode || (isCall && isModelFunction(previous.text)),
        splitsAtSpaces: isList && token.text === '[',
      })
      result.push(isList ? { ...token, kind: 'list' } : token)
    } else if (!within.isCode && next && isDecimalComma(result.at(-1), token, next)) {
      result[result.length - 1] = decimal(previous, next)
      i++
    } else if (!(within.isCode && (token.kind === ',' || token.kind === ';') && next?.kind === 'close')) {
      if (token.kind === 'close' && open.length > 1) open.pop()
      result.push(token)
    }
  }
  return result
}

/** `[1 -2]` has two items, and `[1 - 2]` one. */
function startsItem(previous: Token, token: Token, next: Token | undefined): boolean {
  if (!VALUE_ENDS.includes(previous.kind) || previous.end === token.start) return false
  return VALUE_STARTS.includes(token.kind) || ((token.kind === '+' || token.kind === '-') && next?.start === token.end)
}

/** The coefficients in the square brackets that open here, unless those hold one number or arithmetic. */
function numbersAt(text: string, { start }: Token, hasVariable: boolean): number[] | undefined {
  const [written] = new RegExp(NUMBER_LIST.source, 'y').exec(text.slice(start)) ?? []
  if (!written || (hasVariable && /^\[\d+,\d+\]$/.test(written))) return undefined
  const list = parseCoefficientList(written.replaceAll('–', '-'))
  if (Array.isArray(list)) return list.length > 1 ? list : undefined
  if (/^(item|is required)/.test(list.error)) return undefined
  throw faultAt({ start, end: start + written.length }, list.error.replace(/^must/, 'a list of coefficients must'))
}

function isDecimalComma(whole: Token | undefined, comma: Token, fraction: Token): boolean {
  const touch = whole?.end === comma.start && comma.end === fraction.start
  return (
    touch &&
    comma.kind === ',' &&
    /^\d+$/.test(whole.text) &&
    fraction.kind === 'number' &&
    /^\d+(\.|[eE].*)?$/.test(fraction.text)
  )
}

function decimal(whole: Token, fraction: Token): Token {
  const token = { ...whole, text: `${whole.text}.${fraction.text.replace('.', '')}`, end: fraction.end }
  if (/^[1-9]\d{0,2}\.\d{3}$/.test(token.text))
    throw faultAt(
      token,
      `${whole.text},${fraction.text} could mean ${token.text} or ${whole.text}${fraction.text}; type one of those`,
    )
  return token
}
