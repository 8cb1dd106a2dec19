// Not jsep: it reads -x^2 as (-x)^2, has no factors side by side, and does not say where a part of the tree came from.
import type { Link, Syntax } from './syntax'
import { faultAt, implied, numberOf, type Operator, type Token } from './tokens'

/** What was wanted where another token was found. A `closer` is that of the bracket `open`. */
export type Problem =
  | { wanted: 'operand' | 'operator' | 'less nesting'; found: Token }
  | { wanted: 'closer'; found: Token; open: Token }

/** How a language differs from the others. */
export interface Dialect {
  maxDepth: number
  /** Whether `2s` and `(s+1)(s+2)` are products. */
  allowsRuns: boolean
  /** Whether brackets after this name hold its arguments. */
  isFunction(name: string): boolean
  explain(problem: Problem): Error
}

export const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' }
const MAX_SIGNS = 100

/** `end` is where the text ends. */
export function parseTokens(tokens: Token[], end: number, dialect: Dialect): Syntax {
  return new Parser([...tokens, implied('end', '', end)], dialect).whole()
}

/**
 * sum     = product { (+ | -) product }
 * product = run { (* | /) run }
 * run     = signs power { power }      factors side by side, which bind more tightly than * and /
 * power   = atom [ ^ signs power ]
 * atom    = number | text | name | name ( operands ) | ( sum ) | [ rows ]
 */
class Parser {
  private position = 0
  private depth = 0

  constructor(
    private readonly tokens: Token[],
    private readonly dialect: Dialect,
  ) {}

  whole(): Syntax {
    const tree = this.sum()
    if (this.next.kind !== 'end') throw this.dialect.explain({ wanted: 'operator', found: this.next })
    return tree
  }

  private get next(): Token {
    return this.tokens[this.position]
  }

  private isNext(...kinds: Token['kind'][]): boolean {
    return kinds.includes(this.next.kind)
  }

  private take(...kinds: Token['kind'][]): Token | undefined {
    return this.isNext(...kinds) ? this.tokens[this.position++] : undefined
  }

  private sum(): Syntax {
    return this.chain('sum', ['+', '-'], () => this.chain('product', ['*', '/'], () => this.run()))
  }

  private chain(kind: 'sum' | 'product', operators: Operator[], read: () => Syntax): Syntax {
    const first = read()
    const rest: Link[] = []
    for (;;) {
      const { start } = this.next
      const operator = operators.find((candidate) => this.take(candidate))
      if (!operator) return rest.length === 0 ? first : { kind, first, rest, start: first.start, end: rest[rest.length - 1].end }
      const operand = read()
      rest.push({ operator, operand, start, end: operand.end })
    }
  }

  private run(): Syntax {
    const factors = [this.signed()]
    // Not a number: `(s+1)2` is as likely a power that lost its ^ as a product.
    while (this.dialect.allowsRuns && this.isNext('name', 'open', 'list')) factors.push(this.power())
    return factors.length === 1
      ? factors[0]
      : { kind: 'run', factors, start: factors[0].start, end: factors[factors.length - 1].end }
  }

  private signed(): Syntax {
    const signs: Token[] = []
    for (let sign = this.take('+', '-'); sign; sign = this.take('+', '-'))
      if (signs.push(sign) > MAX_SIGNS) throw this.dialect.explain({ wanted: 'less nesting', found: sign })
    const operand = this.power()
    const isNegative = signs.filter(({ kind }) => kind === '-').length % 2 === 1
    return signs.length === 0 ? operand : { kind: 'signed', isNegative, operand, start: signs[0].start, end: operand.end }
  }

  private power(): Syntax {
    const base = this.atom()
    const caret = this.take('^')
    if (!caret) return base
    const exponent = this.nested(caret, () => this.signed())
    return { kind: 'power', base, exponent, start: base.start, end: exponent.end }
  }

  private atom(): Syntax {
    const token = this.take('number', 'name', 'text', 'open', 'list')
    if (!token) throw this.dialect.explain({ wanted: 'operand', found: this.next })
    const { kind, text, start, end } = token
    if (kind === 'open') return { kind: 'group', start, operand: this.nested(token, () => this.sum()), end: this.close(token) }
    if (kind === 'list') return { kind, start, rows: this.nested(token, () => this.rows()), end: this.close(token) }
    if (kind === 'text') return { kind, text: text.slice(1, -1), start, end }
    if (kind === 'name') return this.named(token)
    const value = numberOf(token)
    if (!Number.isFinite(value)) throw faultAt(token, 'this number is too large')
    return { kind: 'number', value, start, end }
  }

  private named({ text, start, end }: Token): Syntax {
    const open = this.dialect.isFunction(text) ? this.take('open') : undefined
    if (!open) return { kind: 'name', text, start, end }
    const operands = this.nested(open, () => this.separated(() => this.operand()))
    const brackets = { start: open.start, end: this.close(open) }
    return { kind: 'call', name: text, brackets, operands, start, end: brackets.end }
  }

  private operand(): Syntax {
    const { kind, text: name, start } = this.next
    if (kind !== 'name' || this.tokens[this.position + 1].kind !== '=') return this.sum()
    this.position += 2
    const operand = this.sum()
    return { kind: 'keyword', name, operand, start, end: operand.end }
  }

  private rows(): Syntax[][] {
    const rows: Syntax[][] = []
    while (!this.isNext('close') && (rows.length === 0 || this.take(';'))) rows.push(this.separated(() => this.sum()))
    return rows
  }

  private separated(read: () => Syntax): Syntax[] {
    const items = [read()]
    while (this.take(',')) items.push(read())
    return items
  }

  /** Where the bracket ends. */
  private close(open: Token): number {
    const found = this.next
    if (!this.take('close') || found.text !== CLOSERS[open.text]) throw this.dialect.explain({ wanted: 'closer', found, open })
    return found.end
  }

  private nested<Content>(at: Token, read: () => Content): Content {
    if (++this.depth > this.dialect.maxDepth) throw this.dialect.explain({ wanted: 'less nesting', found: at })
    const content = read()
    this.depth--
    return content
  }
}
