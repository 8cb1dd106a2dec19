import { readFileSync } from 'node:fs'
import { median } from 'simple-statistics'
import { expect, test } from 'vitest'
import { DEVELOPED_ON, HELD_OUT, instanceOf } from '../../bench/shaped-functions'
import { parseDesign } from '../../src/shared/design/design'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import { Random } from '../../src/shared/numeric/random'
import { optimize } from '../../src/shared/optimizers/driver'
import { QuadraticFit } from '../../src/shared/optimizers/parts/quadratic-fit'
import { findsRipples } from '../../src/shared/optimizers/parts/ripples'
import { Surrogate } from '../../src/shared/optimizers/parts/surrogate'
import { fittest } from '../../src/shared/optimizers/population'
import optima from '../reference/optima.json'
import { example } from '../support/cli'
import { box, expectClose, point, rosenbrock, rotatedEllipsoid, samples, shiftedSphere, watch } from './support'

const LEVITATION = JSON.parse(readFileSync(example('levitation'), 'utf8'))

/** Each seed's run at the default budget, ended once the objective is reached. */
function runsTo(objective: number, design: object, seeds: number) {
  return Array.from({ length: seeds }, (_, n) => {
    const optimizer = { seed: n + 1, target: -1 / objective }
    return tune(tunableDesign(parseDesign({ ...design, optimizer }))).result
  })
}
const misses = (runs) => runs.filter(({ stopReason, feasible }) => stopReason !== 'target' || !feasible)

test('levitation comes within 1 % of 57.94 ms on 100 seeds, in a median of under 673 evaluations', () => {
  const runs = runsTo(0.05794 * 1.01, { ...LEVITATION, gainTolerance: 0, digits: null }, 100)
  expect(misses(runs)).toEqual([])
  expect(median(runs.map(({ evaluations }) => evaluations))).toBeLessThan(673)
})

test('with setpoint weights it finds the distant basin at 10.21 ms', () => {
  expect(misses(runsTo(0.01021 * 1.02, { ...LEVITATION, ranges: { ...LEVITATION.ranges, b: [0, 1], c: [0, 1] } }, 6))).toEqual([])
})

test.each(optima)('$design.name comes within 1 % of the best known', ({ design, bestKnown }) => {
  expect(misses(runsTo(bestKnown.loadIae * 1.01, design, 10))).toEqual([])
})

const rastrigin = (x) => x.reduce((sum, value) => sum + (value - 3.3) ** 2 + 10 - 10 * Math.cos(2 * Math.PI * (value - 3.3)), 0)

test.each([
  ['a rotated ellipsoid', rotatedEllipsoid, 10, 1000, 1e-6],
  ['a sphere', shiftedSphere, 100, 5000, 1e-10],
  ["Rosenbrock's valley", rosenbrock, 5, 3000, 1e-8],
  ['a cusp', (x) => shiftedSphere(x) ** 0.25, 8, 8000, 0.01],
  ["Rastrigin's ripples", rastrigin, 5, 10_000, 1e-6],
])('it solves %s', (_name, cost, dimension, budget, bound) => {
  expect(median([1, 2, 3].map((seed) => optimize(box(dimension, cost), { name: 'auto', seed, budget }).cost))).toBeLessThan(bound)
})

test.each([
  ['quadratic, condition 1e6', 5, 500, 9],
  ['quadratic, condition 1e14', 5, 500, 9],
  ['quadratic cigar, 1e10', 5, 500, 9],
  ['sharp ridge', 5, 5000, 8],
  ['different powers', 5, 5000, 8],
  ['skewed ellipsoid', 5, 5000, 8],
  ['different powers', 10, 10_000, 8],
])('a shifted, rotated %s in %i-D is solved to 1e-8 in %i evaluations on %i of 10 runs', (name, dimension, budget, least) => {
  const runs = Array.from({ length: 10 }, (_, n) =>
    optimize(instanceOf({ ...DEVELOPED_ON, ...HELD_OUT }[name], dimension, 100 + n), {
      name: 'auto',
      seed: n,
      budget,
      target: 1e-8,
    }),
  )
  expect(runs.filter(({ cost }) => cost <= 1e-8).length).toBeGreaterThanOrEqual(least)
})

test.each([
  ['sharp ridge', 5000],
  ['quadratic, condition 1e14', 500],
])('a %s with its minimum on a bound is solved in %i evaluations on 9 of 10 runs', (name, budget) => {
  const runs = Array.from({ length: 10 }, (_, n) =>
    optimize(instanceOf(DEVELOPED_ON[name], 5, 100 + n, true), { name: 'auto', seed: n, budget, target: 1e-8 }),
  )
  expect(runs.filter(({ cost }) => cost <= 1e-8).length).toBeGreaterThanOrEqual(9)
})

test.each([3, 5, 7])('a run of 200 evaluations among ripples in %i-D ends on the floor of one', (dimension) => {
  // The floors lie within 0.05 of a whole number of periods from the centre.
  const isOnAFloor = (x) => x.every((value) => Math.abs(value - 3.3 - Math.round(value - 3.3)) < 0.1)
  const ends = Array.from(
    { length: 20 },
    (_, seed) => optimize(box(dimension, rastrigin), { name: 'auto', seed, budget: 200 }).best,
  )
  expect(ends.filter(isOnAFloor).length).toBeGreaterThanOrEqual(15)
})

test('the history holds true costs, also where a model ranked the generation', () => {
  const { generations } = watch(box(3, rosenbrock), { name: 'auto', budget: 300 })
  expect(generations.length).toBeGreaterThan(100)
  for (const { points, costs } of generations)
    expectClose(
      points.map((x) => rosenbrock(Float64Array.from(x))),
      costs,
      6,
    )
})

test('a quadratic fit finds the minimum of a quadratic, and none in a saddle', () => {
  const points = samples(12, (random) => point(random.uniform(), random.uniform()))
  const minimumOf = (cost) => {
    const model = new QuadraticFit(2, 12)
    expect(model.fit(fittest({ points, costs: points.map(cost) }, 12))).toBe(true)
    return model.minimum()
  }
  expectClose(
    minimumOf(([x, y]) => 7 + (x + y - 1) ** 2 + 1000 * (x - 2 * y + 1.1) ** 2)!,
    [0.3, 0.7],
    6,
  )
  expect(minimumOf(([x, y]) => x * y)).toBeUndefined()
})

test("the surrogate gives up on Rastrigin's ripples, but not on a sharp or lopsided valley", () => {
  const findsRipples = (cost, seed) => {
    const random = new Random(seed)
    const surrogate = new Surrogate(3, undefined, () => true)
    for (let generation = 0; generation < 12 && !surrogate.isDone(0); generation++) {
      const steps = surrogate.rank(Array.from({ length: 7 }, () => point(0, 0, 0).map(() => 3 + random.normal())))
      for (let step = steps.next(); !step.done;) step = steps.next(step.value.map(cost))
    }
    return surrogate.hasFoundRipples
  }
  const valleys = [
    ([x, y, z]) => Math.sqrt(Math.abs(x - y) + 30 * Math.abs(y - z)),
    ([x, y, z]) => Math.max(x - 3, 100 * (3 - x)) + (y - z) ** 4,
  ]
  for (const seed of [1, 2, 3, 4, 5])
    expect([rastrigin, ...valleys].map((cost) => findsRipples(cost, seed))).toEqual([true, false, false])
})

test.each([
  ['a hump between two dips', (x) => Math.cos(4 * Math.PI * x), true],
  ['a cusp', (x) => Math.sqrt(Math.abs(x - 0.3)), false],
  ['a staircase', (x) => Math.floor(3 * x), false],
])('points on a line tell whether %s has ripples', (_name, cost, expected) => {
  const steps = findsRipples({ point: point(0), cost: cost(0) }, { point: point(1), cost: cost(1) }, 7)
  const points = steps.next().value as Float64Array[]
  expect(steps.next(points.map(([x]) => cost(x))).value).toBe(expected)
})
