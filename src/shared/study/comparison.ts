import { formatCount, formatNumber, formatShort } from '../format'
import { leastBy } from '../numeric/lists'
import { friedmanTest, holmAdjusted, rankSumTest } from '../numeric/rank-tests'
import { percent } from './result-text'
import type { FunctionResult, PairResult } from './results'

export const SIGNIFICANCE = 0.05
const UNEQUAL_EFFORT = 1.2

export type ComparedSample = Pick<
  PairResult,
  'label' | 'meanEvaluations' | 'errors' | 'summary' | 'successRate' | 'expectedEvaluations'
>

export interface PairwiseTest {
  /** Labels; the first is the one whose errors tend to be lower. */
  first: string
  second: string
  p: number
  /** After Holm's correction over all the pairs on this function. */
  adjustedP: number
  /** The chance that a run of the first ends lower than one of the second. */
  effect: number
  significant: boolean
}

export interface Comparison {
  /** The leader's tests come first. */
  tests: PairwiseTest[]
  verdict: string
}

export function formatP(p: number): string {
  return p < 0.001 ? '< 0.001' : formatNumber(p, 2)
}

/** Vargha and Delaney's thresholds. */
export function effectWord(effect: number): string {
  return effect >= 0.71 ? 'large' : effect >= 0.64 ? 'medium' : effect >= 0.56 ? 'small' : 'negligible'
}

const pText = (p: number): string => `p ${p < 0.001 ? '' : '= '}${formatP(p)}`
const ascending = (a: number, b: number): number => (a < b ? -1 : a > b ? 1 : 0)

function listed(labels: string[]): string {
  const shown = labels.length > 4 ? [...labels.slice(0, 3), `${labels.length - 3} more`] : labels
  return new Intl.ListFormat('en-GB').format(shown)
}

/** Rank-sum tests of the final errors, between all the optimizers on one function. */
export function compareOptimizers({ pairs }: { pairs: ComparedSample[] }): Comparison | undefined {
  if (pairs.length < 2) return undefined
  const order = pairs.toSorted(
    (a, b) => ascending(a.summary.median, b.summary.median) || ascending(a.summary.mean, b.summary.mean),
  )
  const raw = order.flatMap((a, i) =>
    order.slice(i + 1).map((b) => {
      const { p, effect } = rankSumTest(a.errors, b.errors)
      return effect >= 0.5
        ? { first: a.label, second: b.label, p, effect }
        : { first: b.label, second: a.label, p, effect: 1 - effect }
    }),
  )
  const adjusted = holmAdjusted(raw.map(({ p }) => p))
  const tests = raw.map((test, i) => ({ ...test, adjustedP: adjusted[i], significant: adjusted[i] < SIGNIFICANCE }))
  return {
    tests,
    verdict: [
      verdictOf(order[0].label, tests.slice(0, order.length - 1)),
      ...effortRemark(order),
      ...successRemark(order),
      ...speedRemark(pairs),
    ].join(' '),
  }
}

function verdictOf(leader: string, tests: PairwiseTest[]): string {
  const won = tests.filter(({ significant, first }) => significant && first === leader)
  const lost = tests.filter(({ significant, first }) => significant && first !== leader)
  const open = tests.filter(({ significant }) => !significant).map(({ first, second }) => (first === leader ? second : first))
  if (lost.length > 0)
    return `${leader} has the lowest median, but ${listed(lost.map(({ first }) => first))} ends lower more often.`
  if (won.length === 0) return `${leader} has the lowest median, but these runs show no real difference from ${listed(open)}.`
  const weakest = won.reduce((a, b) => (b.adjustedP > a.adjustedP ? b : a))
  const effect = Math.min(...won.map((test) => test.effect))
  const evidence = `${won.length > 1 ? 'at the least, ' : ''}${pText(weakest.adjustedP)} and a ${effectWord(effect)} effect`
  const beaten = open.length === 0 && won.length > 1 ? 'all the others' : listed(won.map(({ second }) => second))
  return `${leader} tends to end lower than ${beaten} (${evidence})${open.length > 0 ? `, but cannot be told from ${listed(open)}` : ''}.`
}

/** A limit on generations, or a method that ends by itself, can leave most of a budget unused. */
function effortRemark([leader, ...others]: ComparedSample[]): string[] {
  const briefest = leastBy(others, ({ meanEvaluations }) => meanEvaluations)
  if (leader.meanEvaluations < UNEQUAL_EFFORT * briefest.meanEvaluations) return []
  const [more, fewer] = [leader, briefest].map(({ meanEvaluations }) => formatCount(Math.round(meanEvaluations)))
  return [`But ${leader.label} spent ${more} evaluations a run, and ${briefest.label} only ${fewer}.`]
}

/** The lowest median can go with frequent failure. `order` has the leader first. */
function successRemark([leader, ...others]: ComparedSample[]): string[] {
  const surest = others.reduce((a, b) => (b.successRate > a.successRate ? b : a))
  if (surest.successRate <= leader.successRate) return []
  return [`Yet ${surest.label} succeeds in ${percent(surest.successRate)} of its runs, against ${percent(leader.successRate)}.`]
}

/** Between optimizers that always succeed, the last digits of the error matter less than the time taken. */
function speedRemark(pairs: ComparedSample[]): string[] {
  const sure = pairs
    .filter(({ successRate }) => successRate === 1)
    .toSorted((a, b) => a.expectedEvaluations - b.expectedEvaluations)
  if (sure.length < 2 || sure[0].expectedEvaluations === sure[1].expectedEvaluations) return []
  return [`Of the ${sure.length} that succeed in every run, ${sure[0].label} needs the fewest evaluations on average.`]
}

export interface Ranking {
  /** Best first. */
  ranks: { label: string; meanRank: number }[]
  functions: number
  statistic: number
  p: number
  verdict: string
}

/** Friedman's ranks of the median errors, over the functions on which every optimizer has a run. */
export function rankOverFunctions(results: FunctionResult[], optimizers: { label: string }[]): Ranking | undefined {
  const blocks = results
    .filter(({ pairs }) => pairs.length === optimizers.length)
    .map(({ pairs }) => pairs.map(({ summary }) => summary.median))
  if (blocks.length < 2 || optimizers.length < 2) return undefined
  const { meanRanks, statistic, p } = friedmanTest(blocks)
  const ranks = optimizers.map(({ label }, i) => ({ label, meanRank: meanRanks[i] })).toSorted((a, b) => a.meanRank - b.meanRank)
  const leaders = ranks.filter(({ meanRank }) => meanRank === ranks[0].meanRank).map(({ label }) => label)
  const lead = `Over ${blocks.length} functions, ${listed(leaders)} ${leaders.length > 1 ? 'share' : 'has'} the best mean rank, ${formatShort(ranks[0].meanRank, 3)}`
  const finding = p < SIGNIFICANCE ? 'the ranks differ by more than chance' : 'the ranks differ no more than chance allows'
  return { ranks, functions: blocks.length, statistic, p, verdict: `${lead}; ${finding} (Friedman ${pText(p)}).` }
}
