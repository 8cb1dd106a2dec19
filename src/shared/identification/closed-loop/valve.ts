import { type Minimum } from '../../numeric/least-squares'
import { dot } from '../../numeric/vectors'
import { scoreOf } from '../disturbance/drift-models'
import { cheapest, NO_DRIFT } from '../disturbance/drift'
import { DriftSearch, type DriftedFit } from '../disturbance/drift-search'
import { FIRST_ORDER } from '../fitting/families'
import { Misfit } from '../fitting/misfit'
import { byMisfit, geometric, lowest, trialOf, valleys } from '../fitting/problem'
import type { FitData, HeldLevels } from '../fitting/response'
import type { ScaledLog } from '../fitting/scaled-log'
import { rangeOf } from '../signals/series'
import { STEPPED } from './loop-fits'

/** It stays put until the input is `band` away, and then slips this share of the way there: 0 is backlash, 1 pure sticking. */
export interface Valve {
  band: number
  slip: number
}

const SLIPS = [0, 0.3, 0.55, 0.8, 1]
/** As shares of the input's range. */
const BANDS = { least: 0.015, most: 0.6 }
const MOST_CHANGES = 25_000

/** The valve's positions in place of the input's levels. */
export function throughValve(data: HeldLevels, { band, slip }: Valve): HeldLevels {
  const [changeTimes, levels] = [new Float64Array(data.levels.length), new Float64Array(data.levels.length)]
  let count = 0
  for (let i = 0, position = 0; i < levels.length; i++) {
    const pull = data.levels[i] - position
    if (Math.abs(pull) < band) continue
    position = data.levels[i] - Math.sign(pull) * (1 - slip) * band
    changeTimes[count] = data.changeTimes[i]
    levels[count++] = position
  }
  return { changeTimes: changeTimes.subarray(0, count), levels: levels.subarray(0, count) }
}

/** Whether the fit through a valve is so much likelier that no chance match with a drifting load would be. */
export function isValveClear(through: DriftedFit, linear: DriftedFit, search: DriftSearch): boolean {
  const gained = scoreOf(linear, search) - scoreOf(through, search)
  return through.gain * linear.gain > 0 && gained > Math.max(40, 0.05 * search.data.time.length)
}

/** The valve, in the input's unit, that explains what the `linear` fit puts down to drift. */
export function stickingValveOf(log: ScaledLog, linear: DriftedFit): Valve | undefined {
  if (linear.drift === NO_DRIFT) return undefined
  const { search } = log.condensed
  const { input, withInput } = drivingOf(log)
  const start = linear.start.kind === 'free' ? linear.start : STEPPED
  const fitThrough = (valve: Valve, from: DriftedFit, afresh: boolean): DriftedFit & { valve: Valve } => {
    const own = new DriftSearch(withInput(throughValve(input, valve)), search.scales, search.floor)
    return { ...cheapest([own.refit(from, true), ...(afresh ? own.fitFromGrid(FIRST_ORDER, start) : [])]), valve }
  }
  // A valve's wait passes for dead time, so half of that is tried too.
  const tried = [1, 0.5].flatMap((share) => {
    const seed = { ...linear, start, point: [share * linear.point[0], ...linear.point.slice(1, 1 + linear.family.shapeSize)] }
    return likelyValves(log, seed, 1.07).map((valve) => fitThrough(valve, seed, false))
  })
  if (tried.length === 0) return undefined
  let best = cheapest(tried)
  if (best.cost > linear.cost - 10) return undefined
  // The plant was bent by the valve, so each is sought again with the other.
  const alternate = (): void => {
    for (let round = 0; round < 3 && best.drift !== NO_DRIFT; round++) {
      const from = best
      best = cheapest([from, ...likelyValves(log, from, 1.03).map((valve, rank) => fitThrough(valve, from, round + rank === 0))])
      if (best.cost > from.cost - 5) break
    }
  }
  alternate()
  if (!isValveClear(best, linear, search)) return undefined
  // A narrower band with a longer dead time fits nearly as well, and traps that search.
  const narrow = best
  const wider = narrow.drift === NO_DRIFT ? [] : geometric(1.02 * narrow.valve.band, 1.4 * narrow.valve.band, 1.015)
  best = cheapest(
    [narrow, ...wider.map((band) => fitThrough({ band, slip: 1 }, narrow, false))].filter(({ gain }) => gain * narrow.gain > 0),
  )
  if (best !== narrow) alternate()
  return { ...best.valve, band: best.valve.band * log.inputSize }
}

/** The input that is passed through a valve: as logged, since its noise makes the valve slip, unless that would take too long. */
function drivingOf({ data, condensed }: ScaledLog): { input: HeldLevels; withInput: (input: HeldLevels) => FitData } {
  if (data.levels.length <= MOST_CHANGES) return { input: data, withInput: condensed.withInput }
  return { input: condensed.data, withInput: (input) => ({ ...condensed.data, ...input }) }
}

/**
 * Best first, with the plant's shape and the drift as they are. One missed slip spoils a fit, so the misfit is jagged, and is
 * searched on a grid of bands that grow by `ratio`.
 */
function likelyValves(log: ScaledLog, { family, point, start, drift }: DriftedFit, ratio: number): Valve[] {
  const { search } = log.condensed
  const { input, withInput } = drivingOf(log)
  const trial = trialOf(family, point)
  const weighting = search.weightingFor(drift)(trial.dynamics)
  const work = new Float64Array(search.data.time.length)
  const tried = (band: number, slip: number): Minimum => {
    const moved = throughValve(input, { band, slip })
    if (moved.levels.length < 2) return { point: [band, slip], sumOfSquares: Infinity }
    new Misfit(withInput(moved), start).residuals({ ...trial, weighting }, work)
    return { point: [band, slip], sumOfSquares: dot(work, work) || Infinity }
  }
  const closer = ({ point: [band, slip] }: Minimum, stride: number): Minimum => {
    const slips = new Set([-5, 0, 5].map((steps) => Math.min(1, Math.max(0, slip + steps * stride))))
    return lowest([...slips].flatMap((near) => [-3, -2, -1, 0, 1, 2, 3].map((steps) => tried(band * (1 + steps * stride), near))))
  }
  const range = rangeOf(input.levels)
  const bands = geometric(BANDS.least * range, BANDS.most * range, ratio)
  return SLIPS.flatMap((slip) =>
    valleys(
      bands.map((band) => tried(band, slip)),
      2,
    ),
  )
    .filter(({ sumOfSquares }) => sumOfSquares < Infinity)
    .sort(byMisfit)
    .slice(0, 2)
    .map((guess) => [0.015, 0.004].reduce(closer, guess))
    .sort(byMisfit)
    .map(({ point: [band, slip] }) => ({ band, slip }))
}
