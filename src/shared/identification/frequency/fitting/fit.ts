import { median, sum } from 'simple-statistics'
import { leastBy } from '../../../numeric/lists'
import { responseIndices } from '../../../plants/evidence-thinning'
import { MAX_AUTOMATIC_ORDER, MIN_POINTS } from '../options'
import { actionInBand, actionOf, errorSizes, logErrors, poleCount, responseOf, unstableFactors, type Factored } from './factored'
import { errorCorrelation, OrderSearch, priceOf, type Candidate } from './order-search'
import { bandOf, cartesian, pickPoints, pointsWhere, wrapped, type Points } from './points'
import { refine } from './refine'
import {
  apparentDelay,
  localLevel,
  localScatter,
  lonePoints,
  POINTS_FOR_SCATTER,
  weightedBy,
  withoutDelay,
  withoutDrowned,
} from './scatter'

/** Of more points than these, a selection is used: to find the structure, to choose the order, and for the last fit. */
const SEARCH_POINTS = 300
const CHOICE_POINTS = 600
const FINAL_POINTS = 4000
/** Each pole slows the tuning, so those beyond these must be needed to come within `NEAR_ENOUGH` of every point. */
const FREE_POLES = 6
const NEAR_ENOUGH = 0.02
/** No more poles than these are spent on a tail that no loop depends on. */
export const MODERATE_ORDER = 10

export interface ResponseFit {
  /** The one to use, then the best of the orders beside it. None if the points are all noise. */
  models: Factored[]
  /** Those that were fitted, with their weights. */
  points: Points
  /** The frequencies of lone points that were left out. */
  lone: number[]
  /** How many points were lost in noise. */
  drowned: number
  /** Whether the top of the band was left out, as no model follows it and no loop depends on it. */
  tailCut: boolean
  /** The usual relative noise; unknown if the points are few. */
  noise?: number
  /** Whether a model of the opposite sign fits as well. */
  signInDoubt: boolean
}

export function thinned(points: Points, most: number, guide?: Factored): Points {
  if (points.omega.length <= most) return points
  return pickPoints(points, responseIndices(points.omega, most, guide && cartesian(responseOf(guide, points.omega))))
}

/** Fits the lowest order that the points support, or the one given. */
export function fitResponse(measured: Points, order?: number): ResponseFit {
  const { points, lone } = screened(thinned(measured, FINAL_POINTS))
  const whole = fitOrders(points, order)
  const count = usefulCount(points)
  const isCostly = order === undefined && whole.models.slice(0, 1).some((model) => poleCount(model) > MODERATE_ORDER)
  const tailCut = count < points.omega.length && count >= POINTS_FOR_SCATTER && (fallsShort(whole) || isCostly)
  const fit = tailCut
    ? fitOrders(
        pointsWhere(points, (i) => i < count),
        order,
      )
    : whole
  const [low, high] = bandOf(fit.points)
  return { ...fit, lone: lone.filter((omega) => omega > low && omega < high), tailCut }
}

function screened(all: Points): Pick<ResponseFit, 'points' | 'lone'> {
  if (all.omega.length < POINTS_FOR_SCATTER) return { points: all, lone: [] }
  const curves = [0, apparentDelay(thinned(all, CHOICE_POINTS))]
    .map((delay) => withoutDelay(all, delay))
    .map((curve) => ({ smooth: curve, scatter: localScatter(curve) }))
  const { smooth, scatter } = leastBy(curves, (curve) => sum(curve.scatter))
  const lone = lonePoints(smooth, scatter)
  return { points: pointsWhere(weightedBy(all, scatter), (i) => !lone.includes(i)), lone: lone.map((i) => all.omega[i]) }
}

type OrderFit = Omit<ResponseFit, 'lone' | 'tailCut'>

/** Between few points, a resonance looks like noise and gets little weight; so those are also tried with equal weights. */
function firstSearches(points: Points, order: number | undefined): OrderSearch[] {
  const mayHideResonance = points.omega.length < SEARCH_POINTS / 2 && points.weight.some((weight) => weight < 0.3)
  const searches = [points, ...(mayHideResonance ? [{ ...points, weight: points.weight.map(() => 1) }] : [])].map((weighted) =>
    new OrderSearch(thinned(weighted, SEARCH_POINTS)).run(order ?? 0, order ?? MAX_AUTOMATIC_ORDER),
  )
  const leftOver = ({ best }: OrderSearch): number => (best ? sum(scatterAround(best.model, points) ?? []) : Infinity)
  return searches.sort((a, b) => leftOver(a) - leftOver(b))
}

function fitOrders(all: Points, order?: number): OrderFit {
  const searches = firstSearches(all, order)
  const [first] = searches
  if (!first.best) return { models: [], points: all, drowned: 0, signInDoubt: false }
  // What the model leaves over shows the noise better than the curve did, whose sharp bends looked like noise too.
  const scatter = scatterAround(first.best.model, all)
  const points = scatter ? withoutDrowned(weightedBy(all, scatter), scatter) : all
  const drowned = all.omega.length - points.omega.length
  const failed = { models: [], points, drowned, signInDoubt: false }
  if (points.omega.length < Math.max(MIN_POINTS, Math.min(50, all.omega.length / 5))) return failed
  const selection = thinned(points, CHOICE_POINTS, first.best.model)
  const found = searches.flatMap(({ byOrder, byAction }) => [...byOrder.values(), ...byAction.values()])
  const search = new OrderSearch(selection).resume(found.map(({ model }) => model))
  const chosen = order === undefined ? supported(search, selection) : search.byOrder.get(order)
  if (!chosen) return failed
  const opposite = search.byAction.get(-actionInBand(chosen.model, selection))
  const used = order === undefined ? smallestLike(chosen, search, selection) : chosen
  return {
    models: [used, ...besideChosen(search, used)].map(({ model }) => refine(model, points, 30).model),
    points,
    drowned,
    noise: scatter && median(scatter),
    signInDoubt: opposite !== undefined && opposite.score < chosen.score + 4,
  }
}

/** The best of a lower order, and of a higher one if that fits better, to show what the choice costs. */
function besideChosen({ byOrder }: OrderSearch, chosen: Candidate): Candidate[] {
  const away = ({ model }: Candidate): number => poleCount(model) - poleCount(chosen.model)
  const others = [...byOrder.values()]
    .filter(({ model, scale }) => actionOf(model) === actionOf(chosen.model) && scale < 0.2)
    .sort((a, b) => a.score - b.score)
  return [
    others.find((other) => away(other) < 0),
    others.find((other) => away(other) > 0 && other.scale < 0.97 * chosen.scale),
  ].flatMap((other) => other ?? [])
}

function scatterAround(model: Factored, points: Points): number[] | undefined {
  const count = points.omega.length
  if (count < POINTS_FOR_SCATTER) return undefined
  const errors = Array.from(logErrors(model, points))
  const roughness = localScatter({ ...points, logGain: errors.slice(0, count), phase: errors.slice(count) })
  // One wild point roughens five, but the noise cannot be much above the errors themselves.
  return localLevel(errorSizes(model, points)).map((level, i) => Math.min(roughness[i], 1.5 * level))
}

/** Errors that neighbours share are fewer independent facts, so parameters then cost more. */
function supported({ byOrder, best }: OrderSearch, points: Points): Candidate | undefined {
  if (!best) return undefined
  const correlation = Math.max(0, errorCorrelation(best.model, points))
  const surcharge = correlation < 0.2 ? 0 : Math.min(4, (2 * correlation) / (1 - correlation))
  return leastBy([...byOrder.values()], ({ score, model }) => score + surcharge * priceOf(model, points))
}

/** Points with hardly any noise support more poles than a tuning has use for. */
function smallestLike(likeliest: Candidate, { byOrder }: OrderSearch, points: Points): Candidate {
  const willDo = ({ model }: Candidate): boolean =>
    poleCount(model) >= FREE_POLES &&
    actionOf(model) === actionOf(likeliest.model) &&
    unstableFactors(model).length === unstableFactors(likeliest.model).length &&
    errorSizes(model, points).every((size) => size < NEAR_ENOUGH)
  return [...byOrder.values()].filter(willDo).reduce((a, b) => (poleCount(b.model) < poleCount(a.model) ? b : a), likeliest)
}

function fallsShort({ models, points, noise = 0 }: OrderFit): boolean {
  if (models.length === 0) return true
  const sizes = errorSizes(models[0], points).map((size, i) => size * points.weight[i])
  return Math.sqrt(sum(sizes.map((size) => size ** 2)) / sizes.length) > Math.max(0.005, 1.5 * noise)
}

/**
 * The points up to where the gain has fallen for good to a thousandth of that at a lag of half a turn, counted from the first
 * point. A PID cannot cross over beyond that lag, so its loop gain out there is negligible.
 */
function usefulCount({ logGain, phase }: Points): number {
  let lag = 0
  const halfTurn = phase.findIndex((angle, i) => (lag -= wrapped(angle - (phase[i - 1] ?? angle))) > Math.PI)
  return halfTurn < 0 ? phase.length : logGain.findLastIndex((value) => value > logGain[halfTurn] - Math.log(1000)) + 1
}
