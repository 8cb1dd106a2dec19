import { FAMILIES, FIRST_ORDER, UNSTABLE_FAMILIES, type Family, type ModelKind } from '../fitting/families'
import { including, intervalsOf } from '../fitting/intervals'
import type { Start } from '../fitting/misfit'
import { trialOf } from '../fitting/problem'
import { withRivals } from '../fitting/rivals'
import type { Candidate, FittedModel, ScaledLog } from '../fitting/scaled-log'
import { deviation } from '../signals/series'
import { cheapest, NO_DRIFT } from './drift'
import type { DriftedFit, DriftSearch } from './drift-search'

/** Costs are minus twice the log likelihood. Within this much of the best, a model cannot be ruled out. */
export const RIVAL_COST = 10
export const LISTED_MODELS = 5
/** What a load that sets in during the log must buy. */
export const LOAD_PRICE = 20

const RIPPLE = { damping: 0.05, left: 0.7 }

/** A settling plant pays a little against an integrating one; `extras` are further parameters. */
const COMPLEXITY: Record<ModelKind, { fixed: number; extras: number }> = {
  integrating: { fixed: 0, extras: 0 },
  fopdt: { fixed: 2.5, extras: 0 },
  'integrating-lag': { fixed: 0, extras: 1 },
  sopdt: { fixed: 2.5, extras: 1 },
  underdamped: { fixed: 5, extras: 1 },
  'integrating-zero': { fixed: 10, extras: 2 },
  'sopdt-zero': { fixed: 12, extras: 2 },
  unstable: { fixed: 20, extras: 0 },
  'unstable-lag': { fixed: 20, extras: 1 },
}

export function scoreOf({ family, point, cost }: DriftedFit, { data }: DriftSearch): number {
  const { fixed, extras } = COMPLEXITY[family.kind]
  const load = point.length > 1 + family.shapeSize ? LOAD_PRICE : 0
  return cost + fixed + load + extras * Math.max(Math.log(data.time.length), 0.01 * data.time.length)
}

export function rankedByScore(fits: DriftedFit[], search: DriftSearch): DriftedFit[] {
  return fits.toSorted((a, b) => scoreOf(a, search) - scoreOf(b, search))
}

interface Scope {
  families: readonly Family[]
  /** Where the likelier first-order fit has another sign, both are followed. */
  sign: number
  /** First-order fits to start from, beside the grid's. */
  seeds?: Candidate[]
}

/** The fits of these families, best first. */
export function fitWithDrift(search: DriftSearch, start: Start, { families, sign, seeds = [] }: Scope): DriftedFit[] {
  const seeded = seeds.map(({ family, point }) => search.settled(search.withDrift(family, start, point, NO_DRIFT, true)))
  const firstOrder = [...search.fitFromGrid(FIRST_ORDER, start), ...seeded]
  if (firstOrder.length === 0) return []
  const near = (simple: DriftedFit[], richer: readonly Family[]): DriftedFit[] => {
    const signed = simple.filter(({ gain }) => gain * sign > 0)
    const origins = new Set([cheapest(simple), ...(signed.length > 0 ? [cheapest(signed)] : [])])
    return [...origins].flatMap((origin) => richer.flatMap((family) => search.fitNear(family, origin)))
  }
  const stable = families.filter((family) => family !== FIRST_ORDER && !UNSTABLE_FAMILIES.includes(family))
  const fits = [...firstOrder, ...near(firstOrder, stable)]
  const unstable = families.includes(UNSTABLE_FAMILIES[0]) ? search.fitFromGrid(UNSTABLE_FAMILIES[0], start) : []
  if (unstable.length > 0) fits.push(...unstable, ...near([cheapest(unstable)], UNSTABLE_FAMILIES.slice(1)))
  const [best, second, ...others] = rankedByScore(
    fits.filter((fit) => !isRipple(fit, search)),
    search,
  )
  return rankedByScore([search.hopped(best), search.hopped(second), ...others], search)
}

/** A nearly undamped resonance can copy a ripple from elsewhere, which the drift cannot. It then explains little else. */
function isRipple({ family, point, start, gain }: DriftedFit, search: DriftSearch): boolean {
  if (!((family.parameters(point.slice(1)).damping ?? 1) < RIPPLE.damping)) return false
  const { output } = search.data
  const errors = new Float64Array(output.length)
  search.misfit(start).residuals({ ...trialOf(family, point), gain }, errors)
  return deviation(errors) > RIPPLE.left * deviation(output)
}

/** The models to show, of the best one's sign and with their intervals. A zero or an unstable pole is shown only if it wins. */
export function listedModels(log: ScaledLog, ranked: DriftedFit[], wholeLogStart?: Start): FittedModel[] {
  const { search } = log.condensed
  const [best] = ranked
  const signed = ranked.filter((fit) => fit.gain * best.gain > 0 && (fit === best || FAMILIES.includes(fit.family)))
  const distinct = signed.filter((fit, i) => signed.findIndex(({ family }) => family === fit.family) === i)
  const inWholeLog = (fit: DriftedFit): Candidate => ({
    ...fit,
    start: wholeLogStart ?? fit.start,
    point: log.condensed.isStretch ? fit.point.slice(0, 1 + fit.family.shapeSize) : fit.point,
  })
  const costs = new Map<Family, number>(distinct.map(({ family, cost }) => [family, cost]))
  const fitted = distinct.slice(0, LISTED_MODELS).flatMap((fit) =>
    log.fitted(inWholeLog(fit)).map((found) => {
      const intervals = including(intervalsOf(search, fit, log.gainUnit), found.model.parameters)
      return { ...found, model: { ...found.model, intervals } }
    }),
  )
  if (fitted.length === 0) return []
  return withRivals(
    fitted,
    search.scales.interval,
    ({ candidate }) => (costs.get(candidate.family) ?? Infinity) < best.cost + RIVAL_COST,
  )
}
