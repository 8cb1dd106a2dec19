import type { Formula } from '../definition'
import {
  ackley,
  bentCigar,
  discus,
  elliptic,
  griewank,
  rastrigin,
  rosenbrock,
  rosenbrockTerm,
  schwefel,
  SCHWEFEL_MINIMISER,
  squaredNorm,
  weierstrass,
} from '../formulas'

/** A formula with g(0) = 0, and the scale that is applied to its argument wherever it is used. */
export interface Block {
  title: string
  scale: number
  g: Formula
}

function katsuura(z: Float64Array): number {
  const n = z.length
  const exponent = 10 / n ** 1.2
  let product = 1
  for (let i = 0; i < n; i++) {
    let sum = 0
    for (let j = 1, power = 2; j <= 32; j++, power *= 2) sum += Math.abs(power * z[i] - Math.floor(power * z[i] + 0.5)) / power
    product *= (1 + (i + 1) * sum) ** exponent
  }
  return (10 / (n * n)) * (product - 1)
}

/** HappyCat and HGBat differ in the groove alone. */
function grooved(groove: (squares: number, total: number, n: number) => number): Formula {
  return (z) => {
    const squares = squaredNorm(z, 1)
    let total = 0
    for (let i = 0; i < z.length; i++) total += z[i] - 1
    return groove(squares, total, z.length) + (squares / 2 + total) / z.length + 0.5
  }
}

function cyclicSum(term: (a: number, b: number) => number): Formula {
  return (z) => {
    let sum = 0
    for (let i = 0; i < z.length; i++) sum += term(z[i], z[(i + 1) % z.length])
    return sum
  }
}

export const BLOCKS = {
  cigar: { title: 'bent cigar', scale: 1, g: bentCigar },
  discus: { title: 'discus', scale: 1, g: discus },
  elliptic: { title: 'elliptic', scale: 1, g: elliptic },
  weierstrass: { title: 'Weierstrass', scale: 0.005, g: weierstrass },
  schwefel: { title: 'Schwefel', scale: 10, g: (z) => schwefel(z, SCHWEFEL_MINIMISER) },
  katsuura: { title: 'Katsuura', scale: 0.05, g: katsuura },
  happyCat: { title: 'HappyCat', scale: 0.05, g: grooved((squares, _total, n) => Math.abs(squares - n) ** 0.25) },
  hgBat: { title: 'HGBat', scale: 0.05, g: grooved((squares, total) => Math.sqrt(Math.abs(squares ** 2 - total ** 2))) },
  rosenbrock: { title: 'Rosenbrock', scale: 0.02048, g: (z) => rosenbrock(z, 1) },
  griewankRosenbrock: {
    title: 'Griewank-Rosenbrock',
    scale: 0.05,
    g: cyclicSum((a, b) => {
      const t = rosenbrockTerm(a + 1, b + 1)
      return (t * t) / 4000 - Math.cos(t) + 1
    }),
  },
  schaffer: {
    title: 'Schaffer F6',
    scale: 1,
    g: cyclicSum((a, b) => {
      const r = a * a + b * b
      return 0.5 + (Math.sin(Math.sqrt(r)) ** 2 - 0.5) / (1 + 0.001 * r) ** 2
    }),
  },
  griewank: { title: 'Griewank', scale: 6, g: griewank },
  rastrigin: { title: 'Rastrigin', scale: 0.0512, g: rastrigin },
  ackley: { title: 'Ackley', scale: 1, g: ackley },
} satisfies Record<string, Block>
