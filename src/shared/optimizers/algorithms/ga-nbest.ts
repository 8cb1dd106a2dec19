import type { Random } from '../../numeric/random'
import { MAX_POPULATION, onlyWhen, populationSize, positiveNumber } from '../declare'
import { defineOptimizer, type Point, type Search, type SearchContext, type SettingFault, type Steps } from '../optimizer'
import { CONSTANT_STEP, plannedGenerations, reverseSigmoid, SIGMOID_SETTINGS } from '../parts/step-schedule'
import { firstGeneration, fittest, type Population } from '../population'
import type { SettingSpecs, SettingValues } from '../settings'

export const N_BEST_SETTINGS = {
  N: populationSize(2, 20),
  n: {
    kind: 'integer',
    label: 'Parents n',
    help: 'Only the n best breed; fewer is greedier',
    min: 1,
    max: MAX_POPULATION,
    absent: 'N / 2',
  },
  elite: { kind: 'switch', label: 'Elite', help: 'The best member passes on unchanged, and is evaluated again', default: true },
  stepRule: {
    kind: 'choice',
    label: 'Mutation step',
    help: 'Falling along a sigmoid, constant, or small for half the offspring and big for the rest',
    choices: ['sigmoid', 'constant', 'small-big'],
    default: 'sigmoid',
  },
  ...SIGMOID_SETTINGS,
  step: CONSTANT_STEP,
  smallStep: onlyWhen(
    'stepRule',
    ['small-big'],
    positiveNumber('Small step', 'For refining, as a share of each range', 10, 0.005),
  ),
  bigStep: onlyWhen('stepRule', ['small-big'], positiveNumber('Big step', 'For exploring, as a share of each range', 10, 0.15)),
} as const satisfies SettingSpecs

type Settings = SettingValues<typeof N_BEST_SETTINGS>

export const nBestGeneticAlgorithm = defineOptimizer({
  name: 'ga-nbest',
  title: 'GA, n-best',
  summary: 'Breeds a whole new population from the n best, with normal mutation on a schedule',
  settings: N_BEST_SETTINGS,
  presets: [
    { name: 'short-run', title: 'For 50 generations', settings: { N: 20, n: 10, initialStep: 0.1, P1: 2, P2: 10 } },
    { name: 'tracking', title: 'Moving optimum', settings: { stepRule: 'small-big' } },
  ],
  fault: parentsFault,
  generationSize: ({ N }) => N,
  search: (context, settings) =>
    evolveNBest(context, settings, settings.N, function* (points) {
      return { points, costs: yield points }
    }),
})

export function parentsFault({ N, n = 1 }: Settings): SettingFault | undefined {
  return n > N ? { key: 'n', message: `must be at most the population, ${N}` } : undefined
}

/**
 * `develop` evaluates a generation, given each member's mutation step, which is 0 for the elite.
 * No cost is carried over, so a lucky draw of noise, or an optimum that has moved on, is forgotten.
 */
export function* evolveNBest(
  context: SearchContext,
  settings: Settings,
  generationSize: number,
  develop: (points: Point[], steps: number[]) => Steps<Population>,
): Search {
  const { N, n = Math.ceil(N / 2), elite, stepRule, smallStep, bigStep } = settings
  const generations = plannedGenerations(context, generationSize)
  const stepAfter = (generation: number): number =>
    stepRule === 'sigmoid'
      ? reverseSigmoid(generation, generations, settings)
      : stepRule === 'constant'
        ? settings.step
        : smallStep

  let population = yield* firstGeneration(context, N, stepAfter(1))
  for (let generation = 1; ; generation++) {
    const parents = fittest(population, n).points
    const steps = Array.from({ length: N }, (_, k) => (stepRule === 'small-big' && k >= N / 2 ? bigStep : stepAfter(generation)))
    if (elite) steps[0] = 0
    const points = steps.map((step, k) => (elite && k === 0 ? parents[0] : breed(parents, step, context.random)))
    population = yield* develop(points, steps)
    context.endGeneration(population.points, population.costs, stepAfter(generation + 1))
  }
}

/** One parent, with one coordinate from another, and then a normal step in every coordinate. */
export function breed(parents: readonly Point[], step: number, random: Random): Point {
  const child = parents[random.integer(parents.length)].slice()
  const taken = random.integer(child.length)
  child[taken] = parents[random.integer(parents.length)][taken]
  for (let i = 0; i < child.length; i++) child[i] += step * random.normal()
  return child
}
