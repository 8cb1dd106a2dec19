import { mean, standardDeviation } from 'simple-statistics'
import { describe, expect, test } from 'vitest'
import { invert } from '../../src/shared/numeric/small-matrices'
import { difference } from '../../src/shared/numeric/vectors'
import { accepts, stepFactor } from '../../src/shared/optimizers/algorithms/annealing'
import { pointOnChord } from '../../src/shared/optimizers/algorithms/hit-and-run'
import { optimize } from '../../src/shared/optimizers/driver'
import { QuadraticModel } from '../../src/shared/optimizers/parts/quadratic-model'
import { trustStep } from '../../src/shared/optimizers/parts/trust-step'
import { box, expectClose, expectFrequencies, point, rosenbrock, samples, watch } from './support'

const trace = (problem, spec, start: number[]) => watch(problem, spec, { preliminary: [start] }).tried

test('1+1 takes normal steps from a point that only a better one replaces', () => {
  const tried = trace(
    box(1, () => 1),
    { name: 'one-plus-one', stepRule: 'constant', step: 0.05, budget: 10_000 },
    [2],
  ).flat()
  expectClose([mean(tried), standardDeviation(tried)], [2, 1], 1)
})

test('the gradient walks a fixed distance for dimension + 1 evaluations, and then starts again', () => {
  const tried = trace(
    box(2, (x) => 3 * x[0] + 4 * x[1]),
    { name: 'gradient', step: 0.05, steps: 2, budget: 8 },
    [0, 0],
  )
  expectClose(tried.slice(0, 7), [
    [0, 0],
    [0.1, 0],
    [0, 0.1],
    [-0.6, -0.8],
    [-0.5, -0.8],
    [-0.6, -0.7],
    [-1.2, -1.6],
  ])
  expect(Math.hypot(tried[7][0] + 1.2, tried[7][1] + 1.6)).toBeGreaterThan(1)
})

test('random sampling is uniform, and its batch size changes nothing', () => {
  const run = (N) =>
    watch(
      box(1, (x) => x[0]),
      { name: 'random', N, budget: 20_000 },
    ).tried.flat()
  const tried = run(20)
  expect(run(7)).toEqual(tried)
  expectFrequencies(() => Math.floor((tried.pop()! + 10) / 5), [0.25, 0.25, 0.25, 0.25])
})

test("annealing accepts by Metropolis's rule, and scales its step by Corana's", () => {
  expectFrequencies((random) => Number(accepts(-3, -3 + 2 * Math.log(5), 2, random)), [0.8, 0.2])
  expectFrequencies((random) => Number(accepts(1, Infinity, 1e300, random)), [1, 0])
  expectClose([0, 0.2, 0.5, 0.8, 1].map(stepFactor), [1 / 3, 0.5, 1, 2, 3])
})

test('hit-and-run draws uniformly on the chord', () => {
  // The line through (0.2, 0.6) along (2, −2) runs from (0, 0.8) to (0.8, 0).
  const draw = (random) => pointOnChord(point(0.2, 0.6), point(2, -2), random)
  expectClose(
    samples(5, draw).map(([x, y]) => x + y),
    Array(5).fill(0.8),
  )
  expectFrequencies((random) => Math.floor(draw(random)[0] / 0.2), [0.25, 0.25, 0.25, 0.25])
})

describe('Nelder–Mead', () => {
  const simplex = (costs: number[]) =>
    trace(
      box(2, () => costs.shift()!),
      { name: 'nelder-mead', step: 0.1, budget: costs.length },
      [0, 0],
    )

  // The simplex is (0, 0), (2, 0) and, the worst, (0, 2).
  test.each([
    ['reflects', [1.5], [[2, -2]]],
    [
      'expands',
      [0, 0],
      [
        [2, -2],
        [3, -4],
      ],
    ],
    [
      'contracts outside',
      [2.5, 0],
      [
        [2, -2],
        [1.5, -1],
      ],
    ],
    [
      'contracts inside, and failing that shrinks',
      [4, 4, 0, 0],
      [
        [2, -2],
        [0.5, 1],
        [1, 0],
        [0, 1],
      ],
    ],
  ])('%s', (_move, costs, points) => {
    expectClose(simplex([1, 2, 3, ...costs]), [[0, 0], [2, 0], [0, 2], ...points])
  })
})

test('Hooke–Jeeves explores, repeats its move, and halves its step when nothing is better', () => {
  const bowl = box(2, ([x, y]) => (x - 3) ** 2 + (y + 3) ** 2)
  const spec = { name: 'hooke-jeeves', step: 0.05 }
  expectClose(trace(bowl, { ...spec, budget: 9 }, [0, 0]), [
    [0, 0],
    [1, 0],
    [1, 1],
    [1, -1],
    [2, -2],
    [3, -2],
    [3, -1],
    [3, -3],
    [5, -5],
  ])
  expectClose(trace(bowl, { ...spec, budget: 6 }, [3, -3]).slice(1), [
    [4, -3],
    [2, -3],
    [3, -2],
    [3, -4],
    [3.5, -3],
  ])
})

test.each([
  ['nelder-mead', 400],
  ['trust-region', 400],
  ['hooke-jeeves', 3000],
])("%s follows Rosenbrock's valley within %i evaluations, and ends there without restarts", (name, budget) => {
  const result = optimize(box(2, rosenbrock, -2, 2), { name, restart: false, budget }, { preliminary: [[-1.2, 1]] })
  expectClose(result.best, [1, 1], 3)
  expect(result.stopReason).toBe('finished')
})

describe('the trust region', () => {
  test('inverts a matrix that needs pivoting, and refuses a singular one', () => {
    expectClose(invert([point(0, 2), point(4, 6)])!, [
      [-0.75, 0.25],
      [0.5, 0],
    ])
    expect(invert([point(1, 2), point(2, 4)])).toBeUndefined()
  })

  test('its model passes through its points, and learns the cross term', () => {
    const cost = ([x, y]: Float64Array) => 3 * x * x + 2 * x * y + y * y - x
    const points = [point(0.5, 0.5), point(0.7, 0.5), point(0.3, 0.5), point(0.5, 0.7), point(0.5, 0.3)]
    const model = new QuadraticModel({ points, costs: points.map(cost) })
    model.refit(0.2)
    expectClose(model.hessian, [
      [6, 0],
      [0, 2],
    ])
    for (const next of samples(80, (random) => point(random.uniform(), random.uniform()))) {
      const scores = model.poisedness(next).with(model.bestIndex, 0)
      model.replace(scores.indexOf(Math.max(...scores)), { point: next, cost: cost(next) })
      expectClose(
        points.map((x) => model.best.cost + model.change(difference(x, model.best.point))),
        points.map(cost),
        6,
      )
    }
    expectClose(
      model.hessian,
      [
        [6, 2],
        [2, 2],
      ],
      2,
    )
  })

  test("its step is Newton's inside the radius, and stops at the radius and at the box", () => {
    const [gradient, hessian] = [point(-0.3, -0.4), [point(2, 0), point(0, 4)]]
    expectClose(trustStep(gradient, hessian, point(0.5, 0.5), 1), [0.15, 0.1])
    expectClose(trustStep(gradient, hessian, point(0.5, 0.5), 0.05), [0.03, 0.04])
    expectClose(trustStep(gradient, hessian, point(0.95, 0.5), 1), [0.05, 0.1])
  })
})
