import { onDiagonal, type FunctionDefinition } from './definition'
import { rastrigin, squaredNorm } from './formulas'

const B = 4
const COMMON = { family: 'Tutorial', bounds: [-10, 10], dimensions: { min: 1 } } as const

const cusp = (x: Float64Array, centre: number): number => Math.sqrt(Math.sqrt(squaredNorm(x, centre)))
const twoCusps = (x: Float64Array): number => cusp(x, -B) + cusp(x, B) - Math.sqrt(Math.sqrt(4 * B * B * x.length))

function tiltedCusps(x: Float64Array): number {
  let tilt = 0
  for (let i = 0; i < x.length; i++) tilt += x[i] - B
  return twoCusps(x) - (0.1 * tilt) / (8 * x.length)
}

export const TUTORIAL_FUNCTIONS: readonly FunctionDefinition[] = [
  {
    ...COMMON,
    name: 'sphere',
    title: 'Sphere',
    formula: String.raw`\sum_i (x_i-1)^2`,
    minima: '0 at (1, …, 1)',
    tests: 'The plain speed of convergence: smooth, convex and separable',
    shape: { cost: (x) => squaredNorm(x, 1), minima: (dimension) => [onDiagonal(dimension, 1)] },
  },
  {
    ...COMMON,
    name: 'nondiff',
    title: 'One cusp',
    formula: String.raw`\sqrt{\lVert x-B\rVert}`,
    minima: '0 at B = (4, …, 4)',
    tests: 'A minimum without a gradient, where the slope grows without bound',
    shape: { cost: (x) => cusp(x, B), minima: (dimension) => [onDiagonal(dimension, B)] },
  },
  {
    ...COMMON,
    name: 'nondiff2',
    title: 'Two equal cusps',
    formula: String.raw`\sqrt{\lVert x+B\rVert}+\sqrt{\lVert x-B\rVert}-\sqrt{\lVert 2B\rVert}`,
    minima: '0 at both +B and −B, with B = (4, …, 4)',
    tests: 'Whether a population settles on one of two equal minima, or stays split',
    shape: { cost: twoCusps, minima: (dimension) => [onDiagonal(dimension, B, 0, '+B'), onDiagonal(dimension, -B, 0, '−B')] },
  },
  {
    ...COMMON,
    name: 'nondiff2asym',
    title: 'Two unequal cusps',
    formula: String.raw`\text{nondiff2}(x)-\frac{0.1}{8D}\sum_i (x_i-4)`,
    minima: '0 at +B = (4, …, 4); a local one of 0.1 at −B',
    tests: 'Telling the global minimum from a local one that looks the same from afar',
    shape: {
      cost: tiltedCusps,
      minima: (dimension) => [onDiagonal(dimension, B, 0, '+B'), onDiagonal(dimension, -B, 0.1, '−B (local)')],
    },
  },
  {
    ...COMMON,
    name: 'rastrigin',
    title: 'Rastrigin',
    formula: String.raw`10D+\sum_i \left(x_i^2-10\cos 2\pi x_i\right)`,
    minima: '0 at the origin; a local one near every point with whole coordinates',
    tests: 'Escaping a regular grid of local minima; separable unless rotated',
    shape: { cost: rastrigin, minima: (dimension) => [onDiagonal(dimension, 0)] },
  },
]
