import Papa from 'papaparse'
import { describe, expect, test } from 'vitest'
import { CEC_FUNCTIONS } from '../../src/shared/functions/cec2015/suite'
import { cecReport } from '../../src/shared/study/cec-report'
import { compareOptimizers, rankOverFunctions } from '../../src/shared/study/comparison'
import { studyResults } from '../../src/shared/study/results'
import { progressOf, updatedStudy } from '../../src/shared/study/study'
import { studyCsv } from '../../src/shared/study/study-csv'
import { finishedStudy, newStudy, studyWithValues } from './support'

const named = (...labels) => labels.map((label) => ({ name: 'de', label }))

test('success, expected evaluations, the budget for a rate and the minima, worked by hand', () => {
  const { study } = newStudy({ functions: [{ name: 'nondiff2' }], budget: 1000, runs: 4, successRate: 0.5, seed: 10 })
  const run = (index, evaluations, values, minimum, gathered) => ({
    index,
    value: values.at(-1),
    evaluations: 1000,
    generations: 100,
    minimum,
    gathered,
    trace: { evaluations, values },
  })
  study.runs = [
    run(3, [1, 400], [5, 0.01], '−B', true),
    run(0, [1, 100, 900], [5, 0.005, 0.001], '+B', true),
    run(1, [1, 50], [5, 2], undefined, false),
    run(2, [1, 20, 30, 305], [5, 0.001, 0.5, 0.002], '+B', false),
  ]
  const [pair] = studyResults(study)[0].pairs
  expect(pair.errors).toEqual([0.001, 2, 0.002, 0.01])
  expect(pair.runs.map(({ seed, toTarget }) => [seed, toTarget])).toEqual([
    [10, 100],
    [11, Infinity],
    [12, 305],
    [13, 400],
  ])
  expect(pair).toMatchObject({
    successRate: 0.75,
    expectedEvaluations: (100 + 1000 + 305 + 400) / 3,
    budgetForRate: { evaluations: 305, generations: 31 },
  })
  expect(pair.minima).toEqual([
    { minimum: '+B', runs: 2, gathered: 1 },
    { minimum: null, runs: 1, gathered: 0 },
    { minimum: '−B', runs: 1, gathered: 1 },
  ])
  expect(studyResults({ ...study, spec: { ...study.spec, successRate: 0.95 } })[0].pairs[0].budgetForRate).toBeUndefined()
})

test('without a known optimum, errors are measured from the best run, in the right direction', () => {
  const errorsOf = (spec) =>
    studyResults(studyWithValues({ functions: [spec], runs: 4 }, (_f, _o, run) => [2, 4, 3, Infinity][run]))[0].pairs[0].errors
  expect(errorsOf({ name: 'expression', expression: 'x1' })).toEqual([0, 2, 1, Infinity])
  expect(errorsOf({ name: 'expression', expression: 'x1', maximise: true })).toEqual([2, 0, 1, Infinity])
  expect(errorsOf({ name: 'design', design: { plant: 'maglev' } })).toEqual([0, 1, 0.5, Infinity])
})

describe('the verdict', () => {
  const verdictOf = (offsets, runs = 20) => {
    const study = studyWithValues(
      { optimizers: named(...'ABC'.slice(0, offsets.length).split('')), runs },
      (_f, o, run) => 1 + offsets[o] + run,
    )
    return compareOptimizers(studyResults(study)[0]).verdict
  }

  test('names a clear winner', () => {
    expect(verdictOf([50, 0])).toBe('B tends to end lower than A (p < 0.001 and a large effect).')
  })

  test('says whom the leader cannot be told from', () => {
    expect(verdictOf([0.5, 0, 50])).toBe('B tends to end lower than C (p < 0.001 and a large effect), but cannot be told from A.')
  })

  test('says when the leader has spent more evaluations', () => {
    const optimizers = [
      { name: 'de', N: 10, G: 5, label: 'brief' },
      { name: 'de', N: 10, label: 'whole' },
    ]
    const study = finishedStudy({ functions: [{ name: 'sphere', dimension: 2 }], optimizers, budget: 400, runs: 10 })
    expect(compareOptimizers(studyResults(study)[0]).verdict).toContain(
      'But whole spent 400 evaluations a run, and brief only 50.',
    )
  })

  test('warns when the lowest median goes with more failures', () => {
    const study = studyWithValues({ optimizers: named('A', 'B'), runs: 20 }, (_f, o, run) => (o === 1 ? 0.001 : run < 4 ? 1 : 0))
    expect(compareOptimizers(studyResults(study)[0]).verdict).toContain('Yet B succeeds in 100 % of its runs, against 80 %.')
  })

  test("claims nothing that Holm's correction takes away", () => {
    // Four runs wholly below four others: p = 2/70 alone, and three times that among three pairs.
    expect(verdictOf([0, 10], 4)).toContain('p = 0.029')
    expect(verdictOf([0, 10, 20], 4)).toContain('no real difference')
  })
})

test('Friedman ranks follow the medians over the functions', () => {
  const functions = [2, 3, 4, 5].map((dimension) => ({ name: 'sphere', dimension }))
  const study = studyWithValues(
    { functions, optimizers: named('A', 'B', 'C'), runs: 3 },
    (f, o) => (f === 0 ? [1, 2, 3] : [2, 1, 3])[o],
  )
  const ranking = rankOverFunctions(studyResults(study), study.plan.optimizers)
  expect(ranking.ranks).toEqual([
    { label: 'B', meanRank: 1.25 },
    { label: 'A', meanRank: 1.75 },
    { label: 'C', meanRank: 3 },
  ])
  expect(ranking.p).toBeCloseTo(Math.exp(-6.5 / 2), 12)
})

describe('the CEC2015 score', () => {
  const functions = [10, 30].flatMap((dimension) => CEC_FUNCTIONS.map(({ name }) => ({ name, dimension })))
  const reportOf = (changes, errorOf) => {
    const study = studyWithValues(
      { functions, budget: 50, perDimension: true, runs: 20, ...changes },
      (f, _o, run) => 100 * ((f % 15) + 1) + errorOf(run),
    )
    return cecReport(study, studyResults(study))
  }

  test('adds 30 means and 30 medians', () => {
    const report = reportOf({}, (run) => (run === 0 ? 21 : 1))
    expect(report.optimizers[0].score).toBe(30 * (2 + 1))
    expect(report.departures).toEqual(['generated instance'])
  })

  test('counts errors under 1e-8 as 0, and lists each departure from the protocol', () => {
    const report = reportOf({ functions: functions.slice(0, 3), budget: 60, runs: 5 }, () => 5e-9)
    expect(report.optimizers[0].score).toBe(0)
    expect(report.departures).toEqual([
      'generated instance',
      '3 of the 30 problems',
      'a budget other than 50·D',
      'not 20 runs each',
    ])
  })
})

test('CSV keeps every digit, and a label stays text', () => {
  const study = studyWithValues({ optimizers: named('=1+1', 'b, "c"'), runs: 2 }, (_f, o, run) => (1 + o + run) / 3)
  const rowsOf = (table) => Papa.parse(studyCsv(study, table), { header: true, skipEmptyLines: true }).data
  expect(rowsOf('runs').map(({ optimizer, seed, error }) => [optimizer, seed, Number(error)])).toEqual([
    ["'=1+1", '1', 1 / 3],
    ["'=1+1", '2', 2 / 3],
    ['b, "c"', '1', 2 / 3],
    ['b, "c"', '2', 1],
  ])
  expect(rowsOf('summary')[0]).toMatchObject({ runs: '2', mean: '0.5', successRate: '0', budgetForRate: '' })
  expect(rowsOf('tests')).toMatchObject([{ first: "'=1+1", effect: '0.875' }])
})

test('progress counts evaluations, and an update that repeats a run adds nothing', () => {
  const all = studyWithValues({ sweep: { setting: 'budget', values: [100, 300] }, runs: 2 }, () => 1)
  const update = { id: all.id, status: 'running', seconds: 2, runs: all.runs.slice(0, 1) } as const
  const study = updatedStudy(updatedStudy({ ...all, runs: [] }, update), update)
  expect(progressOf(study)).toEqual({ share: 1 / 8, secondsLeft: 14 })
})

test('a sweep multiplies the optimizers that have the setting, and every label differs', () => {
  const { study } = newStudy({ optimizers: [{ name: 'de' }, { name: 'de' }], sweep: { setting: 'F', values: [0.1, 0.9] } })
  expect(study.plan.optimizers.map(({ label }) => label)).toEqual(['de F=0.1', 'de F=0.9', 'de F=0.1 (2)', 'de F=0.9 (2)'])
  expect(study.plan.settings[0].map(({ F }) => F)).toEqual([0.1, 0.9, 0.1, 0.9])
})

test.each([
  [{ runs: 50_001 }, 'runs: must be at most 50000'],
  [{ runs: 30_000, optimizers: named('A', 'B') }, '60,000 runs in all, and the limit is 50,000'],
  [{ functions: [] }, 'at least one function'],
  [{ optimizers: [{ name: 'de', budget: 5 }] }, 'the study sets the seed and the budget'],
  [
    { functions: [{ name: 'sphere', dimension: 1000 }], optimizers: [{ name: 'de', N: 100_000 }] },
    'optimizers.0.N: must be at most 20000 in 1000 dimensions',
  ],
  [{ budget: 1e9, perDimension: true }, 'above the limit'],
  [{ sweep: { setting: 'FF', values: [1] } }, 'the nearest known one is "F"'],
  [{ sweep: { setting: 'C', values: [0.5, 2] } }, "de's C must be at most 1"],
])('%j is refused', (input, message) => {
  expect(() => newStudy(input)).toThrow(message)
})
