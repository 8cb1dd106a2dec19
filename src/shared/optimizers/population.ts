import type { Random } from '../numeric/random'
import type { Candidate, Point, SearchContext, Steps } from './optimizer'
import { indexOfBest, ranking } from './parts/ranking'

export interface Seeding {
  preliminary: readonly Point[]
  /** With a spread, the rest is drawn normally around the preliminary solutions in turn; without, uniformly. */
  spread?: number
}

export interface Population {
  points: Point[]
  costs: number[]
}

export function randomPoint(dimension: number, random: Random): Point {
  const point = new Float64Array(dimension)
  for (let i = 0; i < dimension; i++) point[i] = random.uniform()
  return point
}

export function initialPopulation(size: number, dimension: number, random: Random, { preliminary, spread }: Seeding): Point[] {
  return Array.from({ length: size }, (_, n) => {
    if (n < preliminary.length) return preliminary[n].slice()
    if (spread === undefined || preliminary.length === 0) return randomPoint(dimension, random)
    return preliminary[n % preliminary.length].map((coordinate) => coordinate + spread * random.normal())
  })
}

/** Evaluates the initial population and ends generation 1. Of more preliminary solutions than fit, the best stay. */
export function* firstGeneration(context: SearchContext, size: number, step?: number): Steps<Population> {
  const points = context.initialPopulation(Math.max(size, context.preliminaryCount))
  const all = { points, costs: yield points }
  const population = points.length > size ? fittest(all, size) : all
  context.endGeneration(population.points, population.costs, step)
  return population
}

/** For a method that keeps one point: the best preliminary solution, or else a random point. */
export function* startingPoint(context: SearchContext, step?: number): Steps<Candidate> {
  return bestOf(yield* firstGeneration(context, 1, step))
}

export function* randomSample(size: number, dimension: number, random: Random): Steps<Population> {
  const points = Array.from({ length: size }, () => randomPoint(dimension, random))
  return { points, costs: yield points }
}

export function* evaluated(point: Point): Steps<Candidate> {
  return { point, cost: (yield [point])[0] }
}

/** A copy of the best member. */
export function bestOf({ points, costs }: Population): Candidate {
  const best = indexOfBest(costs)
  return { point: points[best].slice(), cost: costs[best] }
}

/** The best `count` members, best first. */
export function fittest({ points, costs }: Population, count: number): Population {
  const kept = ranking(costs).slice(0, count)
  return { points: kept.map((n) => points[n]), costs: kept.map((n) => costs[n]) }
}

export function merged(first: Population, second: Population): Population {
  return { points: first.points.concat(second.points), costs: first.costs.concat(second.costs) }
}

/** Greedy selection: each trial replaces its own parent if it is strictly better. */
export function keepBetter({ points, costs }: Population, trials: readonly Point[], trialCosts: readonly number[]): void {
  for (let n = 0; n < points.length; n++) {
    if (!(trialCosts[n] < costs[n])) continue
    points[n].set(trials[n])
    costs[n] = trialCosts[n]
  }
}

/** Puts a point into a population that is sorted best first, and drops the worst beyond `capacity`. */
export function insertSorted({ points, costs }: Population, point: Point, cost: number, capacity: number): boolean {
  let place = costs.length
  while (place > 0 && cost < costs[place - 1]) place--
  if (place >= capacity) return false
  if (costs.length < capacity) {
    points.push(point)
    costs.push(cost)
  }
  for (let n = costs.length - 1; n > place; n--) {
    points[n] = points[n - 1]
    costs[n] = costs[n - 1]
  }
  points[place] = point
  costs[place] = cost
  return true
}
