import { onDiagonal, type Formula, type FunctionDefinition } from './definition'
import { ackley, bentCigar, discus, elliptic, griewank, rosenbrock, schwefel, SCHWEFEL_MINIMISER, weierstrass } from './formulas'

const COMMON = { family: 'Classic', dimensions: { min: 1 }, minima: '0 at the origin' } as const

function zeroAt(coordinate: number, cost: Formula): FunctionDefinition['shape'] {
  return { cost, minima: (dimension) => [onDiagonal(dimension, coordinate)] }
}

export const CLASSIC_FUNCTIONS: readonly FunctionDefinition[] = [
  {
    ...COMMON,
    name: 'rosenbrock',
    title: 'Rosenbrock',
    formula: String.raw`\sum_{i<D} 100\,(x_i^2-x_{i+1})^2+(x_i-1)^2`,
    minima: '0 at (1, …, 1)',
    tests: 'Following a narrow, curved valley',
    bounds: [-10, 10],
    dimensions: { min: 2 },
    shape: zeroAt(1, rosenbrock),
  },
  {
    ...COMMON,
    name: 'ackley',
    title: 'Ackley',
    formula: String.raw`20+e-20\,e^{-0.2\lVert x\rVert/\sqrt D}-e^{\frac1D\sum_i\cos 2\pi x_i}`,
    tests: 'Finding a narrow funnel in a rippled plateau',
    bounds: [-32.768, 32.768],
    radius: 0.4,
    shape: zeroAt(0, ackley),
  },
  {
    ...COMMON,
    name: 'griewank',
    title: 'Griewank',
    formula: String.raw`1+\frac{\lVert x\rVert^2}{4000}-\prod_i\cos\frac{x_i}{\sqrt i}`,
    tests: 'Fine ripples that couple the coordinates, on a wide bowl',
    bounds: [-600, 600],
    radius: 2,
    shape: zeroAt(0, griewank),
  },
  {
    ...COMMON,
    name: 'schwefel',
    title: 'Schwefel',
    formula: String.raw`418.9829\,D-\sum_i x_i\sin\sqrt{\lvert x_i\rvert}`,
    minima: '0 at (420.9687, …, 420.9687)',
    tests: 'Deception: the best minimum lies near a corner, far from the second best',
    bounds: [-500, 500],
    shape: zeroAt(SCHWEFEL_MINIMISER, schwefel),
  },
  {
    ...COMMON,
    name: 'weierstrass',
    title: 'Weierstrass',
    formula: String.raw`\sum_i\sum_{j=0}^{20}2^{-j}\big[1+\cos 2\pi 3^j(x_i+\tfrac12)\big]`,
    tests: 'Roughness at every scale, which makes a gradient useless',
    bounds: [-0.5, 0.5],
    shape: zeroAt(0, weierstrass),
  },
  {
    ...COMMON,
    name: 'bent-cigar',
    title: 'Bent cigar',
    formula: String.raw`x_1^2+10^6\sum_{i>1}x_i^2`,
    tests: 'Learning the one direction of a long, narrow valley',
    bounds: [-100, 100],
    shape: zeroAt(0, bentCigar),
  },
  {
    ...COMMON,
    name: 'discus',
    title: 'Discus',
    formula: String.raw`10^6x_1^2+\sum_{i>1}x_i^2`,
    tests: 'One direction a thousand times as sensitive as the rest',
    bounds: [-100, 100],
    shape: zeroAt(0, discus),
  },
  {
    ...COMMON,
    name: 'elliptic',
    title: 'Elliptic',
    formula: String.raw`\sum_i 10^{6\frac{i-1}{D-1}}\,x_i^2`,
    tests: 'Learning a different scale for every direction',
    bounds: [-100, 100],
    shape: zeroAt(0, elliptic),
  },
]
