import type { Random } from '../../numeric/random'
import { fraction, onlyWhen, populationSize, positiveNumber, realNumber, wholeNumber } from '../declare'
import { defineOptimizer, type Point, type Search, type SearchContext } from '../optimizer'
import { rankFitness, ranking, valueFitness } from '../parts/ranking'
import { Roulette, signedUniform } from '../parts/sampling'
import { firstGeneration, fittest, keepBetter, merged } from '../population'
import type { SettingSpecs, SettingValues } from '../settings'

const GENERATIONAL = ['roulette', 'tournament', 'rank'] as const

const SETTINGS = {
  N: populationSize(2, 50),
  selection: {
    kind: 'choice',
    label: 'Selection',
    help: 'How parents are drawn; roulette is in proportion to fitness',
    choices: [...GENERATIONAL, 'steady-state'],
    default: 'roulette',
  },
  tournamentSize: onlyWhen(
    'selection',
    ['tournament'],
    wholeNumber('Tournament size', 'Larger favours the best more', 1, 100, 3),
  ),
  replacementRate: onlyWhen(
    'selection',
    ['steady-state'],
    positiveNumber('Replacement rate', 'The share of worst members that give way in each generation', 1, 0.5),
  ),
  replacement: {
    kind: 'choice',
    label: 'Replacement',
    help: 'Offspring take over, or every member mates and gives way only to a better child, which needs no elite',
    choices: ['offspring', 'if-better'],
    default: 'offspring',
  },
  crossoverRate: fraction('Crossover rate', 'The chance that two parents swap their coordinates after a cut', 0.8),
  mutationRate: fraction('Mutation rate', 'The chance that a coordinate mutates', (dimension) => Math.min(0.5, 2 / dimension)),
  mutationRange: positiveNumber('Mutation range', 'The largest mutation, as a share of each range', 1, 0.2),
  mutationPrecision: realNumber('Mutation precision', 'A mutation is halved up to this many times', 0, 60, 8),
  elitismRate: onlyWhen('selection', GENERATIONAL, {
    ...fraction('Elitism rate', 'The share of best parents that replace the worst offspring', 0.1),
    unless: { key: 'replacement', is: ['if-better'] },
  }),
} as const satisfies SettingSpecs

type Settings = SettingValues<typeof SETTINGS>

export const geneticAlgorithm = defineOptimizer({
  name: 'ga',
  title: 'GA, real-coded',
  summary: 'Breeds selected parents by one-point crossover and mutation, and keeps an elite',
  settings: SETTINGS,
  generationSize: ({ N, replacement }) => (replacement === 'if-better' ? 2 * N : N),

  *search(context, settings): Search {
    const { random } = context
    const { N } = settings
    if (settings.replacement === 'if-better') return yield* evolveGreedily(context, settings)
    const steady = settings.selection === 'steady-state'
    const survivors = steady ? N - replaced(settings) : Math.round(settings.elitismRate * N)
    const births = steady ? replaced(settings) : N

    for (let population = yield* firstGeneration(context, N); ;) {
      const select = selector(population.costs, settings, random)
      const points: Point[] = []
      while (points.length < births) {
        const pair = crossed(population.points[select()], population.points[select()], settings, random)
        for (const child of pair) if (points.length < births) points.push(mutate(child, settings, random))
      }
      const offspring = { points, costs: yield points }
      population = merged(fittest(offspring, N - survivors), fittest(population, survivors))
      context.endGeneration(population.points, population.costs)
    }
  },
})

/** Every member has two children with a selected mate, and the better of the three keeps its place. */
function* evolveGreedily(context: SearchContext, settings: Settings): Search {
  const { random } = context
  for (const population = yield* firstGeneration(context, settings.N); ;) {
    const { points, costs } = population
    const select = selector(costs, settings, random)
    const pairs = points.map((parent) => crossed(parent, points[select()], settings, random))
    for (const child of [0, 1]) {
      const children = pairs.map((pair) => mutate(pair[child], settings, random))
      keepBetter(population, children, yield children)
    }
    context.endGeneration(points, costs)
  }
}

function crossed(first: Point, second: Point, { crossoverRate }: Settings, random: Random): Point[] {
  const pair = [first.slice(), second.slice()]
  if (random.uniform() < crossoverRate) swapTails(pair[0], pair[1], random.integer(first.length))
  return pair
}

function replaced({ N, replacementRate }: Pick<Settings, 'N' | 'replacementRate'>): number {
  return Math.min(N - 1, Math.max(1, Math.round(replacementRate * N)))
}

/** Returns a function that draws one parent's index. */
export function selector(
  costs: readonly number[],
  { selection, tournamentSize, replacementRate }: Pick<Settings, 'selection' | 'tournamentSize' | 'replacementRate'>,
  random: Random,
): () => number {
  const N = costs.length
  if (selection === 'steady-state') {
    const order = ranking(costs)
    const survivors = N - replaced({ N, replacementRate })
    return () => order[random.integer(survivors)]
  }
  if (selection === 'tournament')
    return () => {
      let winner = random.integer(N)
      for (let round = 1; round < tournamentSize; round++) {
        const rival = random.integer(N)
        if (costs[rival] < costs[winner]) winner = rival
      }
      return winner
    }
  const wheel = new Roulette(selection === 'rank' ? rankFitness(costs) : costs.map(valueFitness))
  return () => wheel.draw(random)
}

export function swapTails(first: Point, second: Point, cut: number): void {
  for (let i = cut; i < first.length; i++) [first[i], second[i]] = [second[i], first[i]]
}

export function mutate(
  point: Point,
  { mutationRate, mutationRange, mutationPrecision }: Pick<Settings, 'mutationRate' | 'mutationRange' | 'mutationPrecision'>,
  random: Random,
): Point {
  for (let i = 0; i < point.length; i++) {
    if (random.uniform() < mutationRate)
      point[i] += signedUniform(random) * mutationRange * 2 ** (-random.uniform() * mutationPrecision)
  }
  return point
}
