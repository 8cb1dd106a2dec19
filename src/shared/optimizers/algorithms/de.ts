import type { Random } from '../../numeric/random'
import { fraction, onlyWhen, populationSize, positiveNumber, realNumber } from '../declare'
import { defineOptimizer, type Point, type Search } from '../optimizer'
import { indexOfBest } from '../parts/ranking'
import { drawDistinct } from '../parts/sampling'
import { firstGeneration, keepBetter } from '../population'

/** How many other members each mutation draws. */
const DONORS = { 'rand/1': 3, 'best/1': 2, 'rand-to-best/1': 2, 'best/2': 4, 'rand/2': 5 } as const
export type Mutation = keyof typeof DONORS
const STRATEGIES = Object.keys(DONORS).flatMap((mutation) => [`${mutation}/bin`, `${mutation}/exp`])

const mutationOf = (strategy: string): Mutation => strategy.slice(0, -'/bin'.length) as Mutation

/** Storn and Price. All trials of a generation come from the one before it. */
export const differentialEvolution = defineOptimizer({
  name: 'de',
  title: 'Differential evolution',
  summary: 'Mutates each member with the scaled difference of two others, and keeps the better of parent and trial',
  settings: {
    strategy: {
      kind: 'choice',
      label: 'Strategy',
      help: 'Base vector / differences / binomial or exponential crossover',
      choices: STRATEGIES,
      default: 'rand/1/bin',
    },
    N: populationSize(4, (dimension) => 10 * dimension, 100_000),
    F: positiveNumber('Weight F', 'Scales the difference vector; larger explores more', 2, 0.7),
    C: fraction('Crossover C', 'The chance that a coordinate comes from the mutant', 0.9),
    lambda: onlyWhen(
      'strategy',
      ['rand-to-best/1/bin', 'rand-to-best/1/exp'],
      realNumber('Pull λ', 'How far each member moves towards the best', 0, 2, 0.7),
    ),
    G: {
      kind: 'integer',
      label: 'Generations G',
      help: 'Counts the initial population; without it the budget ends the run',
      min: 1,
      max: 100_000_000,
    },
  },
  fault({ N, strategy }) {
    const least = Math.max(4, DONORS[mutationOf(strategy)] + 1)
    return N < least ? { key: 'N', message: `must be at least ${least} for ${strategy}` } : undefined
  },
  impliedBudget: ({ N, G }) => (G === undefined ? undefined : N * G),
  generationSize: ({ N }) => N,

  *search(context, { strategy, N, F, C, lambda, G = Infinity }): Search {
    const { dimension, random } = context
    const mutation = mutationOf(strategy)
    const crossOver = strategy.endsWith('bin') ? binomialCrossover : exponentialCrossover
    const population = yield* firstGeneration(context, N)
    const { points, costs } = population
    const trials: Point[] = []
    const donors = new Int32Array(DONORS[mutation])

    for (let generation = 2; generation <= G; generation++) {
      const best = points[indexOfBest(costs)]
      for (let n = 0; n < N; n++) {
        // A huge population must not hold up Stop.
        if (n % 1000 === 999) yield []
        trials[n] ??= new Float64Array(dimension)
        mutate(trials[n], mutation, points[n], best, points, drawDistinct(random, N, n, donors), F, lambda)
        crossOver(trials[n], points[n], C, random)
      }
      keepBetter(population, trials, yield trials)
      context.endGeneration(points, costs)
    }
  },
})

/** Writes `mutant`. With a random base vector, that is the first donor. */
export function mutate(
  mutant: Point,
  mutation: Mutation,
  parent: Point,
  best: Point,
  points: readonly Point[],
  donors: Int32Array,
  F: number,
  lambda: number,
): void {
  const first = donors.length % 2
  let base = first === 1 ? points[donors[0]] : best
  if (mutation === 'rand-to-best/1') {
    for (let i = 0; i < mutant.length; i++) mutant[i] = parent[i] + lambda * (best[i] - parent[i])
    base = mutant
  }
  for (let k = first; k < donors.length; k += 2, base = mutant) {
    const plus = points[donors[k]]
    const minus = points[donors[k + 1]]
    for (let i = 0; i < mutant.length; i++) mutant[i] = base[i] + F * (plus[i] - minus[i])
  }
}

/** Turns `mutant` into the trial: each coordinate stays with chance C, and one drawn at random always. */
export function binomialCrossover(mutant: Point, parent: Point, C: number, random: Random): void {
  const forced = random.integer(mutant.length)
  for (let i = 0; i < mutant.length; i++) if (random.uniform() > C && i !== forced) mutant[i] = parent[i]
}

/** Turns `mutant` into the trial: one cyclic run of coordinates stays, and it grows by one with chance C each time. */
export function exponentialCrossover(mutant: Point, parent: Point, C: number, random: Random): void {
  const dimension = mutant.length
  const start = random.integer(dimension)
  let length = 1
  while (length < dimension && random.uniform() <= C) length++
  for (let k = length; k < dimension; k++) mutant[(start + k) % dimension] = parent[(start + k) % dimension]
}
