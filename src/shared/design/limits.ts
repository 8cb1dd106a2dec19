import { formatFigure } from '../control/figure-text'
import { comparable, FIGURES, type FigureKey, type Figures } from '../control/figures'
import { formatNumber, formatShort } from '../format'
import { figureTerms, type Design, type FigureValues } from './design'

/** Beyond this Ms, a design gets a warning unless a limit on Ms or Mt allows it. */
export const FRAGILE_MS = 2.5
/** Beyond this one it gets a warning in any case: the phase margin may be 14°. */
export const BRITTLE_MS = 4

export interface LimitCheck {
  key: FigureKey
  limit: number
  /** The worst-case figure. */
  value: number
  met: boolean
  /** How far the figure is beyond the limit, in its own unit; negative within it. */
  excess: number
}

export function excessOver(key: FigureKey, value: number, limit: number): number {
  return FIGURES[key].better === 'lower' ? comparable(key, value) - limit : limit - comparable(key, value)
}

export function checkLimits(constraints: FigureValues, worstCase: Figures): LimitCheck[] {
  return figureTerms(constraints).map(({ key, value: limit }) => {
    const excess = worstCase.stable ? excessOver(key, worstCase[key], limit) : Infinity
    return { key, limit, value: worstCase[key], met: excess <= 0, excess }
  })
}

/** Such as "≤ 10 V". */
export function formatLimit(key: FigureKey, limit: number, inputUnit: string): string {
  return `${FIGURES[key].better === 'lower' ? '≤' : '≥'} ${formatFigure(key, limit, inputUnit, formatShort)}`
}

export function describeMiss({ key, limit, value, excess }: LimitCheck, inputUnit: string): string {
  const { label } = FIGURES[key]
  const limitText = formatLimit(key, limit, inputUnit)
  if (!Number.isFinite(excess)) return `${label} has no finite value, so its limit (${limitText}) is not met.`
  // A difference of two percentages is in points: "by 14 %" would be read as a share of the limit.
  const amount =
    FIGURES[key].unit === '%'
      ? `${formatNumber(excess, 3)} percentage points`
      : formatFigure(key, excess, inputUnit, (size) => formatNumber(size, 3))
  return `${label} reaches ${formatFigure(key, value, inputUnit)} and misses its limit (${limitText}) by ${amount}.`
}

export function withLimit(design: Design, figure: FigureKey, limit: number): Design {
  return { ...design, constraints: { ...design.constraints, [figure]: limit } }
}
