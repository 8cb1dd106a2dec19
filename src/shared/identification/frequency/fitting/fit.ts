import { median } from 'simple-statistics'
import { responseIndices } from '../../../plants/evidence-thinning'
import { MAX_AUTOMATIC_ORDER, MIN_POINTS } from '../options'
import { actionOf, errorSizes, logErrors, poleCount, responseOf, type Factored } from './factored'
import { errorCorrelation, OrderSearch, priceOf, type Candidate } from './order-search'
import { cartesian, pickPoints, pointsWhere, wrapped, type Points } from './points'
import { refine } from './refine'
import { apparentDelay, localScatter, lonePoints, POINTS_FOR_SCATTER, weightedBy, withoutDelay, withoutDrowned } from './scatter'

/** Of more points than these, a selection is used: to find the structure, to choose the order, and for the last fit. */
const SEARCH_POINTS = 300
const CHOICE_POINTS = 600
const FINAL_POINTS = 4000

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
  const { points, ...leftOut } = screened(thinned(measured, FINAL_POINTS))
  if (points.omega.length < MIN_POINTS) return { models: [], points, ...leftOut, tailCut: false, signInDoubt: false }
  const whole = fitOrders(points, order)
  const useful = pointsWhere(points, (i) => i < usefulCount(points))
  if (useful.omega.length < points.omega.length && useful.omega.length >= POINTS_FOR_SCATTER && fallsShort(whole))
    return { ...fitOrders(useful, order), ...leftOut, tailCut: true }
  return { ...whole, ...leftOut, tailCut: false }
}

function screened(all: Points): Pick<ResponseFit, 'points' | 'lone' | 'drowned'> {
  if (all.omega.length < POINTS_FOR_SCATTER) return { points: all, lone: [], drowned: 0 }
  const { smooth, scatter } = [0, apparentDelay(thinned(all, CHOICE_POINTS))]
    .map((delay) => withoutDelay(all, delay))
    .map((curve) => ({ smooth: curve, scatter: localScatter(curve) }))
    .reduce((a, b) => (total(b.scatter) < total(a.scatter) ? b : a))
  const lone = lonePoints(smooth, scatter).map((i) => all.omega[i])
  const clear = withoutDrowned(weightedBy(all, scatter), scatter)
  const points = pointsWhere(clear, (i) => !lone.includes(clear.omega[i]))
  return { points, lone, drowned: all.omega.length - clear.omega.length }
}

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0)

type OrderFit = Pick<ResponseFit, 'models' | 'points' | 'noise' | 'signInDoubt'>

function fitOrders(screenedPoints: Points, order?: number): OrderFit {
  const first = new OrderSearch(thinned(screenedPoints, SEARCH_POINTS)).run(order ?? 0, order ?? MAX_AUTOMATIC_ORDER)
  if (!first.best) return { models: [], points: screenedPoints, signInDoubt: false }
  // What the model leaves over shows the noise better than the curve did, whose sharp bends looked like noise too.
  const scatter = scatterAround(first.best.model, screenedPoints)
  const points = scatter ? weightedBy(screenedPoints, scatter) : screenedPoints
  const selection = thinned(points, CHOICE_POINTS, first.best.model)
  const search = new OrderSearch(selection).resume(
    [...first.byOrder.values(), ...first.byAction.values()].map(({ model }) => model),
  )
  const chosen = order === undefined ? supported(search, selection) : search.byOrder.get(order)
  if (!chosen) return { models: [], points, signInDoubt: false }
  const away = ({ model }: Candidate): number => poleCount(model) - poleCount(chosen.model)
  const others = [...search.byOrder.values()].filter((other) => other.score < Infinity).sort((a, b) => a.score - b.score)
  const beside = [
    others.find((other) => away(other) < 0),
    others.find((other) => away(other) > 0 && other.scale < 0.97 * chosen.scale),
  ]
  const opposite = search.byAction.get(-actionOf(chosen.model))
  return {
    models: [
      chosen,
      ...beside.flatMap((other) => other ?? []).filter(({ model }) => actionOf(model) === actionOf(chosen.model)),
    ].map(({ model }) => refine(model, points, 30).model),
    points,
    noise: scatter && median(scatter),
    signInDoubt: opposite !== undefined && opposite.score < chosen.score + 4,
  }
}

function scatterAround(model: Factored, points: Points): number[] | undefined {
  const count = points.omega.length
  if (count < POINTS_FOR_SCATTER) return undefined
  const errors = Array.from(logErrors(model, points))
  return localScatter({ ...points, logGain: errors.slice(0, count), phase: errors.slice(count) })
}

/** Errors that neighbours share are fewer independent facts, so parameters then cost more. */
function supported({ byOrder, best }: OrderSearch, points: Points): Candidate | undefined {
  if (!best) return undefined
  const correlation = Math.max(0, errorCorrelation(best.model, points))
  const surcharge = correlation < 0.2 ? 0 : Math.min(4, (2 * correlation) / (1 - correlation))
  const score = (candidate: Candidate): number => candidate.score + surcharge * priceOf(candidate.model, points.omega.length)
  return [...byOrder.values()].reduce((a, b) => (score(b) < score(a) ? b : a))
}

function fallsShort({ models, points, noise = 0 }: OrderFit): boolean {
  if (models.length === 0) return true
  const sizes = errorSizes(models[0], points).map((size, i) => size * points.weight[i])
  return Math.sqrt(total(sizes.map((size) => size ** 2)) / sizes.length) > Math.max(0.005, 1.5 * noise)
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
