import type { Random } from '../../numeric/random'
import { MAX_POPULATION, positiveNumber, realNumber, wholeNumber } from '../declare'
import { defineOptimizer, type Point, type Search, type SearchContext, type Steps } from '../optimizer'
import { ranking } from '../parts/ranking'
import { drawOther } from '../parts/sampling'
import { firstGeneration, fittest, type Population } from '../population'
import { binomialCrossover } from './de'

export interface ShadeOptions {
  finalN: number
  memory: number
  p: number
  archiveRate: number
}

export const SHADE_DEFAULTS: ShadeOptions = { finalN: 4, memory: 6, p: 0.11, archiveRate: 2.6 }

/** Tanabe and Fukunaga (2014). */
export const lShade = defineOptimizer({
  name: 'l-shade',
  title: 'L-SHADE',
  summary: 'Differential evolution that learns F and C from its successes, in a shrinking population',
  settings: {
    N: wholeNumber('First population N', 'More members explore more', 4, MAX_POPULATION, (dimension) => 18 * dimension),
    finalN: wholeNumber('Last population', 'The population shrinks evenly to this', 4, MAX_POPULATION, SHADE_DEFAULTS.finalN),
    memory: wholeNumber('Memory H', 'How many generations of successful F and C it keeps', 1, 1000, SHADE_DEFAULTS.memory),
    p: positiveNumber('Best share p', 'Each member moves towards one of this share of the best', 1, SHADE_DEFAULTS.p),
    archiveRate: realNumber(
      'Archive rate',
      'Replaced parents kept as donors, for each member',
      0,
      10,
      SHADE_DEFAULTS.archiveRate,
    ),
  },
  fault: ({ N, finalN }) => (finalN > N ? { key: 'finalN', message: `must be at most the first population, ${N}` } : undefined),

  *search(context, settings): Search {
    yield* evolveShade(context, yield* firstGeneration(context, settings.N), settings, () => context.progress)
  },
})

export interface Control {
  F: number
  C: number
}

/** The means of F and C that worked in recent generations. */
export class SuccessHistory {
  readonly means: Control[]
  private next = 0

  constructor(size: number) {
    this.means = Array.from({ length: size }, () => ({ F: 0.5, C: 0.5 }))
  }

  draw(random: Random): Control {
    const mean = this.means[random.integer(this.means.length)]
    let F = 0
    while (F <= 0) F = Math.min(1, mean.F + 0.1 * Math.tan(Math.PI * (random.uniform() - 0.5)))
    return { F, C: mean.C === 0 ? 0 : Math.min(1, Math.max(0, mean.C + 0.1 * random.normal())) }
  }

  /** Lehmer means, weighted by the gains. A mean C of 0 is the paper's terminal value, and stays. */
  learn(successes: readonly (Control & { gain: number })[]): void {
    if (successes.length === 0) return
    const largest = successes.reduce((most, { gain }) => Math.max(most, gain), 0)
    const lehmer = (key: keyof Control): number => {
      let [squares, sum] = [0, 0]
      for (const success of successes) {
        const weight = largest < Infinity ? success.gain / largest : 1
        squares += weight * success[key] ** 2
        sum += weight * success[key]
      }
      return sum > 0 ? squares / sum : 0
    }
    this.means[this.next] = { F: lehmer('F'), C: this.means[this.next].C === 0 ? 0 : lehmer('C') }
    this.next = (this.next + 1) % this.means.length
  }
}

/** Runs current-to-pbest/1/bin until `progress` reaches 1, by when the population has shrunk to its last size. */
export function* evolveShade(
  context: SearchContext,
  first: Population,
  { finalN, memory, p, archiveRate }: ShadeOptions,
  progress: () => number,
): Steps<Population> {
  const { random } = context
  const firstN = first.points.length
  const history = new SuccessHistory(memory)
  const archive: Point[] = []
  /** Trials that lost. Allocating a point takes as long as a cheap cost does. */
  const spare: Point[] = []
  let population = first

  while (progress() < 1) {
    const { points, costs } = population
    const N = points.length
    const leaders = ranking(costs).slice(0, Math.max(2, Math.round(p * N)))
    const controls = points.map(() => history.draw(random))
    const trials = points.map((parent, n) => {
      const plus = drawOther(random, N, n)
      let minus = n
      while (minus === n || minus === plus) minus = random.integer(N + archive.length)
      const leader = points[leaders[random.integer(leaders.length)]]
      const trial = spare.pop() ?? new Float64Array(parent.length)
      towardsLeader(trial, parent, leader, points[plus], minus < N ? points[minus] : archive[minus - N], controls[n].F)
      binomialCrossover(trial, parent, controls[n].C, random)
      return trial
    })
    const trialCosts = yield trials

    const successes: (Control & { gain: number })[] = []
    for (let n = 0; n < N; n++) {
      const cost = trialCosts[n]
      if (cost > costs[n]) {
        spare.push(trials[n])
        continue
      }
      if (cost < costs[n]) {
        successes.push({ F: controls[n].F, C: controls[n].C, gain: costs[n] - cost })
        archive.push(points[n])
      }
      points[n] = trials[n]
      costs[n] = cost
    }
    history.learn(successes)
    const size = Math.round(firstN + (finalN - firstN) * Math.min(1, progress()))
    if (size < N) population = fittest(population, size)
    while (archive.length > Math.round(archiveRate * size)) {
      archive[random.integer(archive.length)] = archive[archive.length - 1]
      archive.pop()
    }
    context.endGeneration(population.points, population.costs)
  }
  return population
}

/** Fills `mutant`. A coordinate that leaves the box lands halfway between the parent and that bound. */
export function towardsLeader(mutant: Point, parent: Point, leader: Point, plus: Point, minus: Point, F: number): void {
  for (let i = 0; i < mutant.length; i++) {
    const value = parent[i] + F * (leader[i] - parent[i] + plus[i] - minus[i])
    mutant[i] = value < 0 ? parent[i] / 2 : value > 1 ? (parent[i] + 1) / 2 : value
  }
}
