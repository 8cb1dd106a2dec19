import type { Random } from '../../numeric/random'
import type { Candidate, Point } from '../optimizer'
import { insertSorted, type Population } from '../population'
import { randomSubset } from './sampling'

/** Maps `u` from [0, 1] onto [0, 1], flattest near `mean`; s1 shapes the side below it, and s2 the side above. */
export function mapping(u: number, mean: number, s1: number, s2: number): number {
  const h = (t: number): number => mean * (1 - Math.exp(-t * s1)) + (1 - mean) * Math.exp(-(1 - t) * s2)
  const h0 = h(0)
  return h(u) + (1 - h(1) + h0) * u - h0
}

/** The larger of the shape and the d-factor goes to the side of the mean that has less room. */
export function shapesAround(mean: number, shape: number, dFactor: number): [s1: number, s2: number] {
  if (!(shape > 0)) return [shape, shape]
  const [smaller, larger] = [Math.min(dFactor, shape), Math.max(dFactor, shape)]
  return mean < 0.5 ? [larger, smaller] : [smaller, larger]
}

/** One MVMO particle: its archive of best points, and what the mapping function takes from that. */
export class Particle {
  readonly archive: Population
  readonly means: Float64Array
  /** −ln of the variance; 0 until a coordinate has two values. */
  readonly shapes: Float64Array
  readonly dFactors: Float64Array
  private pointer = 0

  constructor(
    { point, cost }: Candidate,
    private readonly archiveSize: number,
  ) {
    this.archive = { points: [point], costs: [cost] }
    this.means = point.slice()
    this.shapes = new Float64Array(point.length)
    this.dFactors = new Float64Array(point.length).fill(1)
  }

  get best(): Candidate {
    return { point: this.archive.points[0], cost: this.archive.costs[0] }
  }

  offer({ point, cost }: Candidate): void {
    if (!insertSorted(this.archive, point, cost, this.archiveSize)) return
    const values: number[] = []
    for (let i = 0; i < point.length; i++) {
      values.length = 0
      for (const stored of this.archive.points) if (!values.includes(stored[i])) values.push(stored[i])
      const mean = (this.means[i] = values.reduce((sum, value) => sum + value, 0) / values.length)
      const variance = values.reduce((sum, value) => sum + (value - mean) * (value - mean), 0) / values.length
      if (variance > 0) this.shapes[i] = -Math.log(variance)
    }
  }

  /** Random-sequential selection: one coordinate in turn, from the last to the first, and the others at random. */
  selectCoordinates(count: number, random: Random): number[] {
    const dimension = this.means.length
    const inTurn = (this.pointer = (this.pointer + dimension - 1) % dimension)
    return [inTurn, ...randomSubset(random, dimension - 1, count - 1).map((i) => (i < inTurn ? i : i + 1))]
  }

  /** Redraws one coordinate of `child`. Its d-factor takes a random step towards the scaled shape. */
  mutate(child: Point, i: number, mean: number, scaling: number, deltaD: number, random: Random): void {
    const shape = this.shapes[i] * scaling
    if (shape > 0) {
      const change = 1 + deltaD + 2.5 * deltaD * (random.uniform() - 0.5)
      this.dFactors[i] *= shape > this.dFactors[i] ? change : 1 / change
    }
    const [s1, s2] = shapesAround(mean, shape, this.dFactors[i])
    child[i] = mapping(random.uniform(), mean, s1, s2)
  }
}
