import { z } from 'zod'
import { FIGURE_KEYS, FIGURES, type FigureKey } from '../control/figures'
import type { Controller } from '../control/pid'
import { knownKeys, parseInput } from '../schema'
import { roundToDigits, roundTowards } from '../numeric/rounding'
import type { Assessment } from './assess'
import { figureTerms, objectiveOf, parseDesign, type Design } from './design'
import { excessOver, withLimit } from './limits'
import { tunableDesign, type TunableDesign } from './tunable'

const MAX_SWEEP_POINTS = 50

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

const USUAL_SPANS: Partial<Record<FigureKey, [from: number, to: number]>> = {
  phaseMarginDeg: [30, 65],
  ms: [1.3, 2],
  mt: [1.1, 1.8],
  gainMarginUp: [1.5, 5],
  gainMarginDown: [0.2, 0.9],
  overshootPercent: [0, 35],
  undershootPercent: [0, 35],
}
const USUAL_POINTS = 8
/** A figure within this share of its limit is held back by it. */
const BINDING = 0.03
/** Of the limits that bind, the first of these says most about the loop. */
const TELLING: readonly FigureKey[] = ['ms', 'uMax', 'phaseMarginDeg', 'mt', 'noiseGain']

/** A span that holds the design's own limit; without one, it lies around `present`, the figure of the design on show. */
export function sweepOf(figure: FigureKey, design: Design | undefined, present?: number): Sweep {
  const limit = design?.constraints[figure]
  const centre = limit ?? (present !== undefined && present > 0 && present < Infinity ? roundToDigits(present, 1) : 1)
  const usual = USUAL_SPANS[figure]
  const holdsLimit = usual && (limit === undefined || (limit >= usual[0] && limit <= usual[1]))
  const [from, to] = holdsLimit ? usual : spanAround(figure, centre)
  return { figure, from: roundToDigits(from, 3), to: roundToDigits(to, 3), points: USUAL_POINTS }
}

function spanAround(figure: FigureKey, centre: number): [from: number, to: number] {
  if (figure === 'phaseMarginDeg') return [Math.max(0, centre - 20), Math.min(180, centre + 15)]
  if (figure === 'gainMarginDown') return [Math.max(0, centre - 0.3), Math.min(1, centre + 0.3)]
  // These ratios are at their best, or their worst, at 1.
  const base = ['ms', 'mt', 'gainMarginUp'].includes(figure) && centre >= 1 ? 1 : 0
  const size = centre - base || 0.5
  return [centre === base ? base : base + 0.4 * size, base + 1.8 * size]
}

/** Sweeps a limit that is on and that binds, else the one that is nearest to binding. With no limits, it sweeps Ms. */
export function defaultSweep(design: Design, assessment?: Pick<Assessment, 'worstCase'>): Sweep {
  const ranked = figureTerms(design.constraints).map(({ key, value: limit }) => {
    const excess = assessment?.worstCase.stable ? excessOver(key, assessment.worstCase[key], limit) : 0
    const room = -excess / (limit || 1)
    const rank = TELLING.includes(key) ? TELLING.indexOf(key) : TELLING.length
    // A limit that is missed binds hardest.
    return { key, rank, room: room < 0 ? -1 : room <= BINDING ? 0 : Math.min(room, Number.MAX_VALUE) }
  })
  return sweepOf(ranked.toSorted((a, b) => a.room - b.room || a.rank - b.rank).at(0)?.key ?? 'ms', design)
}

/**
 * The positions of the slider from safer to faster: the design's own limit on robustness, or Ms if it has none. That limit's
 * value is one of them. For a margin, the safer end is the higher one.
 */
export function robustnessSweep(design: Design): Sweep {
  const figure =
    (['ms', 'phaseMarginDeg', 'mt', 'gainMarginUp'] as const).find((key) => design.constraints[key] !== undefined) ?? 'ms'
  const limit = design.constraints[figure] ?? 1.6
  if (figure === 'phaseMarginDeg') {
    const from = limit - 5 * Math.min(4, Math.floor(limit / 10))
    return { figure, from: Math.min(from, 140), to: Math.min(from, 140) + 40, points: 9 }
  }
  if (limit <= 1.01) return { figure, from: limit, to: roundToDigits(limit + 0.8, 4), points: 9 }
  const step = roundTowards((limit - 1) / 6 + 1e-12, 1, -1)
  return { figure, from: roundToDigits(limit - 4 * step, 4), to: roundToDigits(limit + 4 * step, 4), points: 9 }
}

export function sweptLimits({ from, to, points }: Sweep): number[] {
  return [...new Set(Array.from({ length: points }, (_, i) => roundToDigits(from + ((to - from) * i) / (points - 1), 4)))]
}

/** One design for each value of the limit, rising. Throws an `InputError` if a value is not a valid limit. */
export function sweptDesigns(design: Design, sweep: Sweep): { limit: number; design: TunableDesign }[] {
  const { figure } = parseInput(sweepSchema, sweep)
  return sweptLimits(sweep).map((limit) => ({ limit, design: tunableDesign(parseDesign(withLimit(design, figure, limit))) }))
}

export function tradeOffPoint(design: Design, limit: number, { controller, feasible, worstCase }: Assessment): TradeOffPoint {
  return { limit, controller, feasible, objective: objectiveOf(design, worstCase) }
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
