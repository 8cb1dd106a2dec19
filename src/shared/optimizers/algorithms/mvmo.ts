import type { Random } from '../../numeric/random'
import { fraction, MAX_POPULATION, onlyWhen, positiveNumber, realNumber, wholeNumber } from '../declare'
import { defineOptimizer, type Candidate, type Point, type Search, type SearchContext, type Steps } from '../optimizer'
import { climbHill } from '../parts/hill-climbing'
import { Particle } from '../parts/mvmo-particle'
import { quasiNewton } from '../parts/quasi-newton'
import { ranking } from '../parts/ranking'
import { evaluated, firstGeneration } from '../population'
import type { SettingSpecs, SettingValues } from '../settings'

const LOCAL_METHODS = ['quasi-newton', 'hill-climbing'] as const
const SHOWN_COORDINATES = 30

const SETTINGS = {
  N: wholeNumber('Particles N', '1 is the single-parent form, which suits small budgets', 1, MAX_POPULATION, (dimension) =>
    Math.min(150, 15 * dimension),
  ),
  archiveSize: wholeNumber('Archive size', 'The best points from which a particle takes its mean and variance', 2, 100, 5),
  scalingInitial: positiveNumber('First scaling', 'Multiplies the shape; larger keeps mutations nearer the mean', 1000, 1),
  scalingFinal: positiveNumber('Last scaling', 'The same at the end of the run', 1000, 20),
  deltaD: realNumber('d-factor step Δd0', 'How fast the second shape follows the first', 0, 0.4, 0.05),
  mutatedInitial: wholeNumber('First mutated m', 'How many coordinates mutate at the start', 1, 100_000, (dimension) =>
    Math.floor(dimension / 2 + 1),
  ),
  mutatedFinal: wholeNumber('Last mutated m', 'The same at the end of the run', 1, 100_000, 1),
  goodInitial: fraction('First good share', 'Good particles keep to their own best; the rest breed from them', 0.7),
  goodFinal: fraction('Last good share', 'The same at the end of the run', 0.2),
  localSearch: {
    kind: 'choice',
    label: 'Local search',
    help: 'Now and then replaces a mutation; its evaluations count',
    choices: [...LOCAL_METHODS, 'none'],
    default: 'quasi-newton',
  },
  localProbability: onlyWhen(
    'localSearch',
    LOCAL_METHODS,
    fraction('Local probability', 'The chance of it on each turn within the window', (dimension) => 0.015 / dimension),
  ),
  localFrom: onlyWhen('localSearch', LOCAL_METHODS, fraction('Window start', 'The share of the run before it may begin', 0.5)),
  localTo: onlyWhen('localSearch', LOCAL_METHODS, fraction('Window end', 'The share of the run after which none begins', 0.9)),
  localCalls: onlyWhen('localSearch', LOCAL_METHODS, {
    kind: 'integer',
    label: 'Local searches',
    help: 'The most in one run',
    min: 1,
    max: 1_000_000,
    absent: 'any',
  }),
} as const satisfies SettingSpecs

type Settings = SettingValues<typeof SETTINGS>

const CEC2015 = { N: 1, archiveSize: 7, scalingInitial: 1, scalingFinal: 2, deltaD: 0.1, mutatedInitial: 1, mutatedFinal: 4 }
const CEC2015_WINDOW = { ...CEC2015, localFrom: 0.21, localTo: 1 }

/** Erlich and Rueda's mean-variance mapping optimization, in its form of 2015. */
export const meanVarianceMapping = defineOptimizer({
  name: 'mvmo',
  title: 'MVMO',
  summary: 'Mean-variance mapping: redraws a few coordinates around the mean of the best points',
  settings: SETTINGS,
  presets: [
    { name: 'cec2015-10d', title: 'CEC2015, 10-D', settings: { ...CEC2015_WINDOW, localProbability: 1, localCalls: 1 } },
    { name: 'cec2015-30d', title: 'CEC2015, 30-D', settings: { ...CEC2015_WINDOW, localProbability: 0.35, localCalls: 5 } },
    { name: 'cec2015-no-local', title: 'CEC2015, no local', settings: { ...CEC2015, localSearch: 'none' } },
  ],
  fault: ({ localFrom, localTo }) =>
    localFrom > localTo ? { key: 'localTo', message: `must be at least the window's start, ${localFrom}` } : undefined,

  *search(context, settings): Search {
    const { random } = context
    const { N, localFrom, localTo, localProbability } = settings
    const { points, costs } = yield* firstGeneration(context, N)
    const particles = points.map((point, n) => new Particle({ point, cost: costs[n] }, settings.archiveSize))
    const order = ranking(costs)
    let localCalls = settings.localSearch === 'none' ? 0 : (settings.localCalls ?? Infinity)
    context.showMapping(() => {
      const { means, shapes, dFactors } = particles[order[0]]
      const factor = plannedScaling(settings, context.progress)
      return Array.from(means.subarray(0, SHOWN_COORDINATES), (mean, i) => ({
        mean,
        shape: factor * shapes[i],
        dFactor: dFactors[i],
      }))
    })

    for (;;) {
      for (let n = 0; n < N; n++) {
        const particle = particles[n]
        const alpha = context.progress
        const good = context.evaluations < 2 * N ? N : goodCount(settings, alpha)
        let rank = order.indexOf(n)
        const isGood = rank < good
        const parent = isGood
          ? particle.best.point.slice()
          : crossParents(points[order[1 + random.integer(good - 2)]], points[order[0]], points[order[good - 1]], alpha, random)

        const maySearch = localCalls > 0 && alpha > localFrom && alpha < localTo && costs[n] < Infinity
        if (maySearch && random.uniform() < localProbability) {
          localCalls--
          const start = isGood ? particle.best : yield* evaluated(parent)
          particle.offer(yield* searchLocally(context, settings, start))
        } else {
          for (const i of particle.selectCoordinates(mutatedCount(settings, context.dimension, alpha, random), random))
            particle.mutate(
              parent,
              i,
              isGood ? particle.means[i] : parent[i],
              scaling(settings, alpha, random),
              settings.deltaD,
              random,
            )
          particle.offer(yield* evaluated(parent))
        }

        points[n] = particle.best.point
        costs[n] = particle.best.cost
        for (; rank > 0 && costs[n] < costs[order[rank - 1]]; rank--) order[rank] = order[rank - 1]
        order[rank] = n
      }
      const shown = N === 1 ? particles[0].archive : { points, costs }
      context.endGeneration(shown.points, shown.costs)
    }
  },
})

/** A bad particle needs three good ones to breed from; with fewer, all count as good. */
export function goodCount(
  { N, goodInitial, goodFinal }: Pick<Settings, 'N' | 'goodInitial' | 'goodFinal'>,
  alpha: number,
): number {
  const count = Math.round(N * (goodInitial + alpha * alpha * (goodFinal - goodInitial)))
  return count < 3 ? N : count
}

export function mutatedCount(
  { mutatedInitial, mutatedFinal }: Pick<Settings, 'mutatedInitial' | 'mutatedFinal'>,
  dimension: number,
  alpha: number,
  random: Random,
): number {
  const limit = Math.round(mutatedInitial - alpha * (mutatedInitial - mutatedFinal))
  return Math.min(dimension, Math.round(mutatedFinal + random.uniform() * (limit - mutatedFinal)))
}

function plannedScaling({ scalingInitial, scalingFinal }: Settings, alpha: number): number {
  return scalingInitial + alpha * (scalingFinal - scalingInitial)
}

function scaling(settings: Settings, alpha: number, random: Random): number {
  return plannedScaling(settings, alpha) * (1 + alpha * alpha * random.uniform())
}

/** someGood + β (best − lastGood). A coordinate that leaves the box draws a β of its own until it fits. */
export function crossParents(someGood: Point, best: Point, lastGood: Point, alpha: number, random: Random): Point {
  const drawBeta = (): number => 2.5 * (random.uniform() + 0.25 * alpha * alpha - 0.5)
  const beta = drawBeta()
  return someGood.map((base, i) => {
    let value = base + beta * (best[i] - lastGood[i])
    while (value < 0 || value > 1) value = base + drawBeta() * (best[i] - lastGood[i])
    return value
  })
}

/** Its steps are reported as generations, since one search can use most of a small budget. */
function searchLocally(context: SearchContext, { localSearch }: Settings, start: Candidate): Steps<Candidate> {
  const report = ({ point, cost }: Candidate): boolean => {
    context.endGeneration([point], [cost])
    return true
  }
  return localSearch === 'quasi-newton' ? quasiNewton(start, report) : climbHill(context, start, 0.05, report)
}
