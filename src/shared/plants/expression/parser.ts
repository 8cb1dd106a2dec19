import { MAX_COEFFICIENT, MAX_DELAY, MAX_PLANT_ORDER, MIN_COEFFICIENT, type Plant } from '../../control/plant'
import { degreeOf, expand } from './factors'
import { fraction, isNumber, orderOf, product, quotient, sum, wholePower, type Fraction } from './fraction'
import { ExpressionFault, faultAt, tokenize, type Token } from './tokens'

export const MAX_EXPRESSION_LENGTH = 2000
export const MAX_NESTING = 32

/** A value, and the characters that it was read from. */
interface Part {
  value: Fraction
  start: number
  end: number
}

const S = fraction(1, [[1, 0]])
const STARTS_FACTOR: readonly Token['kind'][] = ['number', 's', 'e', 'exp', 'pi', 'open']
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' }

/** Throws an `ExpressionFault` unless the text is a proper plant. */
export function parseExpression(text: string): Fraction {
  if (text.length > MAX_EXPRESSION_LENGTH)
    throw new ExpressionFault(`an expression may have at most ${MAX_EXPRESSION_LENGTH} characters`, MAX_EXPRESSION_LENGTH)
  return new Parser(text).plant()
}

export function plantOfFraction({ gain, num, den, delay }: Fraction): Plant {
  // Adding 0 turns -0 into 0.
  return { num: expand(num, gain).map((coefficient) => coefficient + 0), den: expand(den), delay: delay + 0 }
}

/**
 * sum    = term { (+ | -) term }
 * term   = run { (* | /) run }
 * run    = signs power { power }      factors side by side, which bind more tightly than * and /
 * power  = atom [ ^ signs power ]
 */
class Parser {
  private readonly tokens: Token[]
  private position = 0
  private depth = 0
  /** The first outermost term that has more zeros than poles, to point at if the plant is improper. */
  private improper?: Part

  constructor(private readonly text: string) {
    this.tokens = tokenize(text)
  }

  plant(): Fraction {
    if (this.next.kind === 'end') throw faultAt(this.next, 'type a transfer function, such as 2 exp(-0.5s)/(10s+1)')
    const whole = this.sum()
    if (this.next.kind === 'close') throw faultAt(this.next, 'this bracket closes nothing')
    const { gain, num, den } = whole.value
    if (gain === 0) throw faultAt(whole, 'the plant is zero')
    if (degreeOf(num) <= degreeOf(den)) return whole.value
    const message = `the plant is improper: its numerator has degree ${degreeOf(num)}, above the denominator's ${degreeOf(den)}`
    throw faultAt(this.improper ?? whole, message)
  }

  private get next(): Token {
    return this.tokens[this.position]
  }

  private take(...kinds: Token['kind'][]): Token | undefined {
    return kinds.includes(this.next.kind) ? this.tokens[this.position++] : undefined
  }

  private sum(): Part {
    let total = this.term()
    while (this.next.kind === '+' || this.next.kind === '-') {
      const term = this.term()
      const [a, b] = [total.value, term.value]
      if (a.gain !== 0 && b.gain !== 0 && Math.abs(a.delay - b.delay) > 1e-12 * a.delay)
        throw faultAt(term, 'the terms of a sum must have the same dead time; a plant has only one')
      total = this.checked(sum(a, b), total, term)
    }
    return total
  }

  private term(): Part {
    let result = this.productOf(this.run())
    for (let operator = this.take('*', '/'); operator; operator = this.take('*', '/')) {
      const run = this.run()
      result = operator.kind === '*' ? this.productOf([result, ...run]) : this.divided(result, run)
    }
    if (this.depth === 0 && degreeOf(result.value.num) > degreeOf(result.value.den)) this.improper ??= result
    return result
  }

  /** All of the run divides, as in 1/s(s+1), up to a dead time that follows the fraction, as in 1/(s+1) exp(-s). */
  private divided(dividend: Part, run: Part[]): Part {
    const delayed = run.findIndex(({ value }, i) => i > 0 && value.delay > 0)
    const below = delayed < 0 ? run : run.slice(0, delayed)
    const divisor = this.productOf(below)
    const spacedNumber = below.length > 1 && isNumber(below[0].value) && below[0].end < below[1].start
    if (spacedNumber || (below.length > 1 && delayed < 0 && this.next.kind === '/'))
      throw faultAt(divisor, 'it is unclear how much of this divides; put the denominator in brackets, or add a *')
    if (divisor.value.gain === 0) throw faultAt(divisor, 'this divides by zero')
    return this.productOf([this.checked(quotient(dividend.value, divisor.value), dividend, divisor), ...run.slice(below.length)])
  }

  private productOf(parts: Part[]): Part {
    return parts.reduce((a, b) => this.checked(product(a.value, b.value), a, b, a.value.gain !== 0 && b.value.gain !== 0))
  }

  private run(): Part[] {
    const parts = [this.signed(() => this.power())]
    while (STARTS_FACTOR.includes(this.next.kind)) {
      // `(s+1)2` is as likely a power that lost its ^ as a product.
      if (this.next.kind === 'number') throw faultAt(this.next, 'an operator is missing before this number')
      parts.push(this.power())
    }
    return parts
  }

  private signed(read: () => Part): Part {
    const { start } = this.next
    let sign = 1
    for (let token = this.take('+', '-'); token; token = this.take('+', '-')) sign *= token.kind === '-' ? -1 : 1
    const { value, end } = read()
    return { value: product(fraction(sign), value), start, end }
  }

  private power(): Part {
    const base = this.atom()
    const caret = this.take('^')
    if (!caret) return base
    const exponent = this.nested(caret, () => this.signed(() => this.power()))
    const power = exponent.value.gain
    if (!isNumber(exponent.value)) throw faultAt(exponent, 'an exponent must be a number; write a dead time as exp(-2s)')
    if (base.value.gain === 0 && power < 0) throw faultAt(base, 'this divides by zero')
    if (!Number.isInteger(power) && (orderOf(base.value) > 0 || base.value.gain < 0))
      throw faultAt(exponent, 'this exponent must be a whole number')
    if (orderOf(base.value) * Math.abs(power) > MAX_PLANT_ORDER)
      throw faultAt(exponent, `the order may be at most ${MAX_PLANT_ORDER}`)
    return this.checked(wholePower(base.value, power), base, exponent, base.value.gain !== 0)
  }

  private atom(): Part {
    const token = this.next
    if (token.kind === 'open') return this.bracket()
    if (!this.take(...STARTS_FACTOR))
      throw faultAt(token, token.kind === 'end' ? 'the expression is unfinished' : 'a number, s or a bracket must come here')
    if (token.kind === 'exp' || token.kind === 'e') return this.exponential(token)
    return this.checked(token.kind === 's' ? S : fraction(token.kind === 'pi' ? Math.PI : token.value), token, token)
  }

  private bracket(): Part {
    const open = this.tokens[this.position++]
    const { value } = this.nested(open, () => this.sum())
    const close = this.take('close')
    const closer = CLOSERS[this.text[open.start]]
    if (!close) throw faultAt(open, 'this bracket is never closed')
    if (this.text[close.start] !== closer) throw faultAt(close, `this bracket must be ${closer}`)
    return { value, start: open.start, end: close.end }
  }

  private exponential(name: Token): Part {
    const isPower = name.kind === 'e' && this.take('^') !== undefined
    if (!isPower && this.next.kind !== 'open') throw faultAt(name, 'exp needs brackets, as in exp(-2s)')
    const exponent = this.signed(() => (this.next.kind === 'open' ? this.bracket() : this.bareExponent()))
    const { gain, num, den, delay } = exponent.value
    if (den.length > 0 || degreeOf(num) > 1 || delay !== 0)
      throw faultAt(exponent, 'the exponent must be a negative number times s, as in exp(-0.5s)')
    const [offset, slope = 0] = expand(num, gain).toReversed()
    if (slope > 0) throw faultAt(exponent, 'the exponent is positive, which would predict the future; a dead time is exp(-2s)')
    return this.checked(fraction(Math.exp(offset), [], [], -slope), name, exponent, true)
  }

  /** The `2s` of e^-2s. */
  private bareExponent(): Part {
    const number = this.take('number')
    const s = this.take('s')
    if (!s) throw faultAt(number ?? this.next, 'put the exponent in brackets, as in e^(-2s)')
    return { value: product(fraction(number?.value ?? 1), S), start: (number ?? s).start, end: s.end }
  }

  private nested(at: Token, read: () => Part): Part {
    if (++this.depth > MAX_NESTING) throw faultAt(at, `brackets and powers may be nested at most ${MAX_NESTING} deep`)
    const part = read()
    this.depth--
    return part
  }

  /** The result of an operation on `first` and `last`. A fault is laid at `last`, which brought it about. */
  private checked(value: Fraction, first: Omit<Part, 'value'>, last: Omit<Part, 'value'>, nonZero = false): Part {
    if (orderOf(value) > MAX_PLANT_ORDER) throw faultAt(last, `the order may be at most ${MAX_PLANT_ORDER}`)
    if (value.delay < 0) throw faultAt(last, 'dividing by a dead time gives a positive exponent, which would predict the future')
    if (!(value.delay <= MAX_DELAY)) throw faultAt(last, 'the dead time is too long')
    const { num, den } = plantOfFraction(value)
    const outOfRange = (size: number): boolean => size !== 0 && !(size >= MIN_COEFFICIENT && size <= MAX_COEFFICIENT)
    const vanished = den[0] === 0 || (num[0] === 0 && (nonZero || value.gain !== 0))
    if (vanished || [...num, ...den].map(Math.abs).some(outOfRange))
      throw faultAt(last, 'this makes a coefficient too large or too small: the limits are 1e-150 and 1e150')
    return { value, start: first.start, end: last.end }
  }
}
