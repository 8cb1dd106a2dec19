import * as fc from 'fast-check'
import katex from 'katex'
import { describe, expect, test } from 'vitest'
import { assess } from '../../src/shared/design/assess'
import { parseDesign } from '../../src/shared/design/design'
import { parseCoefficientList } from '../../src/shared/plants/coefficient-list'
import { faultOfExpression, resolvePlant } from '../../src/shared/plants/plant-spec'
import { PLANT_PRESETS } from '../../src/shared/plants/presets'
import { plantExpression, plantTex } from '../../src/shared/plants/typeset'

const valueAt = (falling: number[], s: number) => falling.reduce((total, coefficient) => total * s + coefficient, 0)
const gainAt = (text: string, s: number) => {
  const { num, den, delay } = resolvePlant(text)
  return (valueAt(num, s) / valueAt(den, s)) * Math.exp(-delay * s)
}

describe('an expression', () => {
  test.for<[string, number[], number[], number]>([
    ['2 exp(-0.5s)/((10s+1)(s+1)^2)', [2], [10, 21, 12, 1], 0.5],
    ['2*exp(-0.5*s)/((10*s+1)*(s+1)**2)', [2], [10, 21, 12, 1], 0.5],
    ['G(s) = 2·e^{−0,5s} / [(10s+1)(s+1)²];', [2], [10, 21, 12, 1], 0.5],
    ['P = 2*np.exp(-s/2)./((10*s+1).*(s+1).^2)', [2], [10, 21, 12, 1], 0.5],
    ['e^(-s)', [1], [1], 1],
    ['e**(-s*3)', [1], [1], 3],
    ['e^-2s/(s+1)', [1], [1, 1], 2],
    ['2se^(-s)/(s+1)', [2, 0], [1, 1], 1],
    ['exp(-s)exp(-2s)^2', [1], [1], 5],
    ['1/(s**2 − 1)', [1], [1, 0, -1], 0],
    ['-s^2/(s+1)^2', [-1, 0, 0], [1, 2, 1], 0],
    ['1e3/(2.5E-3s+1.)', [1000], [0.0025, 1], 0],
    ['(s+1)^-2', [1], [1, 2, 1], 0],
    ['s⁻¹', [1], [1, 0], 0],
    ['2^3^2', [512], [1], 0],
    ['1/2s', [0.5], [1, 0], 0],
    ['1/s(s+1)', [1], [1, 1, 0], 0],
    ['1/(s+1)(s+2)', [1], [1, 3, 2], 0],
    ['1/(s+1)*(s+2)', [1, 2], [1, 1], 0],
    ['2/(10s+1) exp(-3s)', [2], [10, 1], 3],
    ['1/2 exp(-s)/(s+1)', [0.5], [1, 1], 1],
    ['exp(-s)/(s+1) + exp(-s)/(s+2)', [2, 3], [1, 3, 2], 1],
  ])('reads %s', ([text, num, den, delay]) => {
    expect(resolvePlant(parseDesign({ plant: text }).plant)).toEqual({ num, den, delay })
  })

  test.for<[string, number, (s: number) => number]>([
    ['1/s + 1/(s(s+1))', 2, (s) => 1 / s + 1 / (s * (s + 1))],
    ['1/(s-1) + 1/(s^2-1)', 2, (s) => 1 / (s - 1) + 1 / (s * s - 1)],
    ['1/(0.3s-0.1) + 2/(3s-1)^2', 2, (s) => 1 / (0.3 * s - 0.1) + 2 / (3 * s - 1) ** 2],
    ['1/(s^2-0.1s-0.06) + 1/(s^2+0.4s-0.21)', 3, (s) => 1 / ((s - 0.3) * (s + 0.2)) + 1 / ((s - 0.3) * (s + 0.7))],
    ['1/s - 1/(s(s+1))', 1, (s) => 1 / (s + 1)],
    ['(2/(s-1))/(1 + 2/(s-1))', 1, (s) => 2 / (s + 1)],
    ['1/(s-1) + 1/(s-1.000001)', 2, (s) => 1 / (s - 1) + 1 / (s - 1.000001)],
    ['(s-1)/((s-1)(s+2)) + 1/(s+3)', 3, (s) => 1 / (s + 2) + 1 / (s + 3)],
  ])('gives %s the order %i', ([text, order, expected]) => {
    expect(resolvePlant(text).den).toHaveLength(order + 1)
    expect(gainAt(text, 1.7) / expected(1.7)).toBeCloseTo(1, 12)
  })

  test('keeps a typed cancellation, and explains why the loop is then unstable', () => {
    const { figures, notices } = assess(parseDesign({ plant: '(s-1)/((s-1)(s+2))' }), { K: 1 })
    expect(figures.maxPoleReal).toBeCloseTo(1, 9)
    expect(notices.map(({ message }) => message).join()).toContain('cancels its pole at s = 1')
  })

  test.for([
    ['1/(x+1)', 'x', /unknown name "x"/],
    ['1/(s2+1)', 's2', /s\^2/],
    ['K/(s+1)', 'K', /must be numbers/],
    ['1/(s+1) + s^2/(s+3)', '+ s^2/(s+3)', /improper/],
    ['exp(2s)/(s+1)', '(2s)', /positive/],
    ['1/exp(-s)', 'exp(-s)', /positive exponent/],
    ['exp(-s^2)', '(-s^2)', /number times s/],
    ['1 - exp(-s)', '- exp(-s)', /same dead time/],
    ['1/(s+1)^41', '41', /at most 40/],
    ['1/((s+1)^30 (s+2)^11)', '(s+2)^11', /at most 40/],
    ['1/s^0.5', '0.5', /whole number/],
    ['2^s', 's', /must be a number/],
    ['1/(s+1', '(', /never closed/],
    ['1/(s+1))', ')', /closes nothing/],
    ['1/(s+1]', ']', /must be \)/],
    ['1/(s+1)2', '2', /operator is missing/],
    ['1/(s-s)', '(s-s)', /divides by zero/],
    ['1/(s+1) (s+2)/(s+3)', '(s+1) (s+2)', /unclear/],
    ['1/(1/2 s+1)', '2 s', /unclear/],
    ['e^-2*s', '2', /in brackets/],
    ['1,500/(s+1)', '1,500', /1\.500 or 1500/],
    ['1e999/s', '1e999', /too large/],
    ['1/(1e-9s+1)^30', '30', /too large or too small/],
    ['0/s', '0/s', /is zero/],
    ['1/(s+1)$', '$', /no meaning/],
    [`${'('.repeat(33)}1${')'.repeat(33)}`, '(', /32 deep/],
    ['1+'.repeat(1001), '1', /2000 characters/],
  ] as const)('points at the fault in %s', ([text, place, message]) => {
    const fault = faultOfExpression(text)
    expect(fault?.message).toMatch(message)
    expect(text.slice(fault?.start, fault?.end)).toBe(place)
  })

  test('names the place in a design file, and the nearest preset for a misspelt one', () => {
    expect(() => parseDesign({ plant: '1/(x+1)' })).toThrow(/^plant: .*at character 4, "x\+1\)"/)
    expect(() => parseDesign({ plant: 'DC moter' })).toThrow('the nearest known one is "dc-motor"')
    expect(() => parseDesign({ plant: 'constructor' })).toThrow('nearest known')
  })

  test('is typeset as it was understood', () => {
    expect(plantTex('2/(10s+1)(s+1)^2 e^-0.5s')).toBe('\\dfrac{2\\,e^{-0.5s}}{(10s+1)(s+1)^{2}}')
    expect(plantTex('-1/2s')).toBe('-\\dfrac{0.5}{s}')
    expect(plantTex({ num: [1, -2], den: [1e-6, 0, 1], delay: 0 })).toBe('\\dfrac{s-2}{1{\\times}10^{-6}\\,s^{2}+1}')
  })

  test.for(Object.keys(PLANT_PRESETS))('can stand for the preset %s', (name) => {
    const { num, den, delay } = resolvePlant(name)
    expect(gainAt(plantExpression(name), 0.3) / ((valueAt(num, 0.3) / valueAt(den, 0.3)) * Math.exp(-0.3 * delay))).toBeCloseTo(
      1,
      12,
    )
  })

  test('has the value that JavaScript gives the same arithmetic', async () => {
    const S = 0.7368
    const number = fc.integer({ min: 1, max: 99 }).map((tenths) => tenths / 10)
    const { node } = fc.letrec<{ node: [string, number] }>((tie) => ({
      node: fc.oneof(
        { maxDepth: 3 },
        fc.tuple(number, number).map(([a, b]): [string, number] => [`(${a}s+${b})`, a * S + b]),
        number.map((a): [string, number] => [`(${a}/s)`, a / S]),
        fc
          .tuple(tie('node'), fc.constantFrom('+', '*', '', '/'), tie('node'))
          .map(([[a, x], sign, [b, y]]): [string, number] => [
            `(${a}${sign}${b})`,
            sign === '+' ? x + y : sign === '/' ? x / y : x * y,
          ]),
      ),
    }))
    await fc.assert(
      fc.property(node, ([text, value]) => {
        expect(gainAt(`${text}/(s+1)^8`, S) / (value / (S + 1) ** 8)).toBeCloseTo(1, 9)
      }),
      { seed: 1, numRuns: 500 },
    )
  })

  test('of any pieces is a proper plant that can be typeset, or has a fault within it', async () => {
    const piece = fc.constantFrom(
      ...'s s ( ( ) ) + - * / / ^ ** e exp(-s) exp( 0 1 2 40 0.5 1e150 1e-150 1e308 , ² (s+1) x ='.split(' '),
      ' ',
    )
    const text = fc.oneof(
      fc.string({ unit: piece, maxLength: 7 }),
      fc.string({ unit: piece, maxLength: 300, size: 'large' }),
      fc.string({ unit: 'binary' }),
    )
    const isSound = (input: string) => {
      const fault = faultOfExpression(input)
      if (fault) return fault.start >= 0 && fault.start <= input.length
      const { num, den, delay } = resolvePlant(input)
      katex.renderToString(plantTex(input))
      return [...num, ...den].every(Number.isFinite) && num[0] !== 0 && den[0] !== 0 && num.length <= den.length && delay >= 0
    }
    await fc.assert(
      fc.property(text, (input) => {
        expect(isSound(input)).toBe(true)
      }),
      { seed: 2, numRuns: 6000 },
    )
  })
})

describe('a coefficient list', () => {
  test.for<[string, number[]]>([
    ['1 3 3 1', [1, 3, 3, 1]],
    ['[1, 3, 3, 1]', [1, 3, 3, 1]],
    ['den = [1 3 3 1];', [1, 3, 3, 1]],
    ['[1; 3; 3; 1]', [1, 3, 3, 1]],
    ['1,3,3,1', [1, 3, 3, 1]],
    ['[1,5]', [1, 5]],
    ['0.5,2', [0.5, 2]],
    ['np.array([1., 2.])', [1, 2]],
    ['array([ 1.e-03, -2.e+00,])', [0.001, -2]],
    ['(1, −2)', [1, -2]],
    ['1 100 200', [1, 100, 200]],
    ['0,5; 1', [0.5, 1]],
    ['0,5\t1,25', [0.5, 1.25]],
    ['[[1, 2]]', [1, 2]],
  ])('reads %j', ([text, expected]) => {
    expect(parseCoefficientList(text)).toEqual(expected)
  })

  test.for([
    ['1,5', '1.5 or 1 5'],
    ['0,5 1', '0.5 1 or 0 5 1'],
    ['[0,5 1]', '0.5 1 or 0 5 1'],
    ['1,,2', 'item 2 is empty'],
    ['1 - 2', 'item 2 ("-") is not a number'],
    ['[1 2; 3 4]', 'one row'],
    ['1.0e+03 * 1 2', 'item 2'],
    ['[]', 'is required'],
  ])('refuses %s', ([text, message]) => {
    expect(parseCoefficientList(text)).toEqual({ error: expect.stringContaining(message) })
  })

  test('of any text gives finite numbers or a message', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'0 1 25 , . ; - e [ ] ( = x'.split(' '), ' ', '\t'), maxLength: 12 })
    const isSound = (input: string) => {
      const list = parseCoefficientList(input)
      return Array.isArray(list) ? list.length > 0 && list.every(Number.isFinite) : list.error !== ''
    }
    await fc.assert(
      fc.property(text, (input) => {
        expect(isSound(input)).toBe(true)
      }),
      { seed: 3, numRuns: 3000 },
    )
  })
})
