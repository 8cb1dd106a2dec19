import { mean, standardDeviation } from 'simple-statistics'
import { describe, expect, test } from 'vitest'
import { mutate, selector, swapTails } from '../../src/shared/optimizers/algorithms/ga'
import { crossOver, decode, encode, flipBits } from '../../src/shared/optimizers/algorithms/ga-binary'
import { breed } from '../../src/shared/optimizers/algorithms/ga-nbest'
import { migrate } from '../../src/shared/optimizers/algorithms/lbbo'
import { valueFitness } from '../../src/shared/optimizers/parts/ranking'
import { box, expectClose, expectFrequencies, point, samples, shiftedSphere, watch } from './support'

const sphere = box(4, shiftedSphere)
const bests = (spec) => watch(sphere, { budget: 1500, ...spec }).generations.map(({ costs }) => Math.min(...costs))
const everWorsens = (spec) => bests(spec).some((cost, g, all) => cost > all[g - 1])

describe('ga', () => {
  test('fitness is 1/(1 + cost), or 1 + |cost| below zero', () => {
    expect([-17, 0, 0.25, 3, Infinity].map(valueFitness)).toEqual([18, 1, 0.8, 0.25, 0])
  })

  test.each([
    ['roulette', [1, -2, Infinity, 0], [1 / 9, 6 / 9, 0, 2 / 9]],
    ['roulette', [Infinity, Infinity], [0.5, 0.5]],
    ['rank', [1, -2, Infinity, 0], [0.2, 0.4, 0.1, 0.3]],
    ['tournament', [1, -2, Infinity, 0], [3 / 16, 7 / 16, 1 / 16, 5 / 16]],
    ['steady-state', [1, -2, Infinity, 0], [1 / 3, 1 / 3, 0, 1 / 3]],
  ] as const)('%s selection among %j', (selection, costs, probabilities) => {
    expectFrequencies(
      (random) => selector(costs, { selection, tournamentSize: 2, replacementRate: 0.25 }, random)(),
      [...probabilities],
    )
  })

  test('crossover swaps the tails', () => {
    const pair = [point(1, 2, 3), point(4, 5, 6)]
    swapTails(pair[0], pair[1], 1)
    expectClose(pair, [
      [1, 5, 6],
      [4, 2, 3],
    ])
  })

  test('a mutation has its rate and range, and a mean size of range · (1 − 2^−p) / (2p ln 2)', () => {
    const settings = { mutationRate: 0.3, mutationRange: 0.2, mutationPrecision: 4 }
    expectFrequencies((random) => Math.sign(mutate(point(0), settings, random)[0]) + 1, [0.15, 0.7, 0.15])
    const sizes = samples(50_000, (random) => Math.abs(mutate(point(0), settings, random)[0])).filter(Boolean)
    expect(Math.max(...sizes)).toBeLessThan(0.2)
    expect(mean(sizes) / ((0.2 * (15 / 16)) / (8 * Math.LN2))).toBeCloseTo(1, 1)
  })

  test('the elite replaces the worst offspring', () => {
    const { generations, tried } = watch(sphere, { name: 'ga', N: 10, elitismRate: 0.3, budget: 20 })
    const sorted = (points) => points.map(shiftedSphere).toSorted((a, b) => a - b)
    expectClose(generations[1].costs, [...sorted(tried.slice(10)).slice(0, 7), ...sorted(tried.slice(0, 10)).slice(0, 3)])
  })

  test('a steady state replaces only its share', () => {
    const { generations } = watch(sphere, { name: 'ga', N: 10, selection: 'steady-state', replacementRate: 0.2, budget: 14 })
    expect(generations.map(({ evaluations }) => evaluations)).toEqual([10, 12, 14])
    expect(generations[1].costs.slice(2)).toEqual(generations[0].costs.toSorted((a, b) => a - b).slice(0, 8))
  })
})

describe('ga-binary', () => {
  test('11, 6 and 9 in four bits', () => {
    const levels = point(11 / 15, 6 / 15, 9 / 15)
    expect([...encode(levels, { bits: 4, coding: 'binary' })]).toEqual([0b1011, 0b0110, 0b1001])
    expect([...encode(levels, { bits: 4, coding: 'gray' })]).toEqual([0b1110, 0b0101, 0b1101])
  })

  test.each([1, 5, 9, 30])('Gray code of %i bits goes there and back, and neighbours differ by one bit', (bits) => {
    const coding = { bits, coding: 'gray' } as const
    const top = 2 ** bits - 1
    for (const level of [0, top - 1, ...samples(200, (random) => random.integer(top))]) {
      const genes = encode(point(level / top, (level + 1) / top), coding)
      expect([...decode(genes, coding)]).toEqual([level / top, (level + 1) / top])
      expect((genes[0] ^ genes[1]).toString(2)).toMatch(/^10*$/)
    }
  })

  test.each([
    [[5], '000001111111'],
    [[9, 2], '001111111000'],
    [[1, 4, 6, 11], '011100111110'],
  ])('cuts at %j', (cuts, expected) => {
    const [zeros, ones] = [Uint32Array.of(0, 0, 0), Uint32Array.of(15, 15, 15)]
    crossOver(zeros, ones, cuts, 4)
    expect([...zeros].map((gene) => gene.toString(2).padStart(4, '0')).join('')).toBe(expected)
    expect([...ones].map((gene, i) => gene ^ zeros[i])).toEqual([15, 15, 15])
  })

  test('bits flip independently', () => {
    expectFrequencies((random) => flipBits(Uint32Array.of(0b10), 2, 0.1, random)[0], [0.09, 0.01, 0.81, 0.09])
  })

  test('only points of the grid are tried', () => {
    const { tried } = watch(box(2, shiftedSphere, 0, 7), { name: 'ga-binary', bits: 3, budget: 300 })
    expect(new Set(tried.flat().map((x) => Number(x.toFixed(9))))).toEqual(new Set([0, 1, 2, 3, 4, 5, 6, 7]))
  })
})

test.each([
  [{ name: 'ga', mutationRate: 1, mutationPrecision: 0 }, { elitismRate: 0 }],
  [{ name: 'ga-binary', mutationRate: 0.1 }, { elites: 0 }],
  [{ name: 'ga-nbest' }, { elite: false }],
  [{ name: 'lbbo', mutationRate: 0.3 }, { elites: 0 }],
])('the best of %j gets worse only with %j', (spec, without) => {
  expect([everWorsens(spec), everWorsens({ ...spec, ...without })]).toEqual([false, true])
})

describe('ga-nbest', () => {
  test('a child takes one coordinate from a second parent', () => {
    const parents = [point(0, 0, 0), point(1, 1, 1)]
    expectFrequencies((random) => breed(parents, 0, random).reduce((a, b) => a + b), [0.25, 0.25, 0.25, 0.25])
  })

  test('only the n best breed', () => {
    const { generations } = watch(
      box(1, (x) => x[0]),
      { name: 'ga-nbest', N: 60, n: 3, stepRule: 'constant', step: 1e-14, budget: 120 },
    )
    const distinct = ({ costs }) => [...new Set<number>(costs.map((cost) => Number(cost.toFixed(8))))].toSorted((a, b) => a - b)
    expect(distinct(generations[1])).toEqual(distinct(generations[0]).slice(0, 3))
  })

  test('the step follows the reverse sigmoid', () => {
    const { history } = watch(sphere, { name: 'ga-nbest', preset: 'short-run', budget: 1000 }).result
    // 0.1 / (1 + exp((g − 25) / 10))
    expectClose(
      [1, 25, 50].map((g) => history[g - 1].step!),
      [0.0916827, 0.05, 0.0075858],
      6,
    )
  })

  test('half the offspring take the small step, and half the big one', () => {
    const spec = { name: 'ga-nbest', N: 4000, n: 1, stepRule: 'small-big', smallStep: 0.001, bigStep: 0.05, budget: 8000 }
    const offspring = watch(
      box(1, (x) => Math.abs(x[0])),
      spec,
    )
      .tried.flat()
      .slice(4000)
    expectClose([standardDeviation(offspring.slice(0, 2000)) / 0.02, standardDeviation(offspring.slice(2000))], [1, 1], 1)
  })

  test('the elite is evaluated again, so the population follows an optimum that moves away', () => {
    const moving = box(1, (x, elapsed) => Math.abs(x[0] - (16 * elapsed - 8)) + elapsed)
    const { generations, tried } = watch(moving, { name: 'ga-nbest', preset: 'tracking', budget: 4000 })
    const { points, costs } = generations.at(-1)!
    expect(points[costs.indexOf(Math.min(...costs))][0]).toBeCloseTo(8, 0)
    expect(tried.slice(0, 20)).toContainEqual(tried[20])
  })
})

test('memetic offspring take gradient steps as long as the mutation step, and all are counted', () => {
  const spec = { name: 'memetic', N: 2, n: 1, elite: false, stepRule: 'constant', step: 0.01, gradientSteps: 3, generations: 2 }
  const { tried, generations } = watch(
    box(2, (x) => 3 * x[0] + 4 * x[1]),
    spec,
    {
      preliminary: [
        [0, 0],
        [5, 5],
      ],
    },
  )
  expect(generations.map(({ evaluations }) => evaluations)).toEqual([2, 2 + 2 + 2 * 3 * (2 + 1)])
  expectClose(
    generations[1].points,
    tried.slice(2, 4).map(([x, y]) => [x - 3 * 0.2 * 0.6, y - 3 * 0.2 * 0.8]),
  )
})

describe('lbbo', () => {
  test('migration moves the whole vector by the emigration rate of the donor', () => {
    const migrant = point(0.2, 0.8)
    migrate(migrant, point(0.6, 0), 0.75)
    expectClose(migrant, [0.5, 0.2])
  })

  test('the worse a member ranks, the likelier it is to migrate', () => {
    const { tried } = watch(
      box(1, (x) => x[0]),
      { name: 'lbbo', N: 4000, mutationRate: 0, budget: 8000 },
    )
    const before = tried
      .flat()
      .slice(0, 4000)
      .toSorted((a, b) => a - b)
    const moved = before.map((x, rank) => Number(x !== tried[4000 + rank][0]))
    expectClose([mean(moved.slice(0, 2000)), mean(moved.slice(2000))], [0.25, 0.75], 1)
  })
})

test('with replacement if better, each place goes to the best of its parent and its two children', () => {
  const { generations, tried } = watch(sphere, {
    name: 'ga',
    N: 6,
    replacement: 'if-better',
    elitismRate: 0,
    budget: 6 + 20 * 12,
  })
  const costOf = (k) => shiftedSphere(Float64Array.from(tried[k]))
  expect(generations).toHaveLength(21)
  for (const [g, { costs, evaluations }] of generations.slice(0, -1).entries())
    expect(generations[g + 1].costs).toEqual(
      costs.map((cost, n) => Math.min(cost, costOf(evaluations + n), costOf(evaluations + 6 + n))),
    )
})
