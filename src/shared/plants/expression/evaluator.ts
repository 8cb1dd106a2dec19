import type { Syntax, SyntaxOf } from '../../numeric/formula/syntax'
import { faultAt, type ExpressionFault, type Span } from '../../numeric/formula/tokens'
import { added, checked, divided, exponential, multiplied, raised, squareRoot, type Part } from './arithmetic'
import { degreeOf } from './factors'
import { fraction, isNumber, plantOfFraction, product } from './fraction'
import { bareName, callModel, isFraction, isModelFunction, polynomial, type Argument, type Value } from './models'
import { DISCRETE } from './notation'

const MAX_LIST_LENGTH = 2000
const S = fraction(1, [[1, 0]])
const EXP = /^[eE]xp$/
const SQRT = /^[sS]qrt$/
const DELAY = /^(delay|SystemsModelDelay)$/
const PI = /^(pi|Pi|π)$/
const IMAGINARY = /^[ijI]$/

export function isFunction(name: string): boolean {
  return isModelFunction(name) || [EXP, SQRT, DELAY].some((pattern) => pattern.test(bareName(name)))
}

/** Works out the statements of one text. */
export class Evaluator {
  readonly variables = new Map<string, Value>()
  readonly used = new Set<string>()
  /** The first outermost term that has more zeros than poles, to point at if the plant is improper. */
  improper?: Span
  /** What first made a dead time negative, to tell if it stays so. */
  prediction?: ExpressionFault
  /** Within a complex number, i stands in the place of s. */
  private isComplex = false

  /** Anything that a name may be given, or a function passed. */
  value(node: Syntax): Value {
    if (node.kind === 'text') return node.text
    if (node.kind === 'list') return this.list(node)
    if (node.kind === 'call' && isModelFunction(node.name)) return this.model(node)
    if (node.kind === 'name' && node.text === 'None') return fraction(0)
    if (node.kind === 'name') return this.variable(node.text) ?? this.part(node).value
    const isList = (part: Syntax): boolean =>
      part.kind === 'list' || (part.kind === 'name' && Array.isArray(this.variables.get(part.text)))
    return mentions(node, isList) ? this.scaledList(node) : this.part(node).value
  }

  whole(node: Syntax): Part {
    return this.terms(node, true)
  }

  private variable(name: string): Value | undefined {
    this.used.add(name)
    return this.variables.get(name)
  }

  private terms(node: Syntax, isOutermost: boolean): Part {
    const noted = (term: Part): Part => {
      if (isOutermost && degreeOf(term.value.num) > degreeOf(term.value.den)) this.improper ??= term
      return term
    }
    if (node.kind !== 'sum') return noted(this.part(node))
    return node.rest.reduce(
      (total, { operator, operand, start, end }) => {
        const value = product(fraction(operator === '-' ? -1 : 1), this.part(operand).value)
        return added(total, noted({ value, start, end }))
      },
      noted(this.part(node.first)),
    )
  }

  private part(node: Syntax): Part {
    const { start, end } = node
    switch (node.kind) {
      case 'number':
        return checked(fraction(node.value), node)
      case 'group':
        return { value: this.part(node.operand).value, start, end }
      case 'signed':
        return { value: product(fraction(node.isNegative ? -1 : 1), this.part(node.operand).value), start, end }
      case 'power':
        return raised(this.part(node.base), this.part(node.exponent))
      case 'run':
        return multiplied(this.factors(node))
      case 'sum':
        return this.terms(node, false)
      case 'product':
        return this.product(node)
      case 'name':
        return this.named(node)
      case 'call':
        return isModelFunction(node.name) ? this.asPart(this.model(node), node) : this.call(node)
      case 'list':
        return this.asPart(this.list(node), node)
      default:
        throw faultAt(node, 'a number, s or a bracket must come here')
    }
  }

  /** In arithmetic, a list is the coefficients of a polynomial. */
  private asPart(value: Value, { start, end }: Span): Part {
    return checked(isFraction(value) ? value : fraction(1, [polynomial({ value, start, end })]), { start, end })
  }

  private factors(node: Syntax): Part[] {
    return (node.kind === 'run' ? node.factors : [node]).map((factor) => this.part(factor))
  }

  private product({ first, rest }: SyntaxOf<'sum' | 'product'>): Part {
    return rest.reduce((result, { operator, operand }, i) => {
      const run = this.factors(operand)
      if (operator === '*') return multiplied([result, ...run])
      const quotient = divided(result, run, rest[i + 1]?.operator === '/')
      if (quotient.value.delay < 0)
        this.prediction ??= faultAt(operand, 'dividing by a dead time gives a positive exponent, which would predict the future')
      return quotient
    }, this.part(first))
  }

  private named(node: SyntaxOf<'name' | 'text'>): Part {
    const name = bareName(node.text)
    const variable = this.variable(node.text)
    if (variable !== undefined) return this.asPart(variable, node)
    if (this.isComplex ? IMAGINARY.test(name) : name === 's') return checked(S, node)
    if (PI.test(name)) return checked(fraction(Math.PI), node)
    if (isFunction(name)) throw faultAt(node, EXP.test(name) ? 'exp needs brackets, as in exp(-2s)' : `${name} needs brackets`)
    throw faultAt(node, `unknown name "${name.slice(0, 20)}": ${adviceFor(name)}`)
  }

  private call(node: SyntaxOf<'call'>): Part {
    const name = bareName(node.name)
    if (node.operands.length > 1) throw faultAt(node.brackets, `${name} takes one argument`)
    const operand = { ...node.brackets, value: this.part(node.operands[0]).value }
    if (SQRT.test(name)) return checked(squareRoot(operand), node)
    if (DELAY.test(name) && !isNumber(operand.value)) throw faultAt(operand, 'a dead time must be a number')
    const value = EXP.test(name) ? exponential(operand) : fraction(1, [], [], operand.value.gain)
    if (value.delay < 0)
      this.prediction ??= faultAt(operand, 'the exponent is positive, which would predict the future; a dead time is exp(-2s)')
    return checked(value, node, operand, true)
  }

  private model(node: SyntaxOf<'call'>): Value {
    const given = node.operands.map((operand): Argument => {
      const { start, end } = operand
      if (operand.kind === 'keyword') return { name: operand.name, value: this.value(operand.operand), start, end }
      return { value: this.value(operand), start, end }
    })
    return callModel(node.name, given, node)
  }

  /** `2*[1 3]` and `-[1 3]`. Other arithmetic on a list means one thing in MATLAB and another in Python. */
  private scaledList(node: Syntax): Value[] {
    const operands = node.kind === 'product' && node.rest.length === 1 ? [node.first, node.rest[0].operand] : []
    const divides = node.kind === 'product' && node.rest[0].operator === '/'
    const [a, b] =
      node.kind === 'signed'
        ? [this.value(node.operand), fraction(node.isNegative ? -1 : 1)]
        : operands.map((operand) => this.value(operand))
    const [list, scale] = Array.isArray(b) && !divides ? [b, a] : [a, b]
    if (!Array.isArray(list) || !list.every(isFraction) || !isFraction(scale) || !isNumber(scale) || scale.gain === 0)
      throw faultAt(node, 'a list may only be scaled by a number; multiply polynomials with conv')
    return list.map((item) => product(item, fraction(divides ? 1 / scale.gain : scale.gain)))
  }

  private list(node: SyntaxOf<'list'>): Value[] {
    const values = node.rows.map((row) => row.map((item) => this.item(item)))
    // Lists of named lists could double in size with each statement.
    if (sizeOf(values) > MAX_LIST_LENGTH) throw faultAt(node, 'this list is too long')
    return values.length === 1 ? values[0] : values
  }

  private item(node: Syntax): Value {
    const isUnit = (part: Syntax): boolean => part.kind === 'name' && IMAGINARY.test(part.text) && !this.variables.has(part.text)
    if (!mentions(node, isUnit)) return this.value(node)
    this.isComplex = true
    const { num, den } = plantOfFraction(this.part(node).value)
    this.isComplex = false
    if (num.length > 2 || den.length > 1) throw faultAt(node, 'write a complex number as -1+2i')
    const [re, im = 0] = num.toReversed()
    return { re, im }
  }
}

function sizeOf(value: Value): number {
  return Array.isArray(value) ? value.reduce<number>((size, item) => size + sizeOf(item), 1) : 1
}

/** Whether arithmetic has such an operand; what is within a list or a call does not count. */
function mentions(node: Syntax, test: (part: Syntax) => boolean): boolean {
  const within = (parts: Syntax[]): boolean => parts.some((part) => mentions(part, test))
  if (node.kind === 'group' || node.kind === 'signed') return within([node.operand])
  if (node.kind === 'power') return within([node.base, node.exponent])
  if (node.kind === 'run') return within(node.factors)
  return node.kind === 'sum' || node.kind === 'product'
    ? within([node.first, ...node.rest.map(({ operand }) => operand)])
    : test(node)
}

function adviceFor(name: string): string {
  if (/^s\d+$/.test(name)) return `write a power as s^${name.slice(1, 4)}`
  if (name === 'e' || name === 'E') return 'write a dead time as e^(-2s) or exp(-2s)'
  if (name === 'z') return DISCRETE
  if (name === 'rac') return 'in a design file, write each backslash twice, as in \\\\frac'
  if (name === 'pade') return 'give the dead time itself, as in exp(-2s)'
  return name === 'S' ? 'the variable is a small s' : 'the variable is s, and constants must be numbers'
}
