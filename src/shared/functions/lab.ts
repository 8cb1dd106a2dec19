import { onDiagonal, type FunctionDefinition, type Minimum } from './definition'

const COMMON = { family: 'Lab', bounds: [-10, 10] } as const

/** Each well's own cusp is steeper than the slope of all the others, so the minima lie exactly at the centres. */
const WELLS = [
  { x: 6.5, y: -5.5, depth: 10, width: 0.5 },
  { x: -5, y: 5, depth: 6, width: 1.5 },
  { x: -6, y: -4, depth: 5.5, width: 1.2 },
  { x: 4, y: 6.5, depth: 5, width: 1.4 },
  { x: 0, y: 0.5, depth: 4, width: 1 },
  { x: -0.5, y: -7.5, depth: 4.5, width: 1 },
]

function wells(point: ArrayLike<number>): number {
  let sum = 0
  for (const { x, y, depth, width } of WELLS) sum -= depth / (1 + Math.sqrt((point[0] - x) ** 2 + (point[1] - y) ** 2) / width)
  return sum
}

const WAVES = Array.from({ length: 6 }, (_, index) => {
  const k = index + 1
  return { amplitude: 2 / k, frequency: 0.3 * k * (k + 1), phase: 2 * k }
})

function ripples(t: number): number {
  let sum = 0.1 * t * t
  for (const { amplitude, frequency, phase } of WAVES) sum += amplitude * Math.sin(frequency * t + phase)
  return sum
}

/** A scan far finer than the shortest wave, and then Newton's method on the slope. */
function lowestRipple(): number {
  let best = -10
  for (let t = -10; t <= 10; t += 0.005) if (ripples(t) < ripples(best)) best = t
  for (let step = 0; step < 8; step++) {
    let slope = 0.2 * best
    let curvature = 0.2
    for (const { amplitude, frequency, phase } of WAVES) {
      slope += amplitude * frequency * Math.cos(frequency * best + phase)
      curvature -= amplitude * frequency ** 2 * Math.sin(frequency * best + phase)
    }
    best -= slope / curvature
  }
  return best
}

let rippleMinimiser: number | undefined

const MANY_MINIMA = {
  ...COMMON,
  dimensions: { min: 1 },
  shape: {
    cost: (x: Float64Array): number => {
      let sum = 0
      for (let i = 0; i < x.length; i++) sum += ripples(x[i])
      return sum
    },
    minima: (dimension: number): Minimum[] => {
      rippleMinimiser ??= lowestRipple()
      return [onDiagonal(dimension, rippleMinimiser, dimension * ripples(rippleMinimiser))]
    },
  },
}

const MOVING = {
  ...MANY_MINIMA,
  formula: String.raw`\text{many-minima}\big(x-s(t)\big),\; 0\le t\le 1`,
  tests: 'Tracking. A run is scored by the mean, over the run, of its current best',
}

export const LAB_FUNCTIONS: readonly FunctionDefinition[] = [
  {
    ...COMMON,
    name: 'one-minimum',
    title: 'One minimum',
    formula: String.raw`\frac{x_1^8+x_2^8}{10^8}-\frac{1}{0.1+2\lVert x\rVert}`,
    minima: '−10 at the origin',
    tests: 'Exploitation: a narrow spike in an almost flat floor',
    dimensions: [2],
    shape: {
      cost: (x) => (x[0] ** 8 + x[1] ** 8) / 1e8 - 1 / (0.1 + 2 * Math.hypot(x[0], x[1])),
      minima: () => [onDiagonal(2, 0, -10)],
    },
  },
  {
    ...COMMON,
    name: 'few-minima',
    title: 'Few minima',
    formula: String.raw`-\sum_{k=1}^{6}\frac{A_k}{1+\lVert x-c_k\rVert/w_k}`,
    minima: 'Six wells; the deepest and narrowest is at (6.5, −5.5)',
    tests: 'Exploration: the best well has the smallest basin',
    dimensions: [2],
    shape: {
      cost: wells,
      minima: () =>
        WELLS.map(({ x, y }, k) => ({ label: k === 0 ? 'global' : `well ${k + 1}`, x: [x, y], value: wells([x, y]) })),
    },
  },
  {
    ...MANY_MINIMA,
    name: 'many-minima',
    title: 'Many minima',
    formula: String.raw`\sum_i\Big[\tfrac{x_i^2}{10}+\sum_{k=1}^{6}\tfrac{2}{k}\sin\big(\tfrac{3k(k+1)}{10}x_i+2k\big)\Big]`,
    minima: 'One global minimum, on the diagonal, among dozens of local ones on each axis',
    tests: 'The balance of exploration and exploitation, on ripples of six sizes',
  },
  {
    ...MANY_MINIMA,
    name: 'noisy',
    title: 'Many minima, noisy',
    formula: String.raw`\text{many-minima}(x)+0.1\,\mathcal N(0,1)`,
    minima: 'Those of many-minima',
    tests: 'Not being misled by a lucky value. A run is scored without the noise',
    noise: 0.1,
  },
  {
    ...MOVING,
    name: 'moving-drift',
    title: 'Many minima, drifting',
    minima: 'That of many-minima, moving along a straight line during the run',
    motion: 'drift',
  },
  {
    ...MOVING,
    name: 'moving-jump',
    title: 'Many minima, jumping',
    minima: 'That of many-minima, in a new place each tenth of the run',
    motion: 'jump',
  },
]
