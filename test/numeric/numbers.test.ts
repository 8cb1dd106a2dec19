import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { decode, encode } from '../../src/shared/codec'
import { formatFigure } from '../../src/shared/control/figure-text'
import { formatNumber, parseTypedNumber } from '../../src/shared/format'
import { sinPiSquared } from '../../src/shared/numeric/half-turns'
import { Random } from '../../src/shared/numeric/random'
import { rootsOf } from '../../src/shared/numeric/roots'
import { roundToDigits } from '../../src/shared/numeric/rounding'
import { multiply, power } from '../support/figures'

test.each([
  ['0,02', 0.02],
  ['2e-2', 0.02],
  ['  0.02\u00a0', 0.02],
  ['2 E -2', 0.02],
  [',5', 0.5],
  ['− 1,5', -1.5],
  ['20 000', 20_000],
  ['1,459', 1.459],
])('a field reads %j', (text, value) => {
  expect(parseTypedNumber(text)).toBe(value)
})

test.each(['', 'abc', '1.2.3', '1,000.5', '0x10', 'Infinity', '1e999', '1 5', '20,000'])('a field refuses %j', (text) => {
  expect(parseTypedNumber(text)).toHaveProperty('error')
})

test('figures print with four digits and a unit', () => {
  expect([
    formatFigure('settlingTime', 0.137463),
    formatFigure('uMax', 10, 'V'),
    formatFigure('phaseMarginDeg', 44.2658),
  ]).toEqual(['137.5 ms', '10.00 V', '44.27°'])
  expect([9999.7, 123_456, 2e7, 1.5e-5, Infinity, NaN].map((value) => formatNumber(value))).toEqual([
    '10000',
    '123456',
    '2.000e7',
    '1.500e-5',
    '∞',
    '–',
  ])
})

test('a rounded number is the one that its printed digits name', async () => {
  const property = fc.property(
    fc.noBias(fc.double({ min: 1e-18, max: 1e18, noNaN: true })),
    fc.integer({ min: 1, max: 15 }),
    (value, digits) => {
      const rounded = roundToDigits(value, digits)
      expect(Number(rounded.toPrecision(digits))).toBe(rounded)
      expect(Math.abs(rounded / value - 1)).toBeLessThanOrEqual(5.1 * 10 ** -digits + 1e-15)
    },
  )
  await fc.assert(property, { seed: 1, numRuns: 5000 })
})

test("the fast sine matches the library's", () => {
  for (let x = -3; x <= 3; x += 0.001) expect(sinPiSquared(x)).toBeCloseTo(Math.sin(Math.PI * x) ** 2, 14)
})

test('the codec keeps what JSON drops', () => {
  const value = { margin: Infinity, low: [-Infinity, NaN], name: '{"$number":"1"}' }
  expect(decode(encode(value))).toEqual(value)
})

test('roots of unity, where the iteration starts on a plateau', () => {
  const roots = rootsOf([1, ...Array(16).fill(0), -1])
  const turns = roots.map(({ re, im }) => Math.round((17 * Math.atan2(im, re)) / (2 * Math.PI)))
  expect(new Set(turns).size).toBe(17)
  for (const { re, im } of roots) expect(Math.hypot(re, im)).toBeCloseTo(1, 12)
})

test('crowded roots multiply back to their polynomial', () => {
  const random = new Random(1)
  for (let trial = 0; trial < 300; trial++) {
    const times = Array.from({ length: 8 + random.integer(25) }, () => 1 + 2 ** -(trial % 6) * random.uniform())
    const roots = rootsOf(multiply(...times.map((time) => [1, time])))
    const sizeAtJ = (list) => list.reduce((size, { re, im }) => size * Math.hypot(re, 1 - im), 1)
    expect(sizeAtJ(roots) / sizeAtJ(times.map((time) => ({ re: -time, im: 0 })))).toBeCloseTo(1, 7)
  }
})

test('repeated roots come back together, and close ones stay apart', () => {
  const roots = rootsOf(multiply(power([1, 0.1], 5), [1, 7], [1, 7.0001])).toSorted((a, b) => a.re - b.re)
  const expected = [-7.0001, -7, ...Array(5).fill(-0.1)]
  expect(roots).toEqual(expected.map((re) => ({ re: expect.closeTo(re, 8), im: 0 })))
})
