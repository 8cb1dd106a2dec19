import type { Formula } from '../definition'
import { BINARY_FUNCTIONS, UNARY_FUNCTIONS, type Expression } from './syntax'

/** `i` is the coordinate, from 0, that an enclosing sum or product has reached. */
type Term = (x: Float64Array, i: number) => number

/** Builds closures over the tree; no code is ever generated from the text. */
export function compileExpression(tree: Expression): Formula {
  const term = compile(tree)
  return (x) => term(x, 0)
}

function compile(node: Expression): Term {
  switch (node.kind) {
    case 'number':
      return () => node.value
    case 'constant':
      if (node.name === 'D') return (x) => x.length
      if (node.name === 'i') return (_x, i) => i + 1
      return node.name === 'pi' ? () => Math.PI : () => Math.E
    case 'variable': {
      const { index } = node
      return index === undefined ? (x, i) => x[i] : (x) => x[index - 1]
    }
    case 'group':
      return compile(node.operand)
    case 'negate': {
      const operand = compile(node.operand)
      return (x, i) => -operand(x, i)
    }
    case 'sum':
    case 'prod':
      return overCoordinates(node.kind === 'sum', compile(node.operand))
    case 'power': {
      const [base, exponent] = [compile(node.base), compile(node.exponent)]
      return (x, i) => base(x, i) ** exponent(x, i)
    }
    case 'chain':
      return chain(node)
    case 'call':
      return call(node.name, node.operands.map(compile))
  }
}

function overCoordinates(adds: boolean, operand: Term): Term {
  return (x) => {
    let result = adds ? 0 : 1
    for (let i = 0; i < x.length; i++) result = adds ? result + operand(x, i) : result * operand(x, i)
    return result
  }
}

function chain(node: Extract<Expression, { kind: 'chain' }>): Term {
  const first = compile(node.first)
  const rest = node.rest.map(({ operator, operand }) => ({ operator, operand: compile(operand) }))
  return (x, i) => {
    let result = first(x, i)
    for (const { operator, operand } of rest) {
      const value = operand(x, i)
      if (operator === '+') result += value
      else if (operator === '-') result -= value
      else if (operator === '*') result *= value
      else result /= value
    }
    return result
  }
}

function call(name: string, [first, ...rest]: Term[]): Term {
  const unary = UNARY_FUNCTIONS.get(name)
  if (unary) return (x, i) => unary(first(x, i))
  const binary = BINARY_FUNCTIONS.get(name)
  if (!binary) throw new Error(`The parser let the unknown function ${name} through`)
  return (x, i) => {
    let result = first(x, i)
    for (const operand of rest) result = binary(result, operand(x, i))
    return result
  }
}
