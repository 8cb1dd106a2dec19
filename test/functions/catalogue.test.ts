import katex from 'katex'
import { describe, expect, test } from 'vitest'
import { defaultDimension, FUNCTIONS } from '../../src/shared/functions/catalogue'
import { Rotation } from '../../src/shared/functions/rotation'
import { Random } from '../../src/shared/numeric/random'
import { build, valueAt } from './support'

// From mpmath, with 40 digits.
test.each([
  ['sphere', 9.8825],
  ['nondiff', 2.6400974937819],
  ['nondiff2', 1.761257596512],
  ['nondiff2asym', 1.806882596512],
  ['rastrigin', 54.67340505045],
  ['rosenbrock', 347.55],
  ['ackley', 7.9763462106378],
  ['griewank', 0.94865137918338],
  ['schwefel', 1255.9822595253],
  ['weierstrass', 6.741313234858],
  ['bent-cigar', 8892500.09],
  ['discus', 90008.8925],
  ['elliptic', 6005390.09],
  ['many-minima', 4.5259773629439],
])('%s at (0.3, -1.7, 2.45)', (name, expected) => {
  expect(valueAt({ name }, [0.3, -1.7, 2.45]) / expected).toBeCloseTo(1, 10)
})

test('one-minimum at (3, 4)', () => {
  expect(valueAt({ name: 'one-minimum' }, [3, 4])).toBeCloseTo((6561 + 65_536) / 1e8 - 1 / 10.1, 14)
})

describe.each(FUNCTIONS)('$name', (definition) => {
  const dimension = 'min' in definition.dimensions ? 3 : defaultDimension(definition)

  test('its formula can be typeset', () => {
    expect(katex.renderToString(definition.formula)).toContain('katex')
  })

  test.each([{}, { shift: true, rotate: true, instance: 7 }, { motion: 'jump' }])(
    'its minima are where it says, with %o',
    (variation) => {
      const target = build({ name: definition.name, dimension, ...variation })
      const random = new Random(1)
      const at = (x) => target.cost(Float64Array.from(x), 0.55)
      const minima = target.minimaAt(0.55)
      expect(minima[0].value).toBe(target.info.optimum)
      for (const { x, value } of minima) {
        expect(at(x)).toBeCloseTo(value, 6)
        for (let n = 0; n < 20; n++) expect(at(x.map((t) => t + 1e-6 * random.normal()))).toBeGreaterThan(value - 1e-10)
      }
      const anywhere = () => target.lower.map((low, i) => low + random.uniform() * (target.upper[i] - low))
      expect(Math.min(...Array.from({ length: 300 }, () => at(anywhere())))).toBeGreaterThan(minima[0].value)
    },
  )
})

test('no point of a fine grid lies below the computed minimum of many-minima', () => {
  const target = build({ name: 'many-minima', dimension: 1 })
  let lowest = Infinity
  for (let t = -10; t <= 10; t += 1e-4) lowest = Math.min(lowest, target.cost(Float64Array.of(t), 0))
  expect(lowest - target.info.optimum).toBeGreaterThanOrEqual(0)
  expect(lowest - target.info.optimum).toBeLessThan(1e-6)
})

test('a rotation is orthogonal, and favours no axis', () => {
  const size = 6
  const random = new Random(3)
  const m = new Rotation(size, random).entries()
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const dot = Array.from({ length: size }, (_, k) => m[i * size + k] * m[j * size + k]).reduce((a, b) => a + b)
      expect(dot).toBeCloseTo(i === j ? 1 : 0, 13)
    }
  }
  const lastCorner = Array.from({ length: 2000 }, () => new Rotation(size, random).entries().at(-1))
  expect(lastCorner.reduce((sum, entry) => sum + entry ** 2, 0) / 2000).toBeCloseTo(1 / size, 1)
})

test('a shift and a rotation depend on their seed alone, and do change the function', () => {
  const x = [1, 2, 3]
  const values = [{}, { shift: true }, { shift: true, instance: 2 }, { rotate: true }].map((variation) =>
    valueAt({ name: 'elliptic', ...variation }, x),
  )
  expect(new Set(values).size).toBe(4)
  expect(valueAt({ name: 'elliptic', shift: true, instance: 2 }, x)).toBe(values[2])
})

test('a drifting minimum moves on a straight line, and a jumping one once in each tenth of the run', () => {
  const place = (name, t) => build({ name }).minimaAt(t)[0].x
  const [start, middle, end] = [0, 0.5, 1].map((t) => place('moving-drift', t))
  expect(start).not.toEqual(end)
  middle.forEach((value, i) => expect(value).toBeCloseTo((start[i] + end[i]) / 2, 12))
  const places = Array.from({ length: 100 }, (_, n) => place('moving-jump', (n + 0.5) / 100).join())
  expect(new Set(places).size).toBe(10)
  expect(new Set(places.slice(30, 40)).size).toBe(1)
})

test.each([
  [{ name: 'spere' }, 'unknown function "spere"; the nearest known one is "sphere"'],
  [{ name: 'sphere', dimension: 1001 }, 'dimension: must be at most 1000'],
  [{ name: 'cec2015-f3', dimension: 8 }, 'cec2015-f3 has 10 or 30 dimensions, not 8'],
  [{ name: 'rosenbrock', dimension: 1 }, 'rosenbrock has 2 or more dimensions, not 1'],
  [{ name: 'sphere', maximise: true }, 'unknown key "maximise"'],
  [{ name: 'expression', expression: 'x3', dimension: 2 }, 'it uses x3, but the dimension is 2'],
  [{ name: 'expression', expression: 'x1+x3', lower: [0, 1] }, 'one bound for all the variables, or 3; not 2'],
  [{ name: 'expression', expression: 'x1+x2', lower: [0, 10] }, 'above the lower bound, which is 10 for x2'],
  [{ name: 'design', design: { plant: 'maglev', ranges: {} } }, 'give a range for at least one parameter'],
])('%j is refused', (spec, message) => {
  expect(() => build(spec)).toThrow(message)
})
