import * as fc from 'fast-check'
import katex from 'katex'
import { describe, expect, test } from 'vitest'
import { parseDesign } from '../../src/shared/design/design'
import { withListsAsArithmetic } from '../../src/shared/plants/expression/notation'
import { faultOfExpression, resolvePlant } from '../../src/shared/plants/plant-spec'
import { plantWarnings } from '../../src/shared/plants/plant-warnings'
import { plantTex } from '../../src/shared/plants/typeset'

const tex = String.raw
const read = (plant) => resolvePlant(parseDesign({ plant }).plant)

/** Compares after scaling both to a leading 1 in the denominator. */
function expectPlant(plant, num, den, delay = 0) {
  const got = read(plant)
  const near = (list, lead) => list.map((value) => Number((value / lead).toPrecision(11)) + 0)
  expect([near(got.num, got.den[0]), near(got.den, got.den[0]), got.delay]).toEqual([near(num, den[0]), near(den, den[0]), delay])
}

test.each([
  "tf([2],[10 1],'InputDelay',3)",
  ">> G = tf(2, [10, 1], 'ioDelay', 1, 'OutputDelay', 2, 'Name', 'oven');  % rig 2",
  'tf([0 2],[10 1],InputDelay=3)',
  "tf(2,[10 1],0,'InputDelay',3)",
  'tf(2,[10,1])*exp(-3*s)',
  "s = tf('s');\nG = 2*exp(-3*s)/(10*s+1)",
  'K = 2; tau = 10; L = 3;\nG = K*exp(-L*s)/(tau*s + 1);',
  'num = [2];\nden = [10 ...\n 1];\nG = tf(num, den);\nG.InputDelay = 3;',
  "zpk([], -0.1, 0.2, 'InputDelay', 3)",
  "ss(-0.1, 0.2, 1, 0, 'InputDelay', 3)",
  '[2]/[10,1] exp(-3s)',
  ">> G = tf(2,[10 1],'InputDelay',3)\n\nG =\n \n                 2\n  exp(-3*s) * --------\n              10 s + 1\n \nContinuous-time transfer function.\nModel Properties\n>> ",
  'G = 2 exp(-3*s) * -------- 10 s + 1',
  '  2\r\n------- exp(-3s)\r\n10s + 1',
  tex`\frac{2e^{-3s}}{10s+1}`,
  tex`$$G_{p}\left(s\right) = \dfrac{2}{10\,s + 1}\,\mathrm{e}^{-3\,s}$$`,
  tex`\[ \frac{Y(s)}{U(s)} = \frac{0{,}2 \cdot \exp\left(-3s\right)}{s + \frac1{10}} \]`,
  tex`\begin{equation} G(s) = {2 e^{-\frac{6}{2}s} \over 1 + 1\times10^{1} s} \end{equation}`,
  '(2 E^(-3 s))/(1 + 10 s)',
  '2/(E^(3*s)*(1 + 10*s))',
  'G[s_] := Sqrt[4] Exp[-3 s]/(1.` + 1.*^1 s)',
  'TransferFunctionModel[{{(2 SystemsModelDelay[3])/(1 + 10 s)}}, s]',
  'TransferFunctionModel[{{{2/E^(3*s)}}, 1 + 10*s}, s]',
])('%j is a lag with a dead time', (text) => expectPlant(text, [2], [10, 1], 3))

test.each<[string, number[], number[]]>([
  ['[2]/[10,1]', [2], [10, 1]],
  ['[1 -2]/[1 -3]', [1, -2], [1, -3]],
  ['2/[1, 0.5, 0]', [2], [1, 0.5, 0]],
  ['[1 - 3]/[(s+1)(s+2)]', [-2], [1, 3, 2]],
  ['[1,5]/[2,5s+1]', [1.5], [2.5, 1]],
  ['         2\n  ----------------\n  10 s^2 + 7 s + 1', [2], [10, 7, 1]],
  ['ans =\n \n  1\n  -\n  s\n \nContinuous-time transfer function.', [1], [1, 0]],
  [
    '  -3 (s-1)\n  ----------------------\n  s (s+2) (s^2 + 2s + 5)\n\nContinuous-time zero/pole/gain model.',
    [-3, 3],
    [1, 4, 9, 10, 0],
  ],
  [
    "<TransferFunction>: sys[0]\nInputs (1): ['u[0]']\nOutputs (1): ['y[0]']\n\n\n  s - 2\n---------\n1e-05 s + 1\n",
    [1, -2],
    [1e-5, 1],
  ],
  [
    "Transfer function 'G' from input 'u1' to output ...\n\n         2    \n y1:  --------\n      10 s + 1\n\nContinuous-time model.",
    [2],
    [10, 1],
  ],
  ['1/(s+1)\n-\n1/(s+2)', [1], [1, 3, 2]],
  ['import control as ct\nG = ct.tf([1, -2], [1, 3, 2], dt=0)  # plant', [1, -2], [1, 3, 2]],
  ['TransferFunction(array([2.]), array([10.,  1.]))', [2], [10, 1]],
  ['control.TransferFunction(num=[[[2]]], den=[[[10, 1,]]])', [2], [10, 1]],
  ['signal.lti([1], np.polymul([1, 1], [1, 2]))', [1], [1, 3, 2]],
  ['tf(-2*[1 -1], conv([1 1], [1 2]))', [-2, 2], [1, 3, 2]],
  ['w = 2; z = 0.25; tf(w^2, [1 2*z*w w^2])', [4], [1, 1, 4]],
  ['zpk(1, [0 -1+2i -1-2i], -3)', [-3, 3], [1, 2, 5, 0]],
  ['ct.zpk([], [-1 + 2j, -1 - 2j], gain=5)', [5], [1, 2, 5]],
  ['ss([0 1; -2 -3], [0; 1], [1 0], 0)', [1], [1, 3, 2]],
  ['A = [0 1\n -2 -3]; B = [0; 1]; C = [1 0]; D = 1;\nsys = ss(A,B,C,D)', [1, 3, 3], [1, 3, 2]],
  ['ct.ss([[0, 1], [-2, -3]], [[0], [1]], [[1, 0]], [[0]])', [1], [1, 3, 2]],
  ['StateSpaceModel[{{{0, 1}, {-2, -3}}, {{0}, {1}}, {{1, 0}}, {{0}}}]', [1], [1, 3, 2]],
  [tex`\frac12\frac{s}{s^{2}+\sqrt{2}s+1}`, [0.5, 0], [1, Math.SQRT2, 1]],
  ['1/(s^2 + np.sqrt(2)*s + 2πs)', [1], [1, Math.SQRT2 + 2 * Math.PI, 0]],
])('%j is read', (text, num, den) => expectPlant(text, num, den))

test.each([
  ['tf([1],[1 -0.5],0.1)', '0.1', /sample time.*continuous/],
  ['ct.tf([1],[1, -0.5], dt=1)', 'dt=1', /continuous/],
  ['  1\n-------\nz - 0.5\n\nSample time: 0.1 seconds', 'Sample time', /continuous/],
  ["tf(1,[1 1],'TimeUnit','minutes')", "'TimeUnit','minutes'", /in seconds/],
  ["tf(1,[1 1],'Delay',2)", "'Delay',2", /not known/],
  ["tf(1,[1 1],'InputDelay',-2)", "'InputDelay',-2", /negative/],
  ['tf(1,[1 1; 1 2])', '[1 1; 1 2]', /one input and one output/],
  ['tf(1,[0 0])', '[0 0]', /divides by zero/],
  ['tf(1,[1 1]*[1 2])', '[1 1]*[1 2]', /conv/],
  ['tf([1 2])', 'tf([1 2])', /takes num, den/],
  ['zpk([],[-1+2i],1)', '[-1+2i]', /conjugate/],
  ['ss([0 1; -2 -3], [0 1; 1 0], [1 0], 0)', '[0 1; 1 0]', /one input/],
  ['TransferFunctionModel[{{1/s}, {2/s}}, s]', '{{1/s}, {2/s}}', /one input and one output/],
  ['G = tf(2,[10 1]); C = tf([1 1],[1 0])', ' tf(2,[10 1])', /G is not used/],
  ['[1 -2 -3]/[1 -3]', '[1 -2 -3]/[1 -3]', /improper/],
  ['1/[0,5 1]', '[0,5 1]', /0\.5 1 or 0 5 1/],
  ['exp(-sqrt(s))', '(s)', /square root/],
  [tex`\frac{K}{10s+1}`, 'K', /must be numbers/],
  [tex`\frac{2}{\tau s+1}`, tex`\tau`, /must be numbers/],
  [tex`\frac{2}`, tex`\frac`, /two parts/],
  ['\frac{2}{s}', 'rac', /backslash twice/],
  ['1\n---\ns+1\n2\n----\ns+2', '----', /one fraction bar/],
  ['2e-0.5s/(10s+1)', '.5', /lost its superscript/],
])('%j is refused at its fault', (text, place, message) => {
  const fault = faultOfExpression(text)
  expect(fault?.message).toMatch(message)
  expect(text.slice(fault?.start, fault?.end)).toBe(place)
})

test('a lost superscript keeps its reading, with a warning that names the other', () => {
  expectPlant('2e-3s/(10s+1)', [0.002, 0], [10, 1])
  expect(plantWarnings('2e-3s/(10s+1)')).toEqual([expect.stringMatching(/0\.002 s.*2 exp\(-3s\)/)])
  expect(plantWarnings('[1,5]/(s+1)')).toEqual([expect.stringMatching(/number 1\.5.*\[1 5\]/)])
  for (const plain of ['1/(2e-3s+1)', '(2e-3s+1)/(s+1)', '1/(2e-3s)', 'exp(-2e-3s)/s', '2e-3s^2/(s+1)^2', '[2]/[10,1]', 'heater'])
    expect(plantWarnings(plain), plain).toEqual([])
})

test('a stored plant whose brackets were arithmetic still resolves', () => {
  expect(resolvePlant('[1 -2 -3]/[1 -3]')).toEqual({ num: [2], den: [1], delay: 0 })
  expectPlant(withListsAsArithmetic('[2]/[10,1]/[s+1]'), [2 / 10.1], [1, 1])
})

const coefficient = fc.integer({ min: -999, max: 999 }).map((hundredths) => hundredths / 100)
const nonZero = coefficient.filter((value) => value !== 0)
const polynomial = (maxLength) => fc.tuple(nonZero, fc.array(coefficient, { maxLength })).map(([lead, rest]) => [lead, ...rest])

test('any plant reads back from each program’s spelling', async () => {
  const terms = (list, power, times = ' ') =>
    list
      .map((c, i) => `${c}${times}${power(list.length - 1 - i)}`)
      .join(' + ')
      .replaceAll('+ -', '- ')
  const plain = (list, times?) => terms(list, (n) => `s^${n}`, times)
  const spellings = [
    (n, d, l) => `tf([${n.join(' ')}],[${d.join(' ')}],'InputDelay',${l})`,
    (n, d, l) => `ct.tf([${n.join()}], np.array([${d.join(', ')}]))*np.exp(-${l}*s)`,
    (n, d, l) => `[0 ${n.join(' ')}]/[0 ${d.join(' ')}]*exp(-${l}s)`,
    (n, d, l) => `G =\n\n   ${plain(n)}\n  exp(-${l}*s) * ------\n   ${plain(d)}\n`,
    (n, d, l) => tex`\frac{${terms(n, (k) => `s^{${k}}`)}}{${terms(d, (k) => `s^{${k}}`, tex`\,`)}} e^{-${l}s}`,
    (n, d, l) => `(${plain(n, '*')})/(E^(${l}*s)*(${plain(d, '*')}))`,
  ]
  await fc.assert(
    fc.property(polynomial(3), polynomial(5), fc.integer({ min: 1, max: 50 }), (a, b, delay) => {
      const [num, den] = a.length <= b.length ? [a, b] : [b, a]
      for (const spell of spellings) expectPlant(spell(num, den, delay), num, den, delay)
    }),
    { seed: 4, numRuns: 40 },
  )
})

test('any pasted pieces are a proper plant that can be typeset, or have a fault within them', async () => {
  const piece = fc.constantFrom(
    ...tex`tf( zpk( ss( conv( poly( StateSpaceModel[ TransferFunctionModel[ [ [ ] ] [] ) ) { } , , ; = a a= G.InputDelay= 's' 'InputDelay' 1 2 0 -1 i s * / ^ e E^ \frac \over \left( $ --- sqrt( [1,2] % 1e150`.split(
      ' ',
    ),
    ' ',
    '\n',
  )
  const valid = fc.constantFrom(
    "a=[1 2];G=tf(a,[1 3 2],'InputDelay',1)",
    'zpk([],[-1+i -1-i],2)',
    'ss([0 1;-2 -3],[0;1],[1 0],0)',
    tex`\frac{e^{-s}}{1 \over s}`,
    'TransferFunctionModel[{{{1}},s},s]',
    '1\n---\ns+1',
  )
  const damaged = fc
    .tuple(valid, fc.nat(40), fc.nat(4), piece)
    .map(([text, at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut))
  await fc.assert(
    fc.property(fc.oneof(damaged, fc.string({ unit: piece, maxLength: 10 })), (text) => {
      const fault = faultOfExpression(text)
      if (fault) return fault.start >= 0 && fault.start <= text.length && !fault.message.includes('undefined')
      const { num, den, delay } = resolvePlant(text)
      expect(katex.renderToString(plantTex(text)) + plantWarnings(text).join()).not.toContain('NaN')
      return [...num, ...den].every(Number.isFinite) && num[0] !== 0 && den[0] !== 0 && num.length <= den.length && delay >= 0
    }),
    { seed: 5, numRuns: 2500 },
  )
})

describe('state space', () => {
  test('is read with its dead time, in any shape of vector', () => {
    expectPlant({ A: [[-0.1]], B: [[0.2]], C: [[1]], D: [[0]] }, [2], [10, 1])
    expectPlant(
      {
        A: [
          [0, 1],
          [-2, -3],
        ],
        B: [0, 1],
        C: [1, 0],
        D: 2,
        delay: 0.5,
      },
      [2, 6, 5],
      [1, 3, 2],
      0.5,
    )
  })

  test('keeps an integrator, a hidden unstable mode and the relative degree', () => {
    const exchanging = [
      [-0.3, 0.1, 0.2],
      [0.1, -0.1, 0],
      [0.2, 0, -0.2],
    ]
    expectPlant({ A: exchanging, B: [0, 1, 0], C: [0, 0, 1] }, [0.02], [1, 0.6, 0.06, 0])
    expectPlant(
      {
        A: [
          [1, 0],
          [0, -2],
        ],
        B: [0, 1],
        C: [1, 1],
      },
      [1, -1],
      [1, 1, -2],
    )
  })

  test('of any plant, in turned coordinates, gives that plant', async () => {
    const system = fc.tuple(
      polynomial(2),
      fc.array(coefficient, { minLength: 3, maxLength: 6 }),
      fc.array(nonZero, { minLength: 6, maxLength: 6 }),
    )
    await fc.assert(
      fc.property(system, ([num, tail, normal]) => {
        const n = tail.length
        const v = normal.slice(0, n)
        const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0)
        const mirror = (x) => x.map((value, i) => value - (2 * dot(v, x) * v[i]) / dot(v, v))
        const transposed = (rows) => rows.map((_, j) => rows.map((row) => row[j]))
        const companion = tail.map((_, i) => tail.map((c, j) => (i === 0 ? -c : Number(j === i - 1))))
        const A = transposed(transposed(companion.map(mirror)).map(mirror))
        const got = read({
          A,
          B: mirror(tail.map((_, i) => Number(i === 0))),
          C: mirror([...Array(n - num.length).fill(0), ...num]),
        })
        const near = (list) => list.map((value) => expect.closeTo(value, 7))
        expect(got).toEqual({ num: near(num), den: near([1, ...tail]), delay: 0 })
      }),
      { seed: 6, numRuns: 200 },
    )
  })

  test.each([
    [{ A: [[1, 2]], B: [1], C: [1] }, /plant\.A: must be square/],
    [
      {
        A: [
          [1, 0],
          [0, 1],
        ],
        B: [
          [1, 0],
          [0, 1],
        ],
        C: [1, 0],
      },
      /plant\.B: .*one input/,
    ],
    [{ A: [[1]], B: [1] }, /plant\.C: is required/],
    [{ A: [[1]], B: [1], C: [0] }, /is zero/],
    [{ A: [['1']], B: [1], C: [1] }, /plant\.A\.0\.0: must be a finite number/],
    [{ A: [[1]], B: [1], C: [1], Ts: 0.1 }, /unknown key "Ts"/],
    [{ A: Array(41).fill(Array(41).fill(1)), B: [1], C: [1] }, /at most 40/],
  ])('refusal %#', (plant, message) => expect(() => read(plant)).toThrow(message))
})
