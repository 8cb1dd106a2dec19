import type { Assessment } from './assess'

/** `assessment` may be the result of a search, which has counted its evaluations. */
export function verdictOf(assessment: Assessment & { evaluations?: number }): string {
  const { figures, worstCase, limits, feasible, evaluations = 0 } = assessment
  if (!worstCase.stable && evaluations > 0)
    return `No stabilising controller was found${figures.stable ? ' for the worst case' : ''}`
  if (!worstCase.stable) return figures.stable ? 'Unstable in the worst case' : 'Unstable'
  if (limits.length === 0) return 'Stable; no limits are set'
  const missed = limits.filter(({ met }) => !met).length
  return feasible ? 'Meets every limit' : `Misses ${missed} of ${limits.length} limit${limits.length === 1 ? '' : 's'}`
}
