import { dot, minimiseSquares, type LeastSquaresProblem, type Minimum } from '../../numeric/least-squares'
import { differences, usualStep } from '../signals/series'
import { FAMILIES, type Family } from './families'
import { Misfit, type FitData, type FreeStart } from './misfit'
import { thinned } from './thinning'

/** A family's best point, which is the delay followed by the shape. */
export interface Fit extends Minimum {
  family: Family
}

const SCAN_SAMPLES = 300
const REFINE_SAMPLES = 3000
const EVEN_DELAYS = 300

function geometric(from: number, to: number, ratio: number): number[] {
  const count = Math.min(120, Math.max(1, Math.ceil(Math.log(to / from) / Math.log(ratio))))
  return Array.from({ length: count + 1 }, (_, i) => from * (to / from) ** (i / count))
}

/**
 * Fits every family. The misfit has many local minima in the delay, so a grid on a few hundred samples finds the
 * basins, the best of them are refined on a few thousand, and only the winner is polished on all.
 */
export class Search {
  private readonly scan: Misfit
  private readonly refine: Misfit
  private readonly interval: number
  private readonly span: number
  private readonly longestDelay: number
  private readonly delays: number[]

  constructor(
    data: FitData,
    firstStep: number,
    readonly freeStart?: FreeStart,
  ) {
    const { time, changeTimes } = data
    this.scan = new Misfit(thinned(data, SCAN_SAMPLES), freeStart)
    this.refine = new Misfit(thinned(data, REFINE_SAMPLES), freeStart)
    this.span = time[time.length - 1]
    this.interval = Math.max(1e-9 * this.span, usualStep(time))
    this.longestDelay = Math.max(0, time[time.length - 3] - firstStep)
    // A basin is about as wide as the input's shorter holds, however long the delay is.
    const holds = differences(changeTimes).sort()
    const spacing = Math.max(this.interval, (holds[holds.length >> 2] ?? Infinity) / 2)
    const even = Array.from({ length: EVEN_DELAYS }, (_, i) => (i + 1) * spacing)
    this.delays = [0, ...geometric(this.interval / 2, Math.max(this.interval, this.longestDelay), 1.25), ...even]
      .filter((delay) => delay <= this.longestDelay)
      .sort((a, b) => a - b)
  }

  /** The best fit of each family, on the thinned samples. */
  fitAll(): Fit[] {
    const fits: Fit[] = []
    for (const family of FAMILIES) {
      const starts = family.ratio ? this.startsNear(family, fits[0]) : this.startsOnGrid(family, this.coarseShapes(family))
      let best = this.bestFrom(family, starts)
      // With the right shape, a basin may show that the coarse ones blurred.
      const elsewhere = this.startsOnGrid(family, [best.point.slice(1)]).slice(0, 3)
      best = this.bestFrom(family, elsewhere, best)
      fits.push({ family, ...this.hop(family, best) })
    }
    return fits
  }

  /** What fits of another search reach here, without looking for other basins. */
  adapt(fits: Fit[]): Minimum[] {
    return fits.map(({ family, point }) => minimiseSquares(this.problem(family, this.refine), point, 2, 1e-2))
  }

  polish({ family, point }: Fit, all: Misfit): Fit {
    const isSame = all.data === this.refine.data
    return { family, ...minimiseSquares(this.problem(family, all), point, isSame ? 40 : 8, isSame ? 1e-10 : 1e-6) }
  }

  private problem(family: Family, misfit: Misfit): LeastSquaresProblem {
    const { interval, span } = this
    const size = 1 + family.shapeSize
    let known = { shape: '', dynamics: family.dynamics([0, 1]) }
    return {
      residuals: ([delay, ...shape], out) => {
        if (shape.join() !== known.shape) known = { shape: shape.join(), dynamics: family.dynamics(shape) }
        misfit.residuals(known.dynamics, delay, out)
      },
      size: misfit.data.time.length,
      // An oscillation faster than the sampling would only be an alias of a slower one.
      lower: [0, Math.log(interval / (family.kind === 'underdamped' ? Math.PI : 20)), family.ratio?.lower ?? 0].slice(0, size),
      upper: [this.longestDelay, Math.log(100 * span), family.ratio?.upper ?? 0].slice(0, size),
      probes: ([, logTime]) =>
        [1e-6 * Math.max(interval, Math.min(span, Math.exp(logTime ?? -Infinity)) / 10), 1e-6, 1e-6].slice(0, size),
    }
  }

  private coarseShapes({ shapeSize }: Family): number[][] {
    return shapeSize === 0 ? [[]] : geometric(this.interval / 2, 2 * this.span, 3).map((lag) => [Math.log(lag)])
  }

  private sumsAt(family: Family, shape: number[], delays: number[]): Minimum[] {
    const dynamics = family.dynamics(shape)
    const residuals = new Float64Array(this.scan.data.time.length)
    return delays.map((delay) => {
      this.scan.residuals(dynamics, delay, residuals)
      return this.judged({ point: [delay, ...shape], sumOfSquares: dot(residuals, residuals) })
    })
  }

  /** The deepest few minima along the delay, each with the shape that suits it best. */
  private startsOnGrid(family: Family, shapes: number[][]): number[][] {
    const grid = shapes.map((shape) => this.sumsAt(family, shape, this.delays))
    const profile = this.delays.map((_, i) => lowest(grid.map((row) => row[i])))
    // The next best shapes at the best delay guard against a lag so short that the misfit is flat in it.
    const byShape = grid.map(lowest).sort(byMisfit).slice(1, 3)
    return [...valleys(profile, 4), ...byShape].map(({ point }) => point)
  }

  /** A second-order model answers later than a first-order one, so its delay is sought at and before that one's. */
  private startsNear(family: Family, { point: [delay, logLag] }: Fit): number[][] {
    const times = geometric(this.interval / 2, this.span, family.kind === 'underdamped' ? 1.25 : 2)
    return (family.ratio?.starts ?? []).flatMap((ratio) => {
      const profile = times.map((time) => {
        const delays = [0, ...[0, 0.3, 0.7, 1.3].map((share) => delay - share * time).filter((value) => value > 0)]
        return lowest(this.sumsAt(family, [Math.log(time), ratio], delays))
      })
      const likeFirstOrder = [Math.max(0, delay - (ratio * Math.exp(logLag)) / 4), logLag, ratio]
      return [...valleys(profile, 3).map(({ point }) => point), likeFirstOrder]
    })
  }

  private bestFrom(family: Family, starts: number[][], known?: Minimum): Minimum {
    const rough = starts
      .map((start) => this.judged(minimiseSquares(this.problem(family, this.scan), start, 20, 1e-4)))
      .sort(byMisfit)
    const isNear = (a: Minimum, b: Minimum): boolean =>
      a.point.every((value, i) => Math.abs(value - b.point[i]) < (i === 0 ? this.interval + 0.02 * value : 0.05))
    const distinct = rough.filter(
      (fit, i) =>
        !rough
          .slice(0, i)
          .concat(known ?? [])
          .some((other) => isNear(fit, other)),
    )
    const refined = distinct.slice(0, 3).map(({ point }) => this.refined(family, point))
    return lowest(refined.concat(known ?? []))
  }

  private refined(family: Family, start: number[]): Minimum {
    return this.judged(minimiseSquares(this.problem(family, this.refine), start, 30, 1e-6))
  }

  /** With a free start, a periodic input fits as well half a period later with the gain negated; the shorter delay is to win. */
  private judged({ point, sumOfSquares }: Minimum): Minimum {
    return { point, sumOfSquares: sumOfSquares * (this.freeStart ? 1 + 0.03 * Math.log1p(point[0] / this.interval) : 1) }
  }

  /** The misfit has a kink wherever a delayed step crosses a sample, and may have a minimum between any two. */
  private hop(family: Family, start: Minimum): Minimum {
    let best = start
    for (const direction of [-1, 1]) {
      for (let hops = 0; hops < 4; hops++) {
        const next = this.refined(family, best.point.with(0, best.point[0] + 0.8 * direction * this.interval))
        const gain = 1 - next.sumOfSquares / best.sumOfSquares
        if (gain > 0) best = next
        if (!(gain > 1e-4)) break
      }
    }
    return best
  }
}

function byMisfit(a: Minimum, b: Minimum): number {
  return a.sumOfSquares - b.sumOfSquares
}

export function lowest<Item extends Minimum>(items: Item[]): Item {
  return items.reduce((best, item) => (item.sumOfSquares < best.sumOfSquares ? item : best))
}

function valleys(profile: Minimum[], count: number): Minimum[] {
  const at = (i: number): number => profile[i]?.sumOfSquares ?? Infinity
  const found = profile.filter((_, i) => at(i) < at(i - 1) && at(i) <= at(i + 1))
  return (found.length > 0 ? found : profile).sort(byMisfit).slice(0, count)
}
