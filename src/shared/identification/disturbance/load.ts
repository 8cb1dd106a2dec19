import { minimiseSquares, type LeastSquaresProblem } from '../../numeric/least-squares'
import { dot } from '../../numeric/vectors'
import { slownessOf } from '../fitting/models'
import { geometric, lowest, problemOf, valleys, type Fit, type TimeScales } from '../fitting/problem'
import type { Candidate, ScaledLog } from '../fitting/scaled-log'
import { cheapest, NO_DRIFT } from './drift'
import { LOAD_PRICE, rankedByScore } from './drift-models'
import type { DriftedFit, DriftSearch } from './drift-search'

const TIMES_TRIED = 60

/**
 * Fits each seed again together with one load that sets in during the test. The load is sought with the first `scouts` of
 * them, and never within the response to the first step, where it could stand in for the plant.
 */
export function withLoad(log: ScaledLog, seeds: Candidate[], scouts: number): Candidate[] {
  const { search } = log.condensed
  const { interval } = search.scales
  const [{ start }] = seeds
  const problem = ({ family }: Pick<Candidate, 'family'>): LeastSquaresProblem =>
    problemOf(family, search.misfit(start), search.scales, 3 + family.shapeSize)
  const refined = (seed: Candidate, load: number[]): Fit => ({
    family: seed.family,
    ...minimiseSquares(problem(seed), [...seed.point, ...load], 40, 1e-7),
  })
  const isApart = ({ family, point }: Pick<Candidate, 'family' | 'point'>, time: number): boolean =>
    time < log.firstStep - 2 * interval ||
    time > log.firstStep + point[0] + 5 * interval + 1.5 * slownessOf({ gain: 1, delay: 0, ...family.parameters(point.slice(1)) })

  const found = seeds
    .slice(0, scouts)
    .flatMap((seed) =>
      likelyLoads(problem(seed), seed.point, search.scales, (time) => isApart(seed, time)).map((load) => refined(seed, load)),
    )
  const allowed = found.filter((fit) => isApart(fit, fit.point[fit.point.length - 2]))
  if (allowed.length === 0) return []
  const best = lowest(allowed)
  const families = new Set(seeds.map(({ family }) => family))
  return [...families].flatMap((family) => {
    const tried = seeds.filter((seed) => seed.family === family).map((seed) => refined(seed, best.point.slice(-2)))
    const fit = lowest([...tried, ...allowed.filter((other) => other.family === family)])
    // Another kind may slide the load onto the step, and then shows nothing about the plant.
    return fit.sumOfSquares >= best.sumOfSquares || isApart(fit, fit.point[fit.point.length - 2]) ? [{ ...fit, start }] : []
  })
}

/**
 * The fits with one load beside their drift, best first, if that makes the log much likelier; else they are returned as they
 * are. A load that set in with one of the setpoint's `steps` would be the plant's own doing.
 */
export function withLoadAndDrift(search: DriftSearch, ranked: DriftedFit[], steps: number[]): DriftedFit[] {
  const [best] = ranked
  if (best.drift === NO_DRIFT) return ranked
  const loaded = (fit: DriftedFit, load: number[]): DriftedFit => search.refit({ ...fit, point: [...fit.point, ...load] }, true)
  const problem = search.problem(best.family, best.start, best.drift, best.point.length + 2)
  const { interval, span } = search.scales
  const isApart = (time: number): boolean =>
    steps.every((step) => time < step - 3 * interval || time > step + best.point[0] + 0.04 * span)
  const tried = likelyLoads(problem, best.point, search.scales, isApart).map((load) => loaded(best, load))
  if (tried.length === 0 || cheapest(tried).cost > best.cost - LOAD_PRICE / 2) return ranked
  const likeliest = search.settled(cheapest(tried))
  if (!(likeliest.cost < best.cost - LOAD_PRICE && isApart(likeliest.point[best.point.length]))) return ranked
  const others = ranked.slice(1).map((fit) => {
    const load = likeliest.point.slice(-2)
    return search.refit({ ...loaded(fit, load), drift: likeliest.drift }, true)
  })
  return rankedByScore([likeliest, ...others], search)
}

/** The time and the log lag of the two loads that would explain most, with the plant as it is at `point`. */
function likelyLoads(
  { residuals, size }: LeastSquaresProblem,
  point: number[],
  { interval, span }: TimeScales,
  isAllowed: (time: number) => boolean,
): number[][] {
  const work = new Float64Array(size)
  const times = Array.from({ length: TIMES_TRIED }, (_, i) => (i * span) / TIMES_TRIED).filter(isAllowed)
  const profile = times.map((time) =>
    lowest(
      geometric(span / TIMES_TRIED / 2 + interval / 2, 2 * span, 8).map((lag) => {
        residuals([...point, time, Math.log(lag)], work)
        return { point: [time, Math.log(lag)], sumOfSquares: dot(work, work) }
      }),
    ),
  )
  return valleys(profile, 2).map((load) => load.point)
}
