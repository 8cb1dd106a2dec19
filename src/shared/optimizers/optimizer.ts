import type { Random } from '../numeric/random'
import type { SettingSpecs, SettingValues } from './settings'

/** A point of the unit box [0, 1]^dimension. The driver maps it to the problem's own bounds. */
export type Point = Float64Array

/**
 * A part of a search: `const costs = yield points`. The driver projects each point onto the box, in place,
 * and evaluates it; a cost that is not finite comes back as Infinity. It ends the search when a stopping rule is met.
 * An empty list evaluates nothing, and lets a long computation be cancelled.
 */
export type Steps<Result> = Generator<readonly Point[], Result, number[]>

/** An optimizer at work. */
export type Search = Steps<void>

export interface Candidate {
  point: Point
  cost: number
}

/** What shapes MVMO's mutation of one coordinate. The mean is a share of the range, and the shape includes its scaling. */
export interface MappingState {
  mean: number
  shape: number
  dFactor: number
}

export interface SearchContext {
  readonly dimension: number
  /** The evaluations that this search may use: the run's budget, less the share kept for a polish. */
  readonly budget: number
  /** Evaluations used so far. */
  readonly evaluations: number
  /** Infinity unless the user limits the generations. */
  readonly generationLimit: number
  /** From 0 to 1: the larger of the shares of the budget and of the generations used. */
  readonly progress: number
  readonly preliminaryCount: number
  /** See `Problem`. */
  readonly isDesign: boolean
  /** Whether the search may end, with budget left, once more is unlikely to pay. */
  readonly mayEndEarly: boolean
  readonly random: Random
  /** A copy of the best point evaluated so far. */
  best(): Candidate
  /** The preliminary solutions, filled up with random points. */
  initialPopulation(size: number): Point[]
  /** Marks the end of a generation, for the history. `step` is the mutation step, as a share of each range. */
  endGeneration(population: readonly Point[], costs: readonly number[], step?: number): void
  /** Names a part of the search that will come later, and that depends on nothing before it. Only a scout runs it now. */
  foresee(part: (context: SearchContext) => Steps<unknown>): void
  /** For MVMO: how the history learns of its mapping function. */
  showMapping(read: () => MappingState[]): void
}

/** A named set of values. The settings that it leaves out keep their defaults. */
export interface SettingPreset<Specs extends SettingSpecs = SettingSpecs> {
  name: string
  title: string
  settings: Partial<SettingValues<Specs>>
}

export interface SettingFault {
  key: string
  message: string
}

export interface Optimizer<Specs extends SettingSpecs = SettingSpecs> {
  name: string
  title: string
  summary: string
  settings: Specs
  presets?: readonly SettingPreset<NoInfer<Specs>>[]
  /** For a method whose time or memory grows with the square of the dimension. */
  maxDimension?: number
  /** What is wrong with settings that are each within their limits, but do not go together. */
  fault?(settings: SettingValues<NoInfer<Specs>>): SettingFault | undefined
  /** The budget that the settings imply, if they do; it applies when the user gives none. */
  impliedBudget?(settings: SettingValues<Specs>, dimension: number): number | undefined
  /** The evaluations in one generation, if that is fixed. With it, a limit on generations implies a budget. */
  generationSize?(settings: SettingValues<NoInfer<Specs>>, dimension: number): number
  search(context: SearchContext, settings: SettingValues<Specs>): Search
}

export function defineOptimizer<const Specs extends SettingSpecs>(optimizer: Optimizer<Specs>): Optimizer<Specs> {
  return optimizer
}
