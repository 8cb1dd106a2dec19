import { z } from 'zod'
import { comparable, FIGURE_KEYS, FIGURES, type FigureKey } from '../control/figures'
import type { Controller } from '../control/pid'
import { knownKeys, parseInput } from '../input-error'
import { roundToDigits } from '../numeric/rounding'
import type { Assessment } from './assess'
import { objectiveTerms, parseDesign, type Design } from './design'
import { tunableDesign, type TunableDesign } from './tunable'

export const MAX_SWEEP_POINTS = 50

/** One limit, stepped evenly from one value to another. */
export interface Sweep {
  figure: FigureKey
  from: number
  to: number
  points: number
}

export const sweepSchema: z.ZodType<Sweep> = knownKeys({
  figure: z.enum(FIGURE_KEYS),
  from: z.number(),
  to: z.number(),
  points: z.number().int().min(2).max(MAX_SWEEP_POINTS),
}).refine(({ from, to }) => from < to, { path: ['to'], error: 'must be above the start' })

/** The best design found under one value of the limit. */
export interface TradeOffPoint {
  limit: number
  controller: Controller
  feasible: boolean
  /** At the worst case. */
  objective: number
}

export function withLimit(design: Design, figure: FigureKey, limit: number): Design {
  return { ...design, constraints: { ...design.constraints, [figure]: limit } }
}

/** One design for each value of the limit, rising. Throws an `InputError` if a value is not a valid limit. */
export function sweptDesigns(design: Design, sweep: Sweep): { limit: number; design: TunableDesign }[] {
  const { figure, from, to, points } = parseInput(sweepSchema, sweep)
  const limits = Array.from({ length: points }, (_, i) => roundToDigits(from + ((to - from) * i) / (points - 1), 4))
  return [...new Set(limits)].map((limit) => ({ limit, design: tunableDesign(parseDesign(withLimit(design, figure, limit))) }))
}

export function tradeOffPoint(design: Design, limit: number, { controller, feasible, worstCase }: Assessment): TradeOffPoint {
  const objective = objectiveTerms(design).reduce((sum, { key, value }) => sum + value * comparable(key, worstCase[key]), 0)
  return { limit, controller, feasible, objective }
}

/** A design within a tight limit is within every looser one, so a looser point takes it if it found nothing better. */
export function bestKnown(points: readonly TradeOffPoint[], figure: FigureKey): TradeOffPoint[] {
  const loosening = FIGURES[figure].better === 'lower' ? 1 : -1
  let best: TradeOffPoint | undefined
  return points
    .toSorted((a, b) => loosening * (a.limit - b.limit))
    .map((point) => {
      if (point.feasible && !(best && best.objective < point.objective)) best = point
      return { ...(best ?? point), limit: point.limit }
    })
    .toSorted((a, b) => a.limit - b.limit)
}
