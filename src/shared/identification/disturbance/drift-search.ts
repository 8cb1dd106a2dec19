import { minimiseSquares, type LeastSquaresProblem, type Minimum } from '../../numeric/least-squares'
import { dot } from '../../numeric/vectors'
import { Unstable, type Dynamics } from '../fitting/dynamics'
import { hasRunawayZero, startingRatios, type Family } from '../fitting/families'
import { Misfit, type Start, type Weighting } from '../fitting/misfit'
import { byMisfit, geometric, lowest, problemOf, trialOf, valleys, type TimeScales } from '../fitting/problem'
import type { FitData } from '../fitting/response'
import { cheapest, DriftFitter, NO_DRIFT, type Drift, type DriftFit } from './drift'

/** A plant and the drift that goes with it. */
export interface DriftedFit extends DriftFit {
  family: Family
  point: number[]
  gain: number
  start: Start
}

interface Guess extends Minimum {
  gain: number
}

/** The cost by which a kind of drift must miss the likeliest one to be left out of the intervals. */
const RULED_OUT = 12

/** Fits plants by their prediction errors: the plant for a given drift and the drift for a given plant, in turn. */
export class DriftSearch {
  private readonly drifts: DriftFitter
  private readonly work: Float64Array
  private readonly misfits = new Map<Start, Misfit>()
  private last: { drift: Drift; growth: number; weighting: Weighting } | undefined
  private unexplained: DriftFit | undefined

  /** `floor` is the least noise that the output is taken to have. */
  constructor(
    readonly data: FitData,
    readonly scales: TimeScales,
    readonly floor: number,
  ) {
    this.drifts = new DriftFitter(data.time, scales.interval, floor)
    this.work = new Float64Array(data.time.length)
  }

  /** The output as drift alone, with no response to the input. */
  private get withoutPlant(): DriftFit {
    return (this.unexplained ??= this.drifts.fit(this.data.output, 0))
  }

  /** How much likelier the fit makes the log than drift alone does, as twice the logarithm. */
  significance({ drift, cost }: DriftFit): number {
    return cheapest([this.withoutPlant, this.drifts.fit(this.data.output, 0, drift)]).cost - cost
  }

  /** The best fit of each sign, for a family without ratios, from a grid over all delays. */
  fitFromGrid(family: Family, start: Start): DriftedFit[] {
    const { interval, span, shortestDelay, longestDelay } = this.scales
    const delays = [shortestDelay, ...geometric(interval * 0.7, Math.max(interval, longestDelay), 1.3)]
    const shapes = family.shapeSize === 0 ? [[]] : geometric(2 * interval, span, 4).map((time) => [Math.log(time)])
    // The first shows the delay sharply, and the second finds a slow response under much noise.
    const count = this.data.time.length
    const drifts: Drift[] = [this.withoutPlant.drift, [Math.log(count), 2 * Math.log(20 / count), -20]]
    const fits = drifts.flatMap((drift) => {
      const grid = shapes.map((shape) => this.guesses(family, start, drift, shape, delays))
      return [1, -1].flatMap((sign) => {
        const signed = delays.map((_, i) => grid.map((row) => row[i]).filter(({ gain }) => gain * sign > 0))
        const profile = signed.filter((guesses) => guesses.length > 0).map(lowest)
        return profile.length > 0 ? this.bestFrom(family, start, drift, valleys(profile, 2)) : []
      })
    })
    return [1, -1].flatMap((sign) => {
      const signed = fits.filter(({ gain }) => gain * sign > 0)
      return signed.length > 0 ? this.settled(cheapest(signed)) : []
    })
  }

  /** A richer model answers later than a simple one, so its delay is sought at and before that one's. */
  fitNear(family: Family, { point: [delay, logLag], drift, start, family: simple }: DriftedFit): DriftedFit[] {
    const { interval, span } = this.scales
    const delays = [...new Set([0, 0.25, 0.5, 0.75, 1].map((share) => share * delay))]
    const times = family.shapeSize === 0 ? [1] : geometric(interval, span, family.kind === 'underdamped' ? 1.5 : 2.5)
    const starts = startingRatios(family).flatMap((ratios) => {
      const shapeAt = (logTime: number): number[] => [logTime, ...ratios].slice(0, family.shapeSize)
      const profile = times.map((time) => lowest(this.guesses(family, start, drift, shapeAt(Math.log(time)), delays)))
      const alike = simple.shapeSize > 0 ? [lowest(this.guesses(family, start, drift, shapeAt(logLag), delays))] : []
      return [...valleys(profile, 2), ...alike]
    })
    const fit = this.settled(this.bestFrom(family, start, drift, starts.sort(byMisfit).slice(0, 4)))
    return hasRunawayZero(family, fit.point) ? [] : [fit]
  }

  /** One round from a fit of other data or from another start; without a drift, that is sought anew. */
  refit({ family, point, drift, start }: Omit<DriftedFit, 'cost' | 'gain'>, anyDrift = false): DriftedFit {
    const best = minimiseSquares(this.problem(family, start, drift, point.length), point, 12, 1e-5)
    return this.withDrift(family, start, best.point, drift, anyDrift)
  }

  /** Rounds until they gain nothing. */
  settled(fit: DriftedFit): DriftedFit {
    let best = fit
    for (let round = 0; round < 4; round++) {
      const next = this.refit(best, round === 0)
      const gained = best.cost - next.cost
      if (gained > 0) best = next
      if (!(gained > 0.3)) break
    }
    return best
  }

  /** The fit at `point` as it is, with the drift that suits it. The linear factors are found under `drift`. */
  withDrift(family: Family, start: Start, point: number[], drift: Drift, anyDrift: boolean): DriftedFit {
    const misfit = this.misfit(start)
    const trial = trialOf(family, point)
    misfit.errors({ ...trial, weighting: this.weightingFor(drift)(trial.dynamics) }, this.work)
    const growth = this.growthOf(trial.dynamics)
    const found = (anyDrift && drift !== NO_DRIFT ? [undefined, drift] : [drift]).map((near) =>
      this.drifts.fit(this.work, growth, near),
    )
    const { drift: best, cost } = cheapest(found)
    return { family, point, start, gain: misfit.gain, drift: best, cost: Number.isNaN(cost) ? Infinity : cost }
  }

  /** The fit of a stable plant under a drift that is given, and with no load beside it. */
  under({ family, point: from, start }: DriftedFit, drift: Drift): DriftedFit {
    const { point } = minimiseSquares(this.problem(family, start, drift), from.slice(0, 1 + family.shapeSize), 4, 1e-4)
    const [misfit, trial] = [this.misfit(start), trialOf(family, point)]
    misfit.errors({ ...trial, weighting: this.weightingFor(drift)(trial.dynamics) }, this.work)
    return { family, point, start, drift, gain: misfit.gain, cost: this.drifts.cost(this.work, drift, 0) }
  }

  /**
   * A wander, a creep and a slope, each as strong as suits the log, unless it rules them out. The plant's own parameters take
   * up most of a slow drift, so what is left in the errors looks weaker and shorter-lived than it is. One that is more than
   * halfway to being ruled out is not likely.
   */
  hiddenDrifts(fit: DriftedFit): { drift: Drift; isLikely: boolean }[] {
    const span = Math.log(this.data.time.length)
    const ladders: ((level: number) => Drift)[] = [
      (level) => [span + 1, level, -20],
      (level) => [span + 1, -20, level],
      (level) => [span + 4, -20, -20, level],
    ]
    // A load that was fitted may be a piece of such a drift.
    const allowed = fit.cost + RULED_OUT * (trialOf(fit.family, fit.point).load ? 3 : 1)
    return ladders.flatMap((driftAt) => {
      const rungs = [this.under(fit, driftAt(-2 * span))]
      for (let level = 1 - 2 * span; level < 6; level++) {
        const next = this.under(rungs[rungs.length - 1], driftAt(level))
        if (!(next.cost < cheapest(rungs).cost + 2)) break
        rungs.push(next)
      }
      const least = cheapest(rungs).cost
      const strongest = rungs.findLast(({ cost }) => cost < least + 0.5)
      return strongest && least < allowed ? [{ drift: strongest.drift, isLikely: least < (fit.cost + allowed) / 2 }] : []
    })
  }

  /**
   * Tries the next delay either way, since the misfit has a kink wherever a delayed change of the input crosses a sample,
   * and a fit without drift, since a drift can hide the error that called for it.
   */
  hopped(fit: DriftedFit): DriftedFit {
    const hops = [-0.8, 0.8].map((share) => fit.point.with(0, Math.max(0, fit.point[0] + share * this.scales.interval)))
    return cheapest([fit, this.refit({ ...fit, drift: NO_DRIFT }), ...hops.map((point) => this.refit({ ...fit, point }))])
  }

  problem(family: Family, start: Start, drift: Drift, dimension = 1 + family.shapeSize): LeastSquaresProblem {
    return problemOf(family, this.misfit(start), this.scales, dimension, this.weightingFor(drift))
  }

  misfit(start: Start): Misfit {
    const misfit = this.misfits.get(start) ?? new Misfit(this.data, start)
    this.misfits.set(start, misfit)
    return misfit
  }

  /** The input's level before the first sample, for a fit whose start is not `free`. */
  earlierLevel({ family, point, start, drift }: DriftedFit): number {
    this.problem(family, start, drift, point.length).residuals(point, this.work)
    return this.misfit(start).earlierLevel
  }

  private guesses(family: Family, start: Start, drift: Drift, shape: number[], delays: number[]): Guess[] {
    const misfit = this.misfit(start)
    const dynamics = family.dynamics(shape)
    const weighting = this.weightingFor(drift)(dynamics)
    return delays.map((delay) => {
      misfit.residuals({ dynamics, delay, weighting }, this.work)
      return { point: [delay, ...shape], sumOfSquares: dot(this.work, this.work) || Infinity, gain: misfit.gain }
    })
  }

  private bestFrom(family: Family, start: Start, drift: Drift, guesses: Guess[]): DriftedFit {
    const problem = this.problem(family, start, drift)
    const { point } = lowest(guesses.map((guess) => minimiseSquares(problem, guess.point, 10, 1e-4)))
    return this.withDrift(family, start, point, drift, false)
  }

  weightingFor(drift: Drift): (dynamics: Dynamics) => Weighting {
    return (dynamics) => {
      const growth = this.growthOf(dynamics)
      if (this.last?.drift !== drift || this.last.growth !== growth)
        this.last = { drift, growth, weighting: this.drifts.filterFor(drift, growth) }
      return this.last.weighting
    }
  }

  private growthOf(dynamics: Dynamics): number {
    return dynamics instanceof Unstable ? this.scales.interval / dynamics.lag : 0
  }
}
