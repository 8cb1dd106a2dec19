import { minimiseSquares, type LeastSquaresProblem, type Minimum } from '../../numeric/least-squares'
import { dot } from '../../numeric/vectors'
import { differences } from '../signals/series'
import { FAMILIES, startingRatios, type Family } from './families'
import { AT_REST, Misfit, type Start } from './misfit'
import { byMisfit, geometric, lowest, problemOf, timeScalesOf, valleys, type Fit, type TimeScales } from './problem'
import type { FitData } from './response'
import { thinned } from './thinning'

const SCAN_SAMPLES = 300
const REFINE_SAMPLES = 3000
const EVEN_DELAYS = 300

/**
 * Fits every family. The misfit has many local minima in the delay, so a grid on a few hundred samples finds the
 * basins, the best of them are refined on a few thousand, and only the winner is polished on all.
 */
export class Search {
  private readonly scan: Misfit
  private readonly refine: Misfit
  readonly scales: TimeScales
  private readonly delays: number[]

  constructor(
    data: FitData,
    firstStep: number,
    readonly start: Start = AT_REST,
  ) {
    this.scan = new Misfit(thinned(data, SCAN_SAMPLES), start)
    this.refine = new Misfit(thinned(data, REFINE_SAMPLES), start)
    this.scales = timeScalesOf(data, firstStep)
    // A basin is about as wide as the input's shorter holds, however long the delay is.
    const holds = differences(data.changeTimes).sort()
    const spacing = Math.max(this.scales.interval, (holds[holds.length >> 2] ?? Infinity) / 2)
    const even = Array.from({ length: EVEN_DELAYS }, (_, i) => (i + 1) * spacing)
    this.delays = [
      0,
      ...geometric(this.scales.interval / 2, Math.max(this.scales.interval, this.scales.longestDelay), 1.25),
      ...even,
    ]
      .filter((delay) => delay <= this.scales.longestDelay)
      .sort((a, b) => a - b)
  }

  /** The best fit of each family, on the thinned samples. */
  fitAll(): Fit[] {
    const fits: Fit[] = []
    for (const family of FAMILIES) fits.push(family.ratios.length > 0 ? this.fitNear(family, fits[0]) : this.fitFromGrid(family))
    return fits
  }

  /** For a family without ratios. */
  fitFromGrid(family: Family): Fit {
    return this.fitFrom(family, this.startsOnGrid(family, this.coarseShapes(family)))
  }

  fitNear(family: Family, firstOrder: Fit): Fit {
    return this.fitFrom(family, this.startsNear(family, firstOrder))
  }

  private fitFrom(family: Family, starts: number[][]): Fit {
    const best = this.bestFrom(family, starts)
    // With the right shape, a basin may show that the coarse ones blurred.
    const elsewhere = this.startsOnGrid(family, [best.point.slice(1)]).slice(0, 3)
    return { family, ...this.hop(family, this.bestFrom(family, elsewhere, best)) }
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
    return problemOf(family, misfit, this.scales, 1 + family.shapeSize)
  }

  private coarseShapes({ shapeSize }: Family): number[][] {
    return shapeSize === 0 ? [[]] : geometric(this.scales.interval / 2, 2 * this.scales.span, 3).map((lag) => [Math.log(lag)])
  }

  private sumsAt(family: Family, shape: number[], delays: number[]): Minimum[] {
    const dynamics = family.dynamics(shape)
    const residuals = new Float64Array(this.scan.data.time.length)
    return delays.map((delay) => {
      this.scan.residuals({ dynamics, delay }, residuals)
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
    const times = geometric(this.scales.interval / 2, this.scales.span, family.kind === 'underdamped' ? 1.25 : 2)
    return startingRatios(family).flatMap((ratios) => {
      const profile = times.map((time) => {
        const delays = [0, ...[0, 0.3, 0.7, 1.3].map((share) => delay - share * time).filter((value) => value > 0)]
        return lowest(this.sumsAt(family, [Math.log(time), ...ratios], delays))
      })
      const likeFirstOrder = [Math.max(0, delay - (Math.abs(ratios[0]) * Math.exp(logLag)) / 4), logLag, ...ratios]
      return [...valleys(profile, 3).map(({ point }) => point), likeFirstOrder]
    })
  }

  private bestFrom(family: Family, starts: number[][], known?: Minimum): Minimum {
    const rough = starts
      .map((start) => this.judged(minimiseSquares(this.problem(family, this.scan), start, 20, 1e-4)))
      .sort(byMisfit)
    const isNear = (a: Minimum, b: Minimum): boolean =>
      a.point.every((value, i) => Math.abs(value - b.point[i]) < (i === 0 ? this.scales.interval + 0.02 * value : 0.05))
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
    return {
      point,
      sumOfSquares: sumOfSquares * (this.start.kind === 'free' ? 1 + 0.03 * Math.log1p(point[0] / this.scales.interval) : 1),
    }
  }

  /** The misfit has a kink wherever a delayed step crosses a sample, and may have a minimum between any two. */
  private hop(family: Family, start: Minimum): Minimum {
    let best = start
    for (const direction of [-1, 1]) {
      for (let hops = 0; hops < 4; hops++) {
        const next = this.refined(family, best.point.with(0, best.point[0] + 0.8 * direction * this.scales.interval))
        const gain = 1 - next.sumOfSquares / best.sumOfSquares
        if (gain > 0) best = next
        if (!(gain > 1e-4)) break
      }
    }
    return best
  }
}
