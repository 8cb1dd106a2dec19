import type { Assessment } from './assess'

export function verdictOf({ figures, worstCase, limits, feasible }: Assessment): string {
  if (!worstCase.stable) return figures.stable ? 'Unstable in the worst case' : 'Unstable'
  if (limits.length === 0) return 'Stable; no limits are set'
  const missed = limits.filter(({ met }) => !met).length
  return feasible ? 'Meets every limit' : `Misses ${missed} of ${limits.length} limit${limits.length === 1 ? '' : 's'}`
}
