import { CLOSERS, parseTokens, type Dialect, type Problem } from '../../numeric/formula/parser'
import type { Syntax } from '../../numeric/formula/syntax'
import { ExpressionFault, faultAt, numberOf, type Token } from '../../numeric/formula/tokens'
import { checked, type Part } from './arithmetic'
import { Evaluator, isFunction } from './evaluator'
import { degreeOf } from './factors'
import type { Fraction } from './fraction'
import { withLists } from './lists'
import { isFraction, withOption } from './models'
import { withListsAsArithmetic, withoutNotation } from './notation'
import { withoutShorthand } from './shorthand'
import { statementsOf, type Statement } from './statements'

export const MAX_EXPRESSION_LENGTH = 2000
export const MAX_NESTING = 32

/** `s = tf('s')` and its like, which say what is so anyway. */
const DECLARES_S = /['"‘“]s['"’”]|\.s\s*$/
const PROPERTY = /^([^.]+)\.(\w+)$/

/** Throws an `ExpressionFault` unless the text is a proper plant. */
export function parseExpression(original: string): Fraction {
  if (original.length > MAX_EXPRESSION_LENGTH)
    throw new ExpressionFault(`an expression may have at most ${MAX_EXPRESSION_LENGTH} characters`, MAX_EXPRESSION_LENGTH)
  const text = withoutNotation(original)
  const statements = statementsOf(text).filter(
    ({ name, start, end }) => !(name === 's' && DECLARES_S.test(text.slice(start, end))),
  )
  if (!statements.some(({ tokens }) => tokens.length > 0))
    throw faultAt({ start: text.length, end: text.length }, 'type a transfer function, such as 2 exp(-0.5s)/(10s+1)')
  const evaluator = new Evaluator()
  const whole = run(statements, text, evaluator)
  const { gain, num, den, delay } = whole.value
  if (gain === 0) throw faultAt(whole, 'the plant is zero')
  if (delay < 0) throw evaluator.prediction ?? faultAt(whole, 'this gives a positive exponent, which would predict the future')
  if (degreeOf(num) <= degreeOf(den)) return whole.value
  const message = `the plant is improper: its numerator has degree ${degreeOf(num)}, above the denominator's ${degreeOf(den)}`
  throw faultAt(evaluator.improper ?? whole, message)
}

/** A stored plant was valid when it was stored, perhaps only with its square brackets taken as arithmetic. */
export function parseStoredExpression(text: string): Fraction {
  try {
    return parseExpression(text)
  } catch (error) {
    if (withListsAsArithmetic(text) === text) throw error
    return parseExpression(withListsAsArithmetic(text))
  }
}

/** The last statement is the plant, or sets its dead time. The others name what it uses. */
function run(statements: Statement[], text: string, evaluator: Evaluator): Part {
  const last = statements[statements.length - 1]
  const { variables, used } = evaluator
  for (const statement of statements.length === 1 ? [] : statements) {
    const { name } = statement
    const [, owner, property] = PROPERTY.exec(name ?? '') ?? []
    if (statement === last && !owner) break
    if (name === undefined || name === 's')
      throw faultAt(statement, 'only the last statement may be the plant; give this one a name other than s')
    const tree = treeOf(
      statement,
      text,
      statement.tokens.some((token) => token.text === '[') && !statement.tokens.some((token) => token.text === 's'),
    )
    const value = evaluator.value(tree)
    if (!owner) {
      variables.set(name, value)
      used.delete(name)
      continue
    }
    const model = variables.get(owner)
    if (model === undefined || !isFraction(model)) throw faultAt(statement, `${owner} is not a transfer function`)
    // Setting a delay replaces the one of that kind, which is no longer known apart from the others.
    if (/delay$/i.test(property) && model.delay !== 0) throw faultAt(statement, `${owner} has a dead time already; give it once`)
    variables.set(owner, checked(withOption(model, { ...tree, name: property, value }), tree).value)
  }
  const owner = statements.length > 1 ? PROPERTY.exec(last.name ?? '')?.[1] : undefined
  const whole = evaluator.whole(
    owner ? { kind: 'name', text: owner, start: last.start, end: last.end } : treeOf(last, text, false),
  )
  const unused = statements.find(
    (statement) => statement !== last && variables.has(statement.name ?? '') && !used.has(statement.name ?? ''),
  )
  if (unused)
    throw faultAt(unused, `${unused.name} is not used in the last statement, which is taken as the plant; paste the plant alone`)
  return whole
}

function treeOf({ tokens, end }: Statement, text: string, isCode: boolean): Syntax {
  const stray = tokens.find(({ kind }) => kind === 'stray')
  if (stray) throw meaningless(stray)
  const plain = withLists(withoutShorthand(tokens), { text, isCode, isFunction })
  const lost = plain.find((token) => token.kind === 'number' && numberOf(token) === 0 && /^[^eE]*[1-9]/.test(token.text))
  if (lost) throw faultAt(lost, 'this number is too small')
  const dialect: Dialect = { maxDepth: MAX_NESTING, allowsRuns: true, isFunction, explain: (problem) => explain(problem, text) }
  return parseTokens(plain, end, dialect)
}

function meaningless(token: Token): ExpressionFault {
  return faultAt(token, `${JSON.stringify(token.text.slice(0, 20))} has no meaning here`)
}

function explain(problem: Problem, text: string): ExpressionFault {
  const { wanted, found } = problem
  if (wanted === 'less nesting') return faultAt(found, `brackets and powers may be nested at most ${MAX_NESTING} deep`)
  if (wanted === 'operand')
    return faultAt(found, found.kind === 'end' ? 'the expression is unfinished' : 'a number, s or a bracket must come here')
  if (found.kind === 'number') {
    const isFlattened = /\d[eE][-−–]\d+$/.test(text.slice(0, found.start)) && found.text.startsWith('.')
    return faultAt(
      found,
      isFlattened
        ? 'if this is a dead time that lost its superscript, write it as exp(-0.5s)'
        : 'an operator is missing before this number',
    )
  }
  if (found.kind !== 'close' && found.kind !== 'end') return meaningless(found)
  if (wanted !== 'closer') return faultAt(found, 'this bracket closes nothing')
  return found.kind === 'end'
    ? faultAt(problem.open, 'this bracket is never closed')
    : faultAt(found, `this bracket must be ${CLOSERS[problem.open.text]}`)
}
