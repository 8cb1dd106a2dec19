import { faultAt, implied, type Token } from '../../numeric/formula/tokens'

/** LaTeX's fractions and powers of e, written out with brackets, a slash and `exp`. */
export function withoutShorthand(original: Token[]): Token[] {
  const tokens = [...original]
  // From the end, so that what lies within or after is already plain.
  for (let i = tokens.length - 1; i >= 0; i--) {
    const { kind, text } = tokens[i]
    if (kind !== 'name') continue
    if (/^\\[dtc]?frac$/.test(text)) expandFraction(tokens, i)
    else if (/^[eE]$/.test(text) && tokens[i + 1]?.kind === '^') expandPower(tokens, i)
  }
  for (let i = tokens.length - 1; i >= 0; i--) if (tokens[i].text === '\\over') expandOver(tokens, i)
  return tokens
}

/** The index after the bracket that opens at `open`, or after the one within which it lies if `depth` is 1. */
function afterBracket(tokens: Token[], open: number, depth = 0): number {
  for (let i = open, level = depth; i < tokens.length; i++) {
    level += Number(tokens[i].kind === 'open') - Number(tokens[i].kind === 'close')
    if (level === 0) return i + 1
  }
  throw faultAt(tokens[open], 'this bracket is never closed')
}

function bracketed(tokens: Token[], start = tokens[0].start): Token[] {
  return [implied('open', '(', start), ...tokens, implied('close', ')', tokens[tokens.length - 1].end)]
}

function expandFraction(tokens: Token[], at: number): void {
  const [name] = tokens.splice(at, 1)
  const [above, below] = [0, 1].map(() => {
    const first = tokens.at(at)
    if (first?.text === '{') return tokens.splice(at, afterBracket(tokens, at) - at)
    // Without braces, an argument is one character: \frac12 is a half.
    if (first?.kind === 'number' && /^\d\d+$/.test(first.text)) {
      tokens[at] = { ...first, text: first.text.slice(1), start: first.start + 1 }
      return [{ ...first, text: first.text[0], end: first.start + 1 }]
    }
    if (first && /^[\ds]$/.test(first.text)) return tokens.splice(at, 1)
    throw faultAt(name, 'a fraction needs two parts in braces, as in \\frac{2}{10s+1}')
  })
  tokens.splice(at, 0, ...bracketed([...above, implied('/', '/', below[0].start), ...below], name.start))
}

/** `{2 \over 10s+1}` divides all that stands before it in its braces by all that follows. */
function expandOver(tokens: Token[], at: number): void {
  let [start, level] = [at, 0]
  for (; start > 0; start--) {
    level += Number(tokens[start - 1].kind === 'close') - Number(tokens[start - 1].kind === 'open')
    if (level < 0) break
  }
  const end = start === 0 ? tokens.length : afterBracket(tokens, at, 1) - 1
  if (start === at || end === at + 1) throw faultAt(tokens[at], 'this needs something before it and after it')
  const [above, below] = [tokens.slice(start, at), tokens.slice(at + 1, end)]
  if (above.some(({ text }) => text === '\\over')) throw faultAt(tokens[at], 'write fractions within fractions with \\frac')
  tokens.splice(start, end - start, ...bracketed(above), { ...tokens[at], kind: '/', text: '/' }, ...bracketed(below))
}

/** Without brackets, the exponent is a signed number times s: e^-2s. */
function expandPower(tokens: Token[], at: number): void {
  let end = at + 2
  while (tokens[end]?.kind === '+' || tokens[end]?.kind === '-') end++
  if (tokens[end]?.kind === 'open') end = afterBracket(tokens, end)
  else {
    const first = tokens[end] ?? tokens[end - 1]
    if (tokens[end]?.kind === 'number') end++
    if (tokens[end++]?.text !== 's') throw faultAt(first, 'put the exponent in brackets, as in e^(-2s)')
  }
  tokens.splice(at, end - at, { ...tokens[at], text: 'exp' }, ...bracketed(tokens.slice(at + 2, end)))
}
