import { median, sum, variance } from 'simple-statistics'
import { expect, test } from 'vitest'
import { Random } from '../../src/shared/numeric/random'
import { crossParents, goodCount, mutatedCount } from '../../src/shared/optimizers/algorithms/mvmo'
import { optimize } from '../../src/shared/optimizers/driver'
import { mapping, Particle } from '../../src/shared/optimizers/parts/mvmo-particle'
import { box, expectClose, expectFrequencies, point, rotatedEllipsoid, scripted, shiftedSphere, watch } from './support'

function particleOf(...archived: [number[], number][]) {
  const [first, ...rest] = archived.map(([coordinates, cost]) => ({ point: point(...coordinates), cost }))
  const particle = new Particle(first, 3)
  for (const candidate of rest) particle.offer(candidate)
  return particle
}

test('the mapping fixes 0 and 1, is the identity without shape, and flattens at the mean', () => {
  expectClose(
    [mapping(0, 0.3, 5, 12), mapping(1, 0.3, 5, 12), mapping(0.37, 0.9, 0, 0), mapping(0.4, 0.3, 80, 80)],
    [0, 1, 0.37, 0.3],
  )
  // With s1 = ln 4 and s2 = ln 16: h(0) = 0.05, h(½) = 0.3 and h(1) = 0.95.
  expect(mapping(0.5, 0.2, Math.log(4), Math.log(16))).toBeCloseTo(0.3 + 0.1 * 0.5 - 0.05, 12)
})

test('the archive keeps the best, and its mean and variance count each distinct value once', () => {
  const particle = particleOf([[0.9, 0.5], 9], [[0.2, 0.5], 3], [[0.6, 0.5], 1], [[0.2, 0.5], 2], [[0.7, 0.1], 3])
  expect(particle.archive.costs).toEqual([1, 2, 3])
  expectClose(
    [particle.means, particle.shapes],
    [
      [0.4, 0.5],
      [-Math.log(0.04), 0],
    ],
  )
})

test('one coordinate comes in turn from the last to the first, and the others at random', () => {
  const particle = particleOf([[0, 0, 0, 0], 1])
  const random = new Random(1)
  const selections = Array.from({ length: 6 }, () => particle.selectCoordinates(3, random))
  expect(selections.map(([first]) => first)).toEqual([3, 2, 1, 0, 3, 2])
  expect(selections.map((selection) => new Set(selection).size)).toEqual(Array(6).fill(3))
})

test('the d-factor steps towards the shape, and the larger of the two acts on the nearer side', () => {
  const particle = particleOf([[0.2], 1], [[0.6], 2])
  const shape = -Math.log(0.04)
  const child = point(0)
  particle.mutate(child, 0, 0.4, 2, 0.1, scripted(0.9, 0.3))
  expectClose([particle.dFactors[0], child[0]], [1.2, mapping(0.3, 0.4, 2 * shape, 1.2)])
  particle.mutate(child, 0, 0.7, 0.1, 0.1, scripted(0.9, 0.3))
  expectClose([particle.dFactors[0], child[0]], [1, mapping(0.3, 0.7, 0.1 * shape, 1)])
})

test('the good share shrinks with α², and the number of mutated coordinates narrows', () => {
  const shares = { goodInitial: 0.7, goodFinal: 0.2 }
  expect([0, 0.4, 1].map((alpha) => goodCount({ N: 100, ...shares }, alpha))).toEqual([70, 62, 20])
  expect(goodCount({ N: 10, ...shares }, 1)).toBe(10)
  expectFrequencies((random) => mutatedCount({ mutatedInitial: 5, mutatedFinal: 1 }, 10, 0.5, random), [0, 0.25, 0.5, 0.25])
})

test('a bad particle starts from a good one plus β (best − last good), redrawn where it leaves the box', () => {
  // At α = 1, β = 2.5 (U − 0.25): first 1, then −0.5.
  expectClose(crossParents(point(0.5, 0.9), point(0.4, 0.8), point(0.2, 0.4), 1, scripted(0.65, 0.05)), [0.7, 0.7])
})

test('a single parent changes at most m coordinates of its best point', () => {
  const { tried, generations } = watch(box(10, shiftedSphere), { name: 'mvmo', preset: 'cec2015-no-local', budget: 500 })
  const changed = tried.slice(1).map((x, k) => x.filter((value, i) => value !== generations[k].points[0][i]).length)
  expect(new Set(changed)).toEqual(new Set([1, 2, 3, 4]))
})

test.each(['quasi-newton', 'hill-climbing'])('%s waits for its window', (localSearch) => {
  const run = (spec) =>
    watch(box(10, shiftedSphere), { name: 'mvmo', preset: 'cec2015-10d', budget: 500, localSearch, ...spec }).tried
  const [local, late] = [run({}), run({ localFrom: 0.9 })]
  expect(local.findIndex((x, k) => x.join() !== late[k].join())).toBe(106)
})

test('the quasi-Newton search solves a smooth ridge that mutation alone does not', () => {
  const run = (preset) =>
    median([1, 2, 3].map((seed) => optimize(box(10, rotatedEllipsoid), { name: 'mvmo', preset, seed, budget: 1500 }).cost))
  expect(run('cec2015-10d')).toBeLessThan(1e-6)
  expect(run('cec2015-no-local')).toBeGreaterThan(10)
})

test('with no finite cost to search from, it goes on mutating', () => {
  const spec = { name: 'mvmo', N: 1, localProbability: 1, budget: 100, generations: 1000 }
  expect(
    optimize(
      box(2, () => Number.NaN),
      spec,
    ),
  ).toMatchObject({ evaluations: 100, stopReason: 'budget' })
})

test("on request the history holds the best particle's mean, scaled shape and d-factor", () => {
  const spec = {
    name: 'mvmo',
    N: 1,
    archiveSize: 4,
    scalingInitial: 2,
    scalingFinal: 2,
    mutatedFinal: 2,
    mutatedInitial: 2,
    localSearch: 'none',
    budget: 90,
  }
  const { result, generations } = watch(box(2, shiftedSphere), spec, { withMapping: true })
  const shares = generations.at(-1).points.map(([, x2]) => (x2 + 10) / 20)
  const { mean, shape, dFactor } = result.history.at(-1).mapping[1]
  expectClose([mean, shape], [sum(shares) / 4, -2 * Math.log(variance(shares))], 6)
  expect(Math.abs(Math.log(dFactor / shape))).toBeLessThan(0.3)
  expect(watch(box(2, shiftedSphere), spec).result.history.at(-1)).not.toHaveProperty('mapping')
})
