import * as fc from 'fast-check'
import jsep from 'jsep'
import { expect, test } from 'vitest'
import { toPid } from '../../src/shared/control/pid'
import { leastSeriesTi, toSeries } from '../../src/shared/control/pid-forms'
import { formSheets } from '../../src/shared/export/form-sheets'

const OPERATORS = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, '/': (a, b) => a / b }

/** Evaluates the right side of a formula as it is printed. */
function evaluate(formula: string, values) {
  const source = formula
    .split(' = ')[1]
    .replace('[', '(')
    .replace(']', ')')
    .replace(/(\w+)\^2/g, '$1 $1')
    .replace(/(?<=[\w)]) (?=[\w(])/g, '*')
  const walk = (node) => {
    if (node.type === 'Literal') return node.value
    if (node.type === 'Identifier') return values[node.name]
    return node.type === 'UnaryExpression' ? -walk(node.argument) : OPERATORS[node.operator](walk(node.left), walk(node.right))
  }
  return walk(jsep(source))
}

function outputOf({ formulas, values }, s, r, y) {
  const known = { ...Object.fromEntries(values.map(({ symbol, value }) => [symbol, value])), s, r, y }
  const factors = formulas.slice(1).map(({ text }) => [text[0], evaluate(text, known)])
  return evaluate(formulas[0].text, { ...known, ...Object.fromEntries(factors) })
}

function definition(
  { K, Ti = Infinity, Td = 0, Tf = 0, N = 10, b = 1, c = 1, notchFrequency: w = 0, notchDepth = 0.1 },
  s,
  r,
  y,
) {
  const notch = (s * s + notchDepth * w * s + w * w) / (s * s + w * s + w * w)
  return (notch * K * (b * r - y + (r - y) / (Ti * s) + ((Td * s) / (1 + (Td * s) / N)) * (c * r - y))) / (1 + Tf * s)
}

const decades = (low, high) => fc.integer({ min: 100 * low, max: 100 * high }).map((n) => 10 ** (n / 100))
const weight = fc.integer({ min: 0, max: 15 }).map((n) => n / 10)
const controllers = fc.record(
  {
    K: fc.tuple(decades(-3, 3), fc.constantFrom(1, -1)).map(([size, sign]) => size * sign),
    Ti: decades(-4, 4),
    Td: decades(-5, 2),
    Tf: decades(-5, 1),
    N: decades(0, 2),
    b: weight,
    c: weight,
    notchFrequency: decades(-2, 4),
  },
  { requiredKeys: ['K'] },
)

test('every printed formula, with its printed values, is the same controller', async () => {
  const spans = { measurement: 400, output: 10 }
  let series = 0
  await fc.assert(
    fc.property(controllers, decades(-4, 5), (controller, s) => {
      for (const sheet of formSheets(controller, spans).filter(({ values }) => values.length > 0)) {
        const banded = sheet.key.startsWith('band')
        const [toPercent, fromPercent] = banded ? [100 / spans.measurement, spans.output / 100] : [1, 1]
        const ownS = sheet.key === 'bandMinutes' ? 60 * s : s
        for (const [r, y] of [
          [1, 0],
          [0, 1],
        ]) {
          const expected = definition(controller, s, r, y)
          const actual = fromPercent * outputOf(sheet, ownS, r * toPercent, y * toPercent)
          expect(Math.abs(actual - expected), sheet.title).toBeLessThanOrEqual(1e-12 * Math.abs(expected))
        }
        if (sheet.key === 'series') series++
      }
    }),
    { seed: 1, numRuns: 600 },
  )
  expect(series).toBeGreaterThan(200)
})

test('a series controller, multiplied out, converts back to itself', () => {
  // 3 (1 + 1/(5 s)) (1 + 2 s)/(1 + 0.5 s) = 3.9 (1 + 1/(6.5 s) + Td s/(1 + 0.5 s)) with Td = 10/6.5 - 0.5
  const Td = 10 / 6.5 - 0.5
  const [Ks, Tis, Tds, Tdf] = [3, 5, 2, 0.5].map((value) => expect.closeTo(value, 12))
  expect(toSeries(toPid({ K: 3.9, Ti: 6.5, Td, N: Td / 0.5 }))).toMatchObject({ Ks, Tis, Tds, Tdf })
})

test('the series form is refused where the zeros are complex, the filter included', () => {
  // Ti = 4 Td would do for an ideal derivative: with N = 10 the zeros solve 4.4 s² + 4.1 s + 1 = 0.
  const sheet = formSheets({ K: 1, Ti: 4, Td: 1 })[2]
  expect(sheet).toMatchObject({ key: 'series', values: [], note: expect.stringMatching(/does not exist.*Ti ≥ 4.19762 s/) })
  const pid = toPid({ K: 1, Td: 1 })
  const double = toSeries({ ...pid, Ti: leastSeriesTi(pid) })
  expect(double.Tis).toBeCloseTo(double.Tds, 6)
})

test('a negative gain is a positive band with direct action', () => {
  const values = formSheets({ K: -4, Ti: 30 })[4].values.map(({ symbol, value }) => [symbol, value])
  expect(Object.fromEntries(values)).toEqual({ PB: 25, action: 'direct', Ti: 0.5, '1/Ti': 2, b: 1 })
})
