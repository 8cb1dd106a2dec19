import { describe, expect, test, vi } from 'vitest'
import { parseInput } from '../../src/shared/schema'
import { optimize } from '../../src/shared/optimizers/driver'
import { completeOptimizerSpec, optimizerSpecSchema } from '../../src/shared/optimizers/spec'
import { box, shiftedSphere, watch } from './support'

const sphere = box(4, shiftedSphere)

/** With one evaluation a generation, the best cost after generation g is `costOf(g)`. */
function descending(costOf: (generation: number) => number, rules: object) {
  let calls = 0
  return optimize(
    box(1, () => costOf(++calls)),
    { name: 'random', N: 1, budget: 1000, ...rules },
  )
}

describe('stopping rules', () => {
  test('generations count the first, and imply the budget', () => {
    expect(optimize(sphere, { name: 'pso', N: 10, generations: 7, budget: 500 })).toMatchObject({
      generations: 7,
      evaluations: 70,
      stopReason: 'generations',
    })
    expect(optimize(sphere, { name: 'pso', N: 50, generations: 500 })).toMatchObject({ generations: 500, evaluations: 25_000 })
  })

  test('a target ends the run at the evaluation that reaches it, without a polish', () => {
    const result = descending((g) => 100 - g, { target: 58, polish: 'nelder-mead' })
    expect(result).toMatchObject({ evaluations: 42, cost: 58, stopReason: 'target' })
  })

  test('absolute stagnation: 1/(g − 5) − 1/g first falls to 0.01 at g = 25', () => {
    expect(descending((g) => 1 / g, { minImprovement: 0.0101, patience: 5 })).toMatchObject({
      generations: 25,
      stopReason: 'stagnation',
    })
  })

  test('relative stagnation works on negative costs: 5/(g − 5) falls to 0.1 at g = 55', () => {
    expect(descending((g) => -g, { minRelativeImprovement: 0.1, patience: 5 })).toMatchObject({
      generations: 55,
      stopReason: 'stagnation',
    })
  })

  test('a run that has found no finite cost is not stagnating', () => {
    expect(descending((g) => (g < 30 ? Number.NaN : 1), { minImprovement: 0, patience: 5 }).generations).toBe(35)
  })

  test('a time limit', () => {
    let now = 0
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now)
    const result = descending(() => (now += 100), { maxSeconds: 2.5 })
    clock.mockRestore()
    expect(result).toMatchObject({ evaluations: 25, stopReason: 'time' })
  })

  test('cancelling is polled while CMA-ES computes in many dimensions', () => {
    let polls = 0
    expect(optimize(box(200, shiftedSphere), { name: 'cma-es' }, { cancelled: () => ++polls > 5 })).toMatchObject({
      evaluations: 1,
      stopReason: 'cancelled',
    })
  })
})

describe.each(['one-plus-one', 'nelder-mead'])('a %s polish', (polish) => {
  test('follows the search, within the budget, and refines its result', () => {
    const plain = watch(sphere, { name: 'random', budget: 1000 })
    const polished = watch(sphere, { name: 'random', budget: 2000, polish, polishShare: 0.5 })
    expect(polished.tried.slice(0, 1000)).toEqual(plain.tried)
    expect(polished.tried.length).toBe(polished.result.evaluations)
    expect(polished.tried.length).toBeLessThanOrEqual(2000)
    expect(polished.result.cost).toBeLessThan(1e-8 * plain.result.cost)
    expect(polished.generations.length).toBeGreaterThan(plain.generations.length + 100)
  })

  test('takes nothing from the generations asked for, and can be cancelled', () => {
    const spec = { name: 'de', N: 10, G: 9, polish }
    const { result, generations } = watch(sphere, spec)
    expect([generations[8].evaluations, generations[8].points.length, result.evaluations]).toEqual([90, 10, 100])
    let polls = 0
    expect(optimize(sphere, spec, { cancelled: () => ++polls >= 95 })).toMatchObject({ stopReason: 'cancelled', evaluations: 95 })
  })
})

test('the cost is told the share of the budget used', () => {
  const shares: number[] = []
  optimize(
    box(1, (_, elapsed) => shares.push(elapsed)),
    { name: 'random', budget: 4 },
  )
  expect(shares).toEqual([0, 0.25, 0.5, 0.75])
})

test('a history row describes its population', () => {
  const preliminary = [
    [3, 4],
    [0, 0],
    [-3, -4],
    [0, 0],
    [0, 0],
  ]
  const costs = [5, 1, 9, 2, 3]
  const { history } = optimize(
    box(2, () => costs.shift()!),
    { name: 'random', N: 5, budget: 5 },
    { preliminary },
  )
  const row = { generation: 1, bestIndex: 2, best: 1, lowerQuartile: 2, median: 3, mean: 4, upperQuartile: 5, worst: 9 }
  expect(history).toMatchObject([{ ...row, diversity: expect.closeTo(2, 10), diversityMax: expect.closeTo(5, 10) }])
})

test('a long history is thinned', () => {
  expect(optimize(sphere, { name: 'hit-and-run', budget: 100_000 }).history.length).toBeLessThan(600)
})

test('a preset fills in settings, and those given beside it win', () => {
  const spec = parseInput(optimizerSpecSchema(), { name: 'mvmo', preset: 'cec2015-30d', archiveSize: 9 })
  expect(completeOptimizerSpec(spec, 30)).toMatchObject({
    N: 1,
    archiveSize: 9,
    localProbability: 0.35,
    localCalls: 5,
    localFrom: 0.21,
  })
})

test.each([
  [{ name: 'mvmo', preset: 'cec' }, 4, /^preset: must be one of cec2015-10d/],
  [{ name: 'pso', F: 1 }, 4, /^F: unknown key/],
  [{ name: 'pso', damping: 'constriction', c1: 1 }, 4, /^optimizer\.c2: c1 \+ c2 must be above 4/],
  [{ name: 'ga-nbest', N: 8, n: 9 }, 4, /^optimizer\.n: must be at most the population, 8/],
  [{ name: 'trust-region' }, 151, /at most 150 dimensions, not 151/],
  [{ name: 'de', N: 100_000 }, 1000, /^optimizer\.N: must be at most 20000 in 1000 dimensions/],
])('%j in %i dimensions is refused', (spec, dimension, message) => {
  expect(() => optimize(box(dimension, shiftedSphere), parseInput(optimizerSpecSchema(), spec))).toThrow(message)
})
