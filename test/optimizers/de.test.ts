import { mean, standardDeviation } from 'simple-statistics'
import { describe, expect, test } from 'vitest'
import { binomialCrossover, exponentialCrossover, mutate } from '../../src/shared/optimizers/algorithms/de'
import { SuccessHistory, towardsLeader } from '../../src/shared/optimizers/algorithms/l-shade'
import { optimize } from '../../src/shared/optimizers/driver'
import { drawDistinct } from '../../src/shared/optimizers/parts/sampling'
import { box, expectClose, expectFrequencies, point, samples, scripted, shiftedSphere, watch } from './support'

const MUTATIONS = ['rand/1', 'best/1', 'rand-to-best/1', 'best/2', 'rand/2']

test.each([
  ['rand/1', 3, 1 + 0.5 * (2 - 4)],
  ['best/1', 2, 100 + 0.5 * (1 - 2)],
  ['rand-to-best/1', 2, 60 + 0.25 * (100 - 60) + 0.5 * (1 - 2)],
  ['best/2', 4, 100 + 0.5 * (1 + 4 - 2 - 8)],
  ['rand/2', 5, 1 + 0.5 * (2 + 8 - 4 - 16)],
] as const)('the %s mutant', (mutation, donors, expected) => {
  const mutant = point(0, 0)
  const points = [1, 2, 4, 8, 16].map((x) => point(x, -x))
  mutate(mutant, mutation, point(60, -60), point(100, -100), points, Int32Array.of(0, 1, 2, 3, 4).slice(0, donors), 0.5, 0.25)
  expectClose(mutant, [expected, -expected])
})

test('donors differ from each other and from the parent, and are equally likely', () => {
  const draws = samples(200, (random) => drawDistinct(random, 4, 1, new Int32Array(3)).toSorted().join())
  expect(new Set(draws)).toEqual(new Set(['0,2,3']))
  expectFrequencies((random) => drawDistinct(random, 5, 1, new Int32Array(3))[2], [0.25, 0, 0.25, 0.25, 0.25])
})

describe('crossover', () => {
  const cross = (crossOver, C, random) => {
    const trial = point(1, 1, 1, 1)
    crossOver(trial, point(0, 0, 0, 0), C, random)
    return Array.from(trial)
  }
  const taken = (crossOver, C) => (random) => cross(crossOver, C, random).reduce((a, b) => a + b)

  test('binomial takes a coordinate if its draw is at most C, or it is the forced one', () => {
    expect(cross(binomialCrossover, 0.7, scripted(0.6, 0.7, 0.71, 0.99, 0.9))).toEqual([1, 0, 1, 0])
    expectFrequencies(taken(binomialCrossover, 0.5), [0, 1 / 8, 3 / 8, 3 / 8, 1 / 8])
  })

  test('exponential takes one run, which wraps round and has a geometric length', () => {
    expect(cross(exponentialCrossover, 0.7, scripted(0.8, 0.1, 0.9))).toEqual([1, 0, 0, 1])
    expectFrequencies(taken(exponentialCrossover, 0.6), [0, 0.4, 0.24, 0.144, 0.216])
  })
})

describe('without a strategy', () => {
  test('each trial is a projected rand/1 mutant of the generation before, and replaces only a worse parent', () => {
    const cost = (x) => Math.floor(shiftedSphere(x) / 10)
    const { tried, generations, result } = watch(box(2, cost), { name: 'de', N: 4, F: 0.8, C: 1, G: 12 })
    expect([result.evaluations, generations.length]).toEqual([48, 12])
    for (let g = 1; g < 12; g++) {
      const { points } = generations[g - 1]
      tried.slice(4 * g, 4 * g + 4).forEach((trial, n) => {
        const others = points.filter((_, k) => k !== n)
        const misses = ['012', '021', '102', '120', '201', '210'].map(([a, b, c]) =>
          Math.hypot(...trial.map((x, i) => x - Math.max(-10, Math.min(10, others[a][i] + 0.8 * (others[b][i] - others[c][i]))))),
        )
        expect(Math.min(...misses)).toBeLessThan(1e-12)
        expectClose(generations[g].points[n], cost(trial) < cost(points[n]) ? trial : points[n])
      })
    }
    expect(tried.flat().some((x) => Math.abs(x) === 10)).toBe(true)
  })

  test('it is rand/1/bin', () => {
    const run = (spec) => watch(box(5, shiftedSphere), { name: 'de', budget: 200, ...spec }).tried
    expect(run({})).toEqual(run({ strategy: 'rand/1/bin' }))
    expect(run({})).not.toEqual(run({ strategy: 'rand/1/exp' }))
  })

  test.each([
    ['uniform', 0, 20 / Math.sqrt(12)],
    ['normal', 3, 1],
  ])('a preliminary solution joins a %s population', (preliminaryFill, centre, deviation) => {
    const spec = { name: 'de', N: 5000, G: 1, preliminaryFill, preliminarySpread: 0.05 }
    const [first, ...rest] = watch(box(1, shiftedSphere), spec, { preliminary: [[3]] }).tried.flat()
    expect(first).toBeCloseTo(3, 12)
    expect(Math.abs(mean(rest) - centre)).toBeLessThan(0.06 * deviation)
    expect(standardDeviation(rest) / deviation).toBeCloseTo(1, 1)
  })
})

test.each([
  [undefined, 4],
  ['best/2/exp', 5],
  ['rand/2/bin', 6],
])('strategy %s needs %i members', (strategy, N) => {
  const run = (size) => optimize(box(2, shiftedSphere), { name: 'de', strategy, N: size, budget: 50 })
  expect(() => run(N - 1)).toThrow(`optimizer.N: must be at least ${N}`)
  expect(run(N).evaluations).toBe(50)
})

test('all ten strategies converge, each in its own way', () => {
  const costs = MUTATIONS.flatMap((mutation) =>
    ['bin', 'exp'].map(
      (kind) => optimize(box(4, shiftedSphere), { name: 'de', strategy: `${mutation}/${kind}`, budget: 3000 }).cost,
    ),
  )
  expect(new Set(costs).size).toBe(10)
  expect(Math.max(...costs)).toBeLessThan(0.1)
})

describe('L-SHADE', () => {
  test('the mutant lands halfway to a bound that it would cross', () => {
    const mutant = point(0, 0, 0)
    towardsLeader(mutant, point(0.5, 0.2, 0.8), point(0.7, 0, 1), point(0.4, 0, 1), point(0.2, 0.6, 0.2), 0.5)
    expectClose(mutant, [0.7, 0.1, 0.9])
  })

  test('the memory takes weighted Lehmer means in turn, and keeps the terminal C', () => {
    const history = new SuccessHistory(2)
    history.learn([
      { F: 0.2, C: 0.5, gain: 3 },
      { F: 0.8, C: 1, gain: 1 },
    ])
    history.learn([])
    expectClose([history.means[0].F, history.means[0].C, history.means[1].F], [0.76 / 1.4, 1.75 / 2.5, 0.5])
    for (const C of [0, 0.3, 0.9]) history.learn([{ F: 0.4, C, gain: Infinity }])
    expectClose(
      history.means.map(({ C }) => C),
      [0.3, 0],
    )
  })

  test('F is Cauchy about its mean, redrawn below 0 and cut at 1', () => {
    const history = new SuccessHistory(1)
    const tail = 0.5 - Math.atan(5) / Math.PI
    const classOf = (F) => (F === 1 ? 0 : Math.abs(F - 0.5) < 0.1 ? 1 : 2)
    expectFrequencies((random) => classOf(history.draw(random).F), [tail / (1 - tail), 0.5 / (1 - tail)])
  })

  test('the population shrinks in line with the evaluations', () => {
    const { generations } = watch(box(3, shiftedSphere), { name: 'l-shade', N: 54, budget: 1000 })
    const later = generations.slice(1)
    expect(later.map(({ points }) => points.length)).toEqual(
      later.map(({ evaluations }) => Math.round(54 - 50 * (evaluations / 1000))),
    )
  })
})
