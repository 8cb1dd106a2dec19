// Not jsep: it reads -x1^2 as (-x1)^2, and its table of operators is shared by everything that imports it.
import { InputError, unknownName } from '../../input-error'
import { BINARY_FUNCTIONS, FOLDING_FUNCTIONS, UNARY_FUNCTIONS, type Expression, type Operator } from './syntax'

export const MAX_EXPRESSION_LENGTH = 10_000
export const MAX_EXPRESSION_DEPTH = 100

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[A-Za-z_]\w*|\*\*|\S/gu
const SPELLINGS = new Map(Object.entries({ '**': '^', '−': '-', '×': '*', '·': '*', '÷': '/', π: 'pi', x_i: 'xi' }))
const NAMES = ['x1', 'xi', 'i', 'D', 'pi', 'e', 'sum', 'prod', ...UNARY_FUNCTIONS.keys(), ...BINARY_FUNCTIONS.keys()]

export interface ParsedExpression {
  tree: Expression
  /** The highest n of any xn in it, or 0. */
  highestVariable: number
}

/** Throws an `InputError` that says where the fault is. */
export function parseExpression(text: string): ParsedExpression {
  if (text.length > MAX_EXPRESSION_LENGTH)
    throw InputError.at('expression', `may have at most ${MAX_EXPRESSION_LENGTH} characters`)
  if (text.trim() === '') throw InputError.at('expression', 'is empty; write a formula such as x1^2 + sin(x2)')
  return new Parser(text).whole()
}

class Parser {
  private readonly tokens: { text: string; column: number }[]
  private position = 0
  private depth = 0
  private inSum = false
  private highestVariable = 0

  constructor(text: string) {
    this.tokens = Array.from(text.matchAll(TOKEN), (match) => ({
      text: SPELLINGS.get(match[0]) ?? match[0],
      column: match.index + 1,
    }))
  }

  whole(): ParsedExpression {
    const tree = this.terms()
    if (this.next !== '') this.unexpected('an operator')
    return { tree, highestVariable: this.highestVariable }
  }

  private get next(): string {
    return this.tokens.at(this.position)?.text ?? ''
  }

  private take(text: string): boolean {
    if (this.next !== text) return false
    this.position++
    return true
  }

  private fail(message: string, position = this.position): never {
    const token = this.tokens.at(position)
    throw InputError.at('expression', `${token ? `at character ${token.column}` : 'at the end'}: ${message}`)
  }

  private unexpected(expected: string): never {
    if (this.next === '') this.fail(`${expected} is missing`)
    const hint = this.next === ',' ? '; write decimals with a point' : /^[\w(]/.test(this.next) ? '; write * to multiply' : ''
    this.fail(`expected ${expected}, not ${JSON.stringify(this.next.slice(0, 30))}${hint}`)
  }

  private chain(operators: Operator[], operand: () => Expression): Expression {
    const first = operand()
    const rest: { operator: Operator; operand: Expression }[] = []
    for (;;) {
      const operator = operators.find((candidate) => this.take(candidate))
      if (!operator) return rest.length === 0 ? first : { kind: 'chain', first, rest }
      rest.push({ operator, operand: operand() })
    }
  }

  private terms(): Expression {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()))
  }

  /** Every recursion passes through here. */
  private signed(): Expression {
    if (++this.depth > MAX_EXPRESSION_DEPTH) this.fail(`it is nested more than ${MAX_EXPRESSION_DEPTH} deep`)
    const node: Expression = this.take('-')
      ? { kind: 'negate', operand: this.signed() }
      : this.take('+')
        ? this.signed()
        : this.power()
    this.depth--
    return node
  }

  private power(): Expression {
    const base = this.atom()
    return this.take('^') ? { kind: 'power', base, exponent: this.signed() } : base
  }

  private atom(): Expression {
    const text = this.next
    if (this.take('(')) return { kind: 'group', operand: this.closed(this.terms()) }
    if (/^[A-Za-z_]/.test(text)) return this.named(text, this.position++)
    if (!/^\.?\d/.test(text)) this.unexpected('a number, a name or "("')
    if (!Number.isFinite(Number(text))) this.fail('the number is too large')
    this.position++
    return { kind: 'number', value: Number(text) }
  }

  private closed<Content>(content: Content): Content {
    if (!this.take(')')) this.unexpected('")"')
    return content
  }

  private named(name: string, position: number): Expression {
    const variable = /^x_?(\d+)$/.exec(name)
    if (variable) {
      const index = Number(variable[1])
      if (index === 0) this.fail('the variables start at x1', position)
      this.highestVariable = Math.max(this.highestVariable, index)
      return { kind: 'variable', index }
    }
    if ((name === 'xi' || name === 'i') && !this.inSum) this.fail(`${name} has a meaning only inside sum(…) or prod(…)`, position)
    if (name === 'xi') return { kind: 'variable' }
    if (name === 'pi' || name === 'e' || name === 'D' || name === 'i') return { kind: 'constant', name }
    if (/^[xyz]$/.test(name)) this.fail('the variables are called x1, x2 and so on', position)
    if (!NAMES.includes(name)) this.fail(unknownName('name', name, NAMES), position)
    if (!this.take('(')) this.fail(`${name} needs its argument in brackets`, position)
    return name === 'sum' || name === 'prod' ? this.overCoordinates(name, position) : this.call(name, position)
  }

  private overCoordinates(kind: 'sum' | 'prod', position: number): Expression {
    if (this.inSum) this.fail('a sum or product cannot hold another', position)
    this.inSum = true
    const operand = this.closed(this.terms())
    this.inSum = false
    return { kind, operand }
  }

  private call(name: string, position: number): Expression {
    const operands = [this.terms()]
    while (this.take(',')) operands.push(this.terms())
    const wanted = UNARY_FUNCTIONS.has(name) ? 1 : 2
    const folds = FOLDING_FUNCTIONS.includes(name)
    this.closed(operands)
    if (folds ? operands.length < wanted : operands.length !== wanted)
      this.fail(`${name} takes ${wanted === 1 ? 'one argument' : `two ${folds ? 'or more ' : ''}arguments`}`, position)
    return { kind: 'call', name, operands }
  }
}
