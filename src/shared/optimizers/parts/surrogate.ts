import type { Point, Steps } from '../optimizer'
import { fittest, type Population } from '../population'
import { QuadraticFit, quadraticTerms } from './quadratic-fit'
import { ranking } from './ranking'
import { findsRipples } from './ripples'

/** Kendall's τ between the model and the latest costs, above which the model ranks the rest of a generation. */
const TRUSTED = 0.85
const COMPARED = 15
const SETTLING = 6
/** Points for each term of the quadratic. */
const REMEMBERED = 1.7
/** From this many failures in a row, the model rests for 1, 2, 4 … generations. */
const FREE_FAILURES = 3
/** The share of the remembered points, the best ones, to which the model is fitted. */
const FITTED = 0.75

export interface Ranked {
  /** Best first. */
  order: number[]
  bestCost: number
  medianCost: number
  /** Points with their true costs, for the history. */
  shown: Population
}

export function rankedByCost(points: Point[], costs: number[]): Ranked {
  const order = ranking(costs)
  return { order, bestCost: costs[order[0]], medianCost: costs[order[order.length >> 1]], shown: { points, costs } }
}

/**
 * Ranks a generation with as few evaluations as a quadratic through the latest points allows, after Hansen's lq-CMA-ES
 * (2019). Where the model keeps failing it is consulted ever more rarely, so a rough cost pays little time for it.
 */
export class Surrogate {
  hasFoundRipples = false

  /** The latest last. */
  private readonly memory: Population = { points: [], costs: [] }
  private readonly capacity: number
  private readonly model: QuadraticFit
  private readonly values = new Float64Array(COMPARED)
  private isFitted = false
  /** Generations in a row that the model has ranked, or has failed to. */
  private trusted = 0
  private failures = 0
  private rest = 0

  /** While `looksForRipples` holds, each failure of the model is worth an evaluation to learn whether ripples are the cause. */
  constructor(
    dimension: number,
    known?: Population,
    private readonly looksForRipples?: () => boolean,
  ) {
    this.capacity = Math.max(20, Math.round(REMEMBERED * quadraticTerms(dimension)))
    this.model = new QuadraticFit(dimension, this.capacity)
    if (known) this.learn(known)
  }

  private learn({ points, costs }: Population): void {
    const { memory } = this
    points.forEach((point, k) => {
      if (costs[k] === Infinity) return
      const full = memory.points.length === this.capacity
      const copy = (full && memory.points.shift()) || new Float64Array(point.length)
      if (full) memory.costs.shift()
      copy.set(point)
      memory.points.push(copy)
      memory.costs.push(costs[k])
    })
  }

  private latest(count: number): Population {
    return { points: this.memory.points.slice(-count), costs: this.memory.costs.slice(-count) }
  }

  minimum(): Point | undefined {
    return this.isFitted ? this.model.minimum() : undefined
  }

  /** Once it has found ripples; or the model holds, and the latest costs, which lie at its minimum, agree to that share. */
  isDone(share: number): boolean {
    if (this.hasFoundRipples) return true
    if (this.trusted < SETTLING) return false
    const costs = this.memory.costs.slice(-SETTLING)
    const low = Math.min(...costs)
    return Math.max(...costs) - low <= share * Math.abs(low)
  }

  *rank(points: Point[]): Steps<Ranked> {
    const costs = points.map(() => Infinity)
    let waiting = points.map((_, k) => k)
    const resting = this.rest-- > 0
    for (let count = 1; waiting.length > 0; count = points.length - waiting.length) {
      if (this.isFitted) waiting = ranking(waiting.map((k) => this.model.valueAt(points[k]))).map((n) => waiting[n])
      const chosen = waiting.splice(0, this.isFitted ? count : waiting.length)
      const batch = chosen.map((k) => points[k])
      const found = yield batch
      chosen.forEach((k, n) => (costs[k] = found[n]))
      this.learn({ points: batch, costs: found })
      this.isFitted = this.rest <= 0 && this.refit()
      if (waiting.length > 0 && this.isFitted && !found.includes(Infinity) && this.agreement() >= TRUSTED) {
        this.failures = 0
        this.trusted++
        const order = ranking(points.map((point) => this.model.valueAt(point)))
        const bestCost = Math.min(...costs)
        return { order, bestCost, medianCost: bestCost, shown: this.latest(points.length) }
      }
    }
    this.trusted = 0
    if (!resting) this.rest = Math.floor(2 ** (++this.failures - FREE_FAILURES))
    if (this.rest > 0) this.isFitted = false
    const ranked = rankedByCost(points, costs)
    if (!resting && this.looksForRipples?.()) {
      const [best, second] = ranked.order.map((k) => ({ point: points[k], cost: costs[k] }))
      this.hasFoundRipples = yield* findsRipples(best, second, 1)
    }
    return ranked
  }

  private refit(): boolean {
    return this.model.fit(fittest(this.memory, Math.ceil(FITTED * this.memory.costs.length)))
  }

  /** Kendall's τ over the latest points. */
  private agreement(): number {
    const { points, costs } = this.memory
    const { values } = this
    const count = Math.min(COMPARED, costs.length)
    const first = costs.length - count
    let discordant = 0
    for (let i = 0; i < count; i++) {
      values[i] = this.model.valueAt(points[first + i])
      for (let j = 0; j < i; j++) discordant += +(costs[first + i] < costs[first + j]) ^ +(values[i] < values[j])
    }
    return 1 - (4 * discordant) / (count * (count - 1))
  }
}
