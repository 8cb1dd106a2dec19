import { describe, expect, test } from 'vitest'
import { chiSquaredTail } from '../../src/shared/numeric/distributions'
import { friedmanTest, holmAdjusted, rankSumTest } from '../../src/shared/numeric/rank-tests'
import { summariseSample, wilsonInterval } from '../../src/shared/numeric/sample-summary'
import scipy from './scipy-values.json'

const expectRelative = (actual, expected) => expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-9 * Math.abs(expected))

describe('against SciPy', () => {
  test.each(scipy.rankSum)('rank-sum test %#', ({ first, second, u, p }) => {
    const result = rankSumTest(first, second)
    expectRelative(result.p, p)
    expectRelative(result.effect, 1 - u / (first.length * second.length))
  })

  test.each(scipy.friedman)('Friedman test %#', ({ blocks, meanRanks, statistic, p }) => {
    const result = friedmanTest(blocks)
    expectRelative(result.statistic, statistic)
    expectRelative(result.p, p)
    result.meanRanks.forEach((rank, i) => expectRelative(rank, meanRanks[i]))
  })

  test.each(scipy.wilson)('Wilson interval of $successes in $trials', ({ successes, trials, interval }) => {
    wilsonInterval(successes, trials).forEach((end, i) => expectRelative(end, interval[i]))
  })

  test.each(scipy.chiSquared)('χ² tail at $x with $degrees degrees', ({ x, degrees, p }) => {
    expectRelative(chiSquaredTail(x, degrees), p)
  })

  test.each(scipy.summaries)('summary', ({ sample, quartiles, mean, deviation }) => {
    const result = summariseSample(sample)
    const expected = [...quartiles, mean, deviation]
    const keys = ['best', 'lowerQuartile', 'median', 'upperQuartile', 'worst', 'mean', 'deviation']
    keys.forEach((key, i) => expectRelative(result[key], expected[i]))
  })
})

test("Holm's adjustment multiplies by the number of tests left, never falls, and stops at 1", () => {
  const adjusted = holmAdjusted([0.04, 0.01, 0.03, 0.005, 0.9, 0.6])
  ;[0.12, 0.05, 0.12, 0.03, 1, 1].forEach((p, i) => expect(adjusted[i]).toBeCloseTo(p, 12))
})

test('samples that are all alike show no difference', () => {
  expect(rankSumTest([0, 0, 0], [0, 0])).toEqual({ p: 1, effect: 0.5 })
  expect(
    friedmanTest([
      [1, 1, 1],
      [2, 2, 2],
    ]),
  ).toEqual({ meanRanks: [2, 2, 2], statistic: 0, p: 1 })
})

test('infinite errors tie with each other and rank last', () => {
  expect(rankSumTest([1, 2, Infinity], [Infinity, Infinity, 3])).toEqual(rankSumTest([1, 2, 9], [9, 9, 3]))
  expect(summariseSample([1, Infinity, Infinity, 3, 2])).toMatchObject({ best: 1, median: 3, worst: Infinity, mean: Infinity })
})

test('the deviation of tiny errors does not underflow', () => {
  expectRelative(summariseSample([1e-200, 2e-200, 3e-200]).deviation, 1e-200)
})
