import { expect } from 'vitest'
import { Random } from '../../src/shared/numeric/random'
import { optimize, type RunOptions } from '../../src/shared/optimizers/driver'

export const point = (...coordinates: number[]) => Float64Array.from(coordinates)

export function box(dimension: number, cost: (x: Float64Array, elapsed: number) => number, low = -10, high = 10) {
  return { lower: Array(dimension).fill(low), upper: Array(dimension).fill(high), cost }
}

/** Far from the centre of the box, towards which several methods lean. */
const SHIFT = [6.1, -4.3, 2.7, -7.2, 5.5, -1.9, 3.8, -6.6]
export const shiftedSphere = (x: Float64Array) => x.reduce((sum, value, i) => sum + (value - SHIFT[i % 8]) ** 2, 0)

/** Axes from 1 to 1000 times as steep, turned by a chain of plane rotations. */
export function rotatedEllipsoid(x: Float64Array) {
  const y = x.map((value, i) => value - SHIFT[i % 8])
  for (let pass = 0; pass < 2; pass++)
    for (let i = 1; i < y.length; i++) [y[i - 1], y[i]] = [0.8 * y[i - 1] + 0.6 * y[i], 0.8 * y[i] - 0.6 * y[i - 1]]
  return y.reduce((sum, value, i) => sum + 1e6 ** (i / (y.length - 1)) * value * value, 0)
}

export const rosenbrock = (x: Float64Array) =>
  x.reduce((sum, value, i) => (i === 0 ? 0 : sum + 100 * (value - x[i - 1] ** 2) ** 2 + (1 - x[i - 1]) ** 2), 0)

/** A run, with every point that it tried and every generation that it reported. */
export function watch(problem: ReturnType<typeof box>, spec: { name: string; [key: string]: unknown }, options: RunOptions = {}) {
  const tried: number[][] = []
  const generations: { points: number[][]; costs: number[]; evaluations: number }[] = []
  const cost = (x, elapsed) => {
    tried.push(Array.from(x))
    return problem.cost(x, elapsed)
  }
  const result = optimize({ ...problem, cost }, spec, {
    ...options,
    onGeneration: (_, population, costs) =>
      generations.push({ points: population(), costs: [...costs], evaluations: tried.length }),
  })
  return { result, tried, generations }
}

/** Gives these uniform draws in turn. */
export function scripted(...draws: number[]) {
  const random = new Random(0)
  random.uniform = () => draws.shift() ?? expect.fail('more draws than were scripted')
  return random
}

export function samples<Value>(count: number, draw: (random: Random) => Value) {
  const random = new Random(7)
  return Array.from({ length: count }, () => draw(random))
}

/** Each outcome 0, 1, … must come within four standard deviations of its probability. */
export function expectFrequencies(draw: (random: Random) => number, probabilities: number[]) {
  const count = 20_000
  const drawn = samples(count, draw)
  probabilities.forEach((p, outcome) => {
    const share = drawn.filter((value) => value === outcome).length / count
    expect(Math.abs(share - p), `outcome ${outcome}: ${share}`).toBeLessThanOrEqual(4 * Math.sqrt((p * (1 - p)) / count))
  })
}

export function expectClose(actual: ArrayLike<number> | ArrayLike<number>[], expected: number[] | number[][], digits = 10) {
  const flat = (values) =>
    Array.from<number | ArrayLike<number>>(values).flatMap((v) => (typeof v === 'number' ? v : Array.from(v)))
  expect(flat(actual)).toEqual(flat(expected).map((value) => expect.closeTo(value, digits)))
}
