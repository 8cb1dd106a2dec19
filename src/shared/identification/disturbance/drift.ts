import { leastBy } from '../../numeric/lists'
import { Random } from '../../numeric/random'
import { dot } from '../../numeric/vectors'
import type { Weighting } from '../fitting/misfit'

/**
 * What disturbs the output beside white noise: x, where dx/dt = -x/lag + load + white noise, and the load is a random walk.
 * It is given by the logarithms of the lag in samples, and of the variance that each of the two sources adds to x in a sample,
 * over the white noise's. That spans coloured noise, a wandering offset, and a load that drifts at the plant's input.
 * `logSlope` is the like for a load that is there from the start, and makes a steady drift.
 */
export type Drift = readonly [logLag: number, logWander: number, logCreep: number, logSlope?: number]

const NEGLIGIBLE = -20
const STRONGEST = 8
export const NO_DRIFT: Drift = [0, NEGLIGIBLE, NEGLIGIBLE]
const UNKNOWN_START = 1e8

/**
 * The Kalman filter that turns such errors into their innovations. A controller cannot have answered those yet, which is why
 * feedback does not bias a fit to them. They are scaled so that the least sum of squares is the greatest likelihood.
 */
class DriftFilter implements Weighting {
  private readonly carried: Float64Array
  private readonly pushed: Float64Array
  private readonly gains: Float64Array
  private readonly loadGains: Float64Array
  private readonly scales: Float64Array
  /** A constant, filtered and of unit length. */
  private readonly offset: Float64Array

  /** `steps` are the times from the sample before, in usual samples. */
  constructor(private readonly steps: Float64Array) {
    const list = (): Float64Array => new Float64Array(steps.length)
    this.carried = list()
    this.pushed = list()
    this.gains = list()
    this.loadGains = list()
    this.scales = list()
    this.offset = list()
  }

  /** What disturbs an unstable plant grows with it: `growth` is that rate for each sample, and replaces the drift's lag. */
  tune([logLag, logWander, logCreep, logSlope = -Infinity]: Drift, growth = 0): this {
    const { steps, carried, pushed, gains, loadGains, scales, offset } = this
    const count = steps.length
    const rate = growth > 0 ? -growth : Math.exp(-logLag)
    const wander = Math.exp(logWander)
    const creep = Math.exp(logCreep) * Math.max(Math.abs(rate), 10 / count) ** 2
    let [xx, xl, ll] = [growth > 0 ? UNKNOWN_START : wander * Math.min(count, 0.5 / rate), 0, Math.exp(logSlope) / count]
    let [last, carry, push] = [0, 1, 0]
    let [logSum, product] = [growth > 0 ? -Math.log(UNKNOWN_START) : 0, 1]
    for (let i = 0; i < count; i++) {
      const step = steps[i]
      if (step !== last) {
        last = step
        const change = Math.expm1(Math.min(10, -rate * step))
        carry = 1 + change
        push = -change / rate
      }
      xx =
        carry * carry * xx + 2 * carry * push * xl + push * push * (ll + (creep * step) / 3) + (wander * push * (1 + carry)) / 2
      xl = carry * xl + push * (ll + (creep * step) / 2)
      ll += creep * step
      const inverse = 1 / (xx + 1)
      carried[i] = carry
      pushed[i] = push
      scales[i] = Math.sqrt(inverse)
      ll = Math.max(0, ll - xl * xl * inverse)
      gains[i] = xx *= inverse
      loadGains[i] = xl *= inverse
      product *= inverse
      if (product < 1e-200) [logSum, product] = [logSum - Math.log(product), 1]
    }
    this.filter(offset.fill(1))
    const size = Math.sqrt(dot(offset, offset))
    const factor = Math.exp((logSum - Math.log(product) + Math.log(size ** 2 / count)) / (2 * (count - 1)))
    for (let i = 0; i < count; i++) {
      offset[i] /= size
      scales[i] *= factor
    }
    return this
  }

  apply(values: Float64Array): void {
    const { offset } = this
    this.filter(values)
    const share = dot(values, offset)
    for (let i = 0; i < values.length; i++) values[i] -= share * offset[i]
  }

  private filter(values: Float64Array): void {
    const { carried, pushed, gains, loadGains, scales } = this
    let x = 0
    let load = 0
    for (let i = 0; i < values.length; i++) {
      x = carried[i] * x + pushed[i] * load
      const innovation = values[i] - x
      x += gains[i] * innovation
      load += loadGains[i] * innovation
      values[i] = innovation * scales[i]
    }
  }
}

export interface DriftFit {
  drift: Drift
  /** Minus twice the log likelihood, but for a constant. */
  cost: number
}

export function cheapest<Item extends DriftFit>(fits: Item[]): Item {
  return leastBy(fits, ({ cost }) => cost)
}

/** Finds the likeliest drift for the errors of one log's models. */
export class DriftFitter {
  private readonly steps: Float64Array
  private readonly filter: DriftFilter
  private readonly blur: Float64Array
  private readonly work: Float64Array

  /**
   * The errors are judged as if white noise of the size `floor` were added. On a very clean log, the small misfit of a simple
   * model would otherwise count as drift, and the fit would trade the gain for the fastest details.
   */
  constructor(time: Float64Array, interval: number, floor: number) {
    const random = new Random(1)
    this.steps = time.map((at, i) => (i === 0 ? 0 : Math.fround((at - time[i - 1]) / interval)))
    this.filter = new DriftFilter(this.steps)
    this.blur = time.map(() => (random.integer(2) ? floor : -floor))
    this.work = new Float64Array(time.length)
  }

  filterFor(drift: Drift, growth = 0): DriftFilter {
    return new DriftFilter(this.steps).tune(drift, growth)
  }

  /** Searches from `near`, or else from the best of a grid. */
  fit(errors: Float64Array, growth: number, near?: Drift): DriftFit {
    const judged = (drift: Drift): DriftFit => ({ drift, cost: this.cost(errors, drift, growth) })
    const longest = Math.log(errors.length) + 1
    const lags = growth > 0 ? [0] : [0.5, longest / 2, longest]
    const grid = (): Drift[] =>
      [-7, -3.5, 0, 4].flatMap((level) =>
        lags.flatMap((lag): Drift[] => [
          [lag, level, level - 6],
          [lag, level - 8, level],
        ]),
      )
    let best = cheapest([NO_DRIFT, ...(near && near !== NO_DRIFT ? [near] : grid())].map(judged))
    if (best.drift === NO_DRIFT) return best
    for (const stride of near ? [1.5, 0.5] : [3, 1.5, 0.5]) {
      for (let sweeps = 0, before = Infinity; sweeps < 4 && best.cost < before - 0.3; sweeps++) {
        before = best.cost
        for (const move of growth > 0 ? MOVES.slice(0, 2) : MOVES) {
          for (const size of [stride, -stride]) {
            const [lag, wander, creep] = move.map((share, i) => (best.drift[i] ?? 0) + size * share)
            const next = judged([Math.min(longest, Math.max(-1, lag)), bounded(wander), bounded(creep)])
            if (!(next.cost < best.cost - 0.01)) continue
            best = next
            break
          }
        }
      }
    }
    return best
  }

  cost(errors: Float64Array, drift: Drift, growth: number): number {
    const { filter, work } = this
    filter.tune(drift, growth)
    let sum = 0
    for (const values of [errors, this.blur]) {
      work.set(values)
      filter.apply(work)
      sum += dot(work, work)
    }
    return (errors.length - 1) * Math.log(sum)
  }
}

const MOVES = [
  [0, 1, 0],
  [0, 0, 1],
  [0.6, 0, 0],
]

function bounded(logVariance: number): number {
  return Math.min(STRONGEST, Math.max(NEGLIGIBLE, logVariance))
}
