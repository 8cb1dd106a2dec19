import * as fc from 'fast-check'
import katex from 'katex'
import { expect, test } from 'vitest'
import { compileExpression } from '../../src/shared/functions/expression/compile'
import { parseExpression } from '../../src/shared/functions/expression/parse'
import { expressionTex } from '../../src/shared/functions/expression/tex'
import { InputError } from '../../src/shared/input-error'
import { build } from './support'

const X = Float64Array.of(2, -3, 0.5)
const valueOf = (text) => compileExpression(parseExpression(text).tree)(X)

test.each([
  ['-x1^2', -4],
  ['(-x1)^2', 4],
  ['2^3^2', 512],
  ['2^-x1', 0.25],
  ['x1**3', 8],
  ['1 - 2 - 3', -4],
  ['12 / 2 / 3', 2],
  ['1 + 2 * x2', -5],
  ['x1 × −x2', 6],
  ['1e2 + .5 + 2.', 102.5],
  ['sum(xi^2)', 13.25],
  ['prod(i * xi) + D', -15],
  ['max(x1, x2, 7) + min(1, x_3)', 7.5],
  ['mod(x2, 2) + round(-2.5)', -2],
  ['cos(pi) + ln(e) + log10(1000) + sqrt(abs(-16))', 7],
  ['hypot(1, 2, 2) + atan2(0, 1)', 3],
])('%s = %d', (text, expected) => {
  expect(valueOf(text)).toBeCloseTo(expected, 13)
})

test.each([
  ['', 'is empty'],
  ['x1 +', 'at the end: a number, a name or "(" is missing'],
  ['(x1', 'at the end: ")" is missing'],
  ['2x1', 'at character 2: expected an operator, not "x1"; write * to multiply'],
  ['0,5 * x1', 'write decimals with a point'],
  ['sine(x1)', 'the nearest known one is "sin"'],
  ['x + y', 'the variables are called x1, x2'],
  ['x0', 'start at x1'],
  ['xi', 'only inside sum'],
  ['sum(prod(xi))', 'cannot hold another'],
  ['sin(1, 2)', 'sin takes one argument'],
  ['1e999', 'too large'],
  ['constructor(1)', 'unknown name'],
  ['x1.toString()', 'expected an operator'],
  ['('.repeat(5000), 'nested more than 100 deep'],
  ['-'.repeat(5000), 'nested more than 100 deep'],
  ['1+'.repeat(5001), 'at most 10000 characters'],
])('refusal %#', (text, message) => {
  expect(() => parseExpression(text)).toThrow(message)
})

test('the longest sum is no deeper than a short one', () => {
  expect(valueOf(`${'1+'.repeat(4999)}1`)).toBe(5000)
})

test('a maximised expression is searched as its negative, within its own bounds', () => {
  const target = build({ name: 'expression', expression: 'x1 * x2', maximise: true, lower: [0, 1], upper: [5] })
  expect(target).toMatchObject({ lower: [0, 1], upper: [5, 5] })
  expect(target.cost(Float64Array.of(2, 3), 0)).toBe(-6)
})

test('any text gives a number and a formula, or an error that names a cause', async () => {
  const piece = fc.constantFrom(
    ...'x1 x2 xi i D pi e 1 2.5 1e-9 + - * / ^ ** ( ) ) , . sin( max( sum( sqrt( __proto__ [ " \\ $'.split(' '),
  )
  const texts = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.array(piece, { maxLength: 9 }).map((pieces) => pieces.join(' ')),
  )
  const outcome = (text) => {
    try {
      katex.renderToString(expressionTex(parseExpression(text).tree))
      return typeof valueOf(text) === 'number'
    } catch (error) {
      return error instanceof InputError && error.issues[0].message.length > 5
    }
  }
  await fc.assert(
    fc.property(texts, (text) => {
      expect(outcome(text)).toBe(true)
    }),
    { seed: 1, numRuns: 5000 },
  )
})

test('a random formula has the value that it was built to have', async () => {
  const OPERATIONS = {
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => a / b,
    '^': (a, b) => a ** b,
  }
  const { formula } = fc.letrec<{ formula: { text: string; value: number } }>((tie) => ({
    formula: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom(
        { text: 'x1', value: 2 },
        { text: 'x2', value: -3 },
        { text: '1e-7', value: 1e-7 },
        { text: 'sum(xi)', value: -0.5 },
      ),
      tie('formula').map(({ text, value }) => ({ text: `tanh(-(${text}))`, value: Math.tanh(-value) })),
      fc.tuple(tie('formula'), fc.constantFrom(...Object.keys(OPERATIONS)), tie('formula')).map(([a, operator, b]) => ({
        text: `(${a.text} ${operator} ${b.text})`,
        value: OPERATIONS[operator](a.value, b.value),
      })),
    ),
  }))
  await fc.assert(
    fc.property(formula, ({ text, value }) => {
      expect(valueOf(text)).toBe(value)
      expect(katex.renderToString(expressionTex(parseExpression(text).tree))).toContain('katex')
    }),
    { seed: 2, numRuns: 300 },
  )
})
