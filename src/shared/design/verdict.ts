import type { Assessment } from './assess'

const FAULTS: Record<NonNullable<Assessment['fault']>, string> = {
  refused: 'The controller would not run these gains',
  cycle: 'The step ends in a limit cycle',
  lost: 'The step loses the plant',
  offset: 'The step does not reach the setpoint',
  unfinished: 'The step does not settle',
}

/** `assessment` may be the result of a search, which has counted its evaluations. */
export function verdictOf(assessment: Assessment & { evaluations?: number }): string {
  const { figures, worstCase, limits, feasible, fault, evaluations = 0 } = assessment
  if (fault === 'refused') return FAULTS[fault]
  if (!worstCase.stable && evaluations > 0)
    return `No stabilising controller was found${figures.stable ? ' for the worst case' : ''}`
  if (!worstCase.stable) return figures.stable ? 'Unstable in the worst case' : 'Unstable'
  if (fault) return FAULTS[fault]
  if (limits.length === 0) return 'Stable; no limits are set'
  const missed = limits.filter(({ met }) => !met).length
  return feasible ? 'Meets every limit' : `Misses ${missed} of ${limits.length} limit${limits.length === 1 ? '' : 's'}`
}
