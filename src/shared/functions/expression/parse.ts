import { InputError, unknownName } from '../../input-error'
import { CLOSERS, parseTokens, type Dialect, type Problem } from '../../numeric/formula/parser'
import type { Syntax, SyntaxOf } from '../../numeric/formula/syntax'
import { ExpressionFault, faultAt, scan } from '../../numeric/formula/tokens'
import { BINARY_FUNCTIONS, FOLDING_FUNCTIONS, UNARY_FUNCTIONS, type Expression } from './syntax'

export const MAX_EXPRESSION_LENGTH = 10_000
const MAX_EXPRESSION_DEPTH = 100

const NAME = /[A-Za-z_]\w*|π/y
const VARIABLE = /^x_?(\d+)$/
const VALUE = /^(x_?(\d+|i)|i|D|pi|π|e)$/
const FUNCTIONS = ['sum', 'prod', ...UNARY_FUNCTIONS.keys(), ...BINARY_FUNCTIONS.keys()]
const NAMES = ['x1', 'xi', 'i', 'D', 'pi', 'e', ...FUNCTIONS]

const DIALECT: Dialect = { maxDepth: MAX_EXPRESSION_DEPTH, allowsRuns: false, isFunction: (name) => !VALUE.test(name), explain }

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
  try {
    const names = new NameResolver()
    const tree = names.resolve(parseTokens(scan(text, NAME), text.length, DIALECT))
    return { tree, highestVariable: names.highestVariable }
  } catch (error) {
    if (!(error instanceof ExpressionFault)) throw error
    const place = error.start < text.length ? `at character ${error.start + 1}` : 'at the end'
    throw InputError.at('expression', `${place}: ${error.message}`)
  }
}

function explain(problem: Problem): ExpressionFault {
  const { wanted, found } = problem
  if (wanted === 'less nesting') return faultAt(found, `it is nested more than ${MAX_EXPRESSION_DEPTH} deep`)
  const expected =
    wanted === 'closer' ? `"${CLOSERS[problem.open.text]}"` : wanted === 'operator' ? 'an operator' : 'a number, a name or "("'
  if (found.kind === 'end') return faultAt(found, `${expected} is missing`)
  const hint = found.kind === ',' ? '; write decimals with a point' : /^[\w(π]/.test(found.text) ? '; write * to multiply' : ''
  return faultAt(found, `expected ${expected}, not ${JSON.stringify(found.text.slice(0, 30))}${hint}`)
}

/** Gives each name its meaning, and checks that it has one where it stands. */
class NameResolver {
  highestVariable = 0
  private inSum = false

  resolve(node: Syntax): Expression {
    switch (node.kind) {
      case 'number':
        return { kind: 'number', value: node.value }
      case 'name':
        return this.named(node)
      case 'group':
        return { kind: 'group', operand: this.resolve(node.operand) }
      case 'signed':
        return node.isNegative ? { kind: 'negate', operand: this.resolve(node.operand) } : this.resolve(node.operand)
      case 'power':
        return { kind: 'power', base: this.resolve(node.base), exponent: this.resolve(node.exponent) }
      case 'sum':
      case 'product': {
        const first = this.resolve(node.first)
        return {
          kind: 'chain',
          first,
          rest: node.rest.map(({ operator, operand }) => ({ operator, operand: this.resolve(operand) })),
        }
      }
      case 'call':
        return this.call(node)
      default:
        throw faultAt(node, 'expected a number, a name or "("')
    }
  }

  private named(node: SyntaxOf<'name' | 'text'>): Expression {
    const name = node.text.replace(/^π$/, 'pi').replace(/^x_i$/, 'xi')
    const variable = VARIABLE.exec(name)
    if (variable) {
      const index = Number(variable[1])
      if (index === 0) throw faultAt(node, 'the variables start at x1')
      this.highestVariable = Math.max(this.highestVariable, index)
      return { kind: 'variable', index }
    }
    if ((name === 'xi' || name === 'i') && !this.inSum) throw faultAt(node, `${name} has a meaning only inside sum(…) or prod(…)`)
    if (name === 'xi') return { kind: 'variable' }
    if (name === 'pi' || name === 'e' || name === 'D' || name === 'i') return { kind: 'constant', name }
    throw faultAt(node, FUNCTIONS.includes(name) ? `${name} needs its argument in brackets` : unknown(name))
  }

  private call(node: SyntaxOf<'call'>): Expression {
    const { name, operands } = node
    if (!FUNCTIONS.includes(name)) throw faultAt(node, unknown(name))
    const wanted = BINARY_FUNCTIONS.has(name) ? 2 : 1
    const folds = FOLDING_FUNCTIONS.includes(name)
    if (folds ? operands.length < wanted : operands.length !== wanted)
      throw faultAt(node, `${name} takes ${wanted === 1 ? 'one argument' : `two ${folds ? 'or more ' : ''}arguments`}`)
    if (name !== 'sum' && name !== 'prod')
      return { kind: 'call', name, operands: operands.map((operand) => this.resolve(operand)) }
    if (this.inSum) throw faultAt(node, 'a sum or product cannot hold another')
    this.inSum = true
    const operand = this.resolve(operands[0])
    this.inSum = false
    return { kind: name, operand }
  }
}

function unknown(name: string): string {
  return /^[xyz]$/.test(name) ? 'the variables are called x1, x2 and so on' : unknownName('name', name, NAMES)
}
