import { mean } from 'simple-statistics'
import { expect, test } from 'vitest'
import { readStudy, writeStudy } from '../../src/renderer/explorer/form/forms'
import { compareOptimizers } from '../../src/shared/study/comparison'
import { studyResults } from '../../src/shared/study/results'
import { checkOfSettings, parseSettingsSearch, searchSettings } from '../../src/shared/study/settings-search'
import { finishedStudy } from './support'

const STUDY = {
  functions: ['sphere', 'nondiff'].map((name) => ({ name, dimension: 2 })),
  optimizers: [{ name: 'one-plus-one', stepRule: 'constant', step: 0.5 }],
  budget: 100,
  runs: 30,
}
const specOf = (terms = {}, study = {}) =>
  parseSettingsSearch({ trials: 25, trialRuns: 5, ...terms, study: { ...STUDY, ...study } })
const search = (spec, options?) => searchSettings(spec, { spec: spec.study.functions[0] }, options)

test('a step that is far too long is shortened, and the gain holds on fresh seeds and another function', () => {
  const spec = specOf()
  const found = search(spec)
  expect(found).toMatchObject({ trials: 25, settings: [{ key: 'step', start: 0.5, low: 0.05, high: 5 }] })
  expect(found.settings[0].tuned).toBeLessThan(0.2)
  expect(search(spec)).toEqual(found)
  const check = checkOfSettings(spec, found)
  for (const result of studyResults(finishedStudy(check)))
    expect(compareOptimizers(result).tests).toMatchObject([{ first: 'tuned', significant: true }])

  // The trials had the seeds after the check's 1 … 30.
  const [{ pairs }] = studyResults(finishedStudy({ ...check, seed: 31, runs: 5 }))
  expect(pairs.map(({ errors }) => mean(errors))).toEqual(
    [found.startMean, found.tunedMean].map((value) => expect.closeTo(value, 12)),
  )
})

test('a function that is maximised gets a higher mean', () => {
  const functions = [{ name: 'expression', expression: '5 - x1^2 - x2^2', dimension: 2, maximise: true }]
  const { startMean, tunedMean } = search(specOf({}, { functions }))
  expect(tunedMean).toBeGreaterThan(startMean)
  expect(tunedMean).toBeLessThanOrEqual(5)
})

test('values that do not go together are passed over, and whole numbers stay whole', () => {
  const spec = specOf({ settings: ['N', 'n'], tuner: { name: 'random' } }, { optimizers: [{ name: 'ga-nbest', N: 10, n: 10 }] })
  const [N, n] = search(spec).settings.map(({ tuned }) => tuned)
  expect([N % 1, n % 1]).toEqual([0, 0])
  expect(n).toBeLessThanOrEqual(N)
})

test('a search that is stopped keeps the best of its whole trials', () => {
  let polls = 0
  const stopped = search(specOf({ tuner: { name: 'random' } }), { cancelled: () => ++polls > 4000 })
  expect(stopped.trials).toBeLessThan(25)
  expect(stopped).toEqual(search(specOf({ tuner: { name: 'random' }, trials: stopped.trials })))
})

test.each([
  [{ settings: ['stpe'] }, {}, /stpe.*step/],
  [{ settings: ['stepRule'] }, {}, 'stepRule is not a number'],
  [{ settings: ['P1'] }, {}, 'P1 has no effect with this stepRule'],
  [{ settings: ['P2'] }, { optimizers: [{ name: 'ga-nbest' }] }, 'P2 has no default'],
  [{ settings: ['elitismRate'] }, { optimizers: [{ name: 'ga', replacement: 'if-better' }] }, 'elitismRate has no effect'],
  [{}, { optimizers: [{ name: 'de', N: 10, G: 5 }] }, 'G ends each run after 50 evaluations'],
  [{}, { optimizers: [{ name: 'ga', N: 10, generations: 4 }] }, 'generations ends each run after 40 evaluations'],
  [{}, { optimizers: [{ name: 'auto' }] }, 'auto has no number to tune'],
  [{}, { optimizers: [{ name: 'de' }, { name: 'pso' }] }, 'one optimizer is tuned at a time'],
  [{}, { sweep: { setting: 'step', values: [1] } }, 'leave out the sweep'],
  [{ tuner: { name: 'de', budget: 9 } }, {}, 'its budget is the number of trials'],
])('%j with %j is refused', (terms, study, message) => {
  expect(() => specOf(terms, study)).toThrow(message)
})

test('a search comes out of the form as it went in', () => {
  const spec = specOf({ settings: ['step'], tuner: { name: 'de' } })
  expect(readStudy(writeStudy(spec.study, spec), undefined)).toEqual({ spec: spec.study, search: spec, issues: [] })
})
