import type { STOP_SETTINGS } from './run-settings'
import type { SettingValues } from './settings'

export type StopReason = 'budget' | 'finished' | 'cancelled' | 'generations' | 'time' | 'target' | 'stagnation'

/** The stopping rules other than the budget. */
export class StoppingRules {
  private readonly deadline: number | undefined
  private readonly target: number
  /** The best cost after each of the last `patience` generations, as a ring. */
  private readonly recent: number[] = []

  constructor(
    private readonly settings: SettingValues<typeof STOP_SETTINGS>,
    private readonly cancelled?: () => boolean,
  ) {
    this.deadline = settings.maxSeconds === undefined ? undefined : performance.now() + 1000 * settings.maxSeconds
    this.target = settings.target ?? -Infinity
  }

  /** These end the whole run, polish and all. */
  afterEvaluation(bestCost: number): StopReason | undefined {
    if (bestCost <= this.target) return 'target'
    if (this.cancelled?.()) return 'cancelled'
    return this.deadline !== undefined && performance.now() >= this.deadline ? 'time' : undefined
  }

  /** These end the search, and a polish still follows. */
  afterGeneration(generation: number, bestCost: number): StopReason | undefined {
    const { generations = Infinity, minImprovement, minRelativeImprovement, patience } = this.settings
    if (generation >= generations) return 'generations'
    if (minImprovement === undefined && minRelativeImprovement === undefined) return undefined
    const slot = (generation - 1) % patience
    const before = generation > patience ? this.recent[slot] : Infinity
    this.recent[slot] = bestCost
    if (before === Infinity) return undefined
    const least = Math.max(minImprovement ?? 0, (minRelativeImprovement ?? 0) * Math.abs(before))
    return before - bestCost <= least ? 'stagnation' : undefined
  }
}
