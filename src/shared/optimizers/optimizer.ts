import type { Random } from '../numeric/random'
import type { SettingSpecs, SettingValues } from './settings'

/** A point of the unit box [0, 1]^dimension. The driver maps it to the problem's own bounds. */
export type Point = Float64Array

/**
 * An optimizer at work: `const costs = yield points`. The driver projects each point onto the box, in place,
 * and evaluates it; a cost that is not finite comes back as Infinity. It ends the search when a stopping rule is met.
 */
export type Search = Generator<readonly Point[], void, number[]>

export interface SearchContext {
  readonly dimension: number
  readonly budget: number
  /** Evaluations used so far. */
  readonly evaluations: number
  readonly random: Random
  /** The preliminary solutions, filled up with random points. */
  initialPopulation(size: number): Point[]
  /** Marks the end of a generation, for the history. `step` is the mutation step, where there is one. */
  endGeneration(population: readonly Point[], costs: readonly number[], step?: number): void
}

export interface Optimizer<Specs extends SettingSpecs = SettingSpecs> {
  name: string
  title: string
  summary: string
  settings: Specs
  /** The budget that the settings imply, if they do; it applies when the user gives none. */
  impliedBudget?(settings: SettingValues<Specs>): number | undefined
  search(context: SearchContext, settings: SettingValues<Specs>): Search
}

export function defineOptimizer<const Specs extends SettingSpecs>(optimizer: Optimizer<Specs>): Optimizer<Specs> {
  return optimizer
}
