import { chiSquaredTail, twoSidedNormalTail } from './distributions'

/** Ranks from 1; equal values share the mean of theirs. `ties` is Σ (t³ - t) over the groups of t equal values. */
function rank(values: readonly number[]): { ranks: number[]; ties: number } {
  const order = values.map((_, i) => i).toSorted((i, j) => (values[i] < values[j] ? -1 : values[i] > values[j] ? 1 : 0))
  const ranks = values.map(() => 0)
  let ties = 0
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++
    for (let k = start; k < end; k++) ranks[order[k]] = (start + end + 1) / 2
    ties += (end - start) ** 3 - (end - start)
  }
  return { ranks, ties }
}

export interface RankSumResult {
  /** Two-sided. */
  p: number
  /** Vargha and Delaney's A: the chance that a value of the first sample is below one of the second, a tie counting half. */
  effect: number
}

/** P(U ≤ u) without ties, from the coefficients of the Gaussian binomial Π (1 - q^(large + i)) / (1 - q^i). */
function exactLowerTail(u: number, small: number, large: number): number {
  const chances = new Float64Array(u + 1)
  chances[0] = 1
  for (let i = 1; i <= small; i++) {
    for (let k = u; k >= large + i; k--) chances[k] -= chances[k - large - i]
    for (let k = i; k <= u; k++) chances[k] += chances[k - i]
    for (let k = 0; k <= u; k++) chances[k] *= i / (large + i)
  }
  return chances.reduce((sum, chance) => sum + chance, 0)
}

const EXACT_UP_TO = 8

/**
 * The Wilcoxon–Mann–Whitney test of two samples that are not empty. Like SciPy's `mannwhitneyu`, it is exact if a sample
 * is small and nothing ties; otherwise it uses the normal approximation, corrected for ties and continuity.
 */
export function rankSumTest(first: readonly number[], second: readonly number[]): RankSumResult {
  const [m, n] = [first.length, second.length]
  const { ranks, ties } = rank([...first, ...second])
  const above = ranks.slice(0, m).reduce((sum, value) => sum + value, 0) - (m * (m + 1)) / 2
  const u = Math.min(above, m * n - above)
  const effect = 1 - above / (m * n)
  if (ties === 0 && Math.min(m, n) <= EXACT_UP_TO)
    return { p: Math.min(1, 2 * exactLowerTail(u, Math.min(m, n), Math.max(m, n))), effect }
  const variance = ((m * n) / 12) * (m + n + 1 - ties / ((m + n) * (m + n - 1)))
  return { p: variance > 0 ? twoSidedNormalTail(((m * n) / 2 - u - 0.5) / Math.sqrt(variance)) : 1, effect }
}

/** Holm's step-down adjustment, in the order given. */
export function holmAdjusted(ps: readonly number[]): number[] {
  const adjusted = [...ps]
  let highest = 0
  for (const [position, i] of ps
    .map((_, index) => index)
    .toSorted((a, b) => ps[a] - ps[b])
    .entries()) {
    highest = Math.max(highest, (ps.length - position) * ps[i])
    adjusted[i] = Math.min(1, highest)
  }
  return adjusted
}

export interface FriedmanResult {
  /** 1 is the lowest value. */
  meanRanks: number[]
  statistic: number
  p: number
}

/** Friedman's test with the correction for ties. Each block holds one value for every treatment. */
export function friedmanTest(blocks: readonly (readonly number[])[]): FriedmanResult {
  const [n, k] = [blocks.length, blocks[0].length]
  const ranked = blocks.map(rank)
  const meanRanks = blocks[0].map((_, j) => ranked.reduce((sum, { ranks }) => sum + ranks[j], 0) / n)
  const correction = 1 - ranked.reduce((sum, { ties }) => sum + ties, 0) / (n * k * (k * k - 1))
  const spread = meanRanks.reduce((sum, mean) => sum + (mean - (k + 1) / 2) ** 2, 0)
  const statistic = correction > 0 ? (12 * n * spread) / (k * (k + 1) * correction) : 0
  return { meanRanks, statistic, p: chiSquaredTail(statistic, k - 1) }
}
