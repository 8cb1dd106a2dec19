import { expect, test } from 'vitest'
import { fitAxis } from '../../src/shared/charts/explorer/frame'
import { errorQuartiles } from '../../src/shared/charts/explorer/study-charts'
import { sliceOf } from '../../src/shared/functions/slice'
import { studyResults } from '../../src/shared/study/results'
import { build } from '../functions/support'
import { studyWithValues } from './support'

test('an axis is logarithmic where that fits, and shows 0 below the rest', () => {
  expect([[1, 5], [-1, 1e-9, 1e9], [Infinity]].map((values) => fitAxis(values).log)).toEqual([false, false, false])
  const { place, textAt } = fitAxis([0, 1e-300, 1e5, Infinity])
  expect(place(1e-300)).toBe(-300)
  expect(place(0)).toBeLessThan(-300)
  expect([0, 1e5].map((value) => textAt(place(value)))).toEqual(['0', '100000'])
  expect(place(Infinity)).toBeNaN()
})

test('the median curve takes each run at its latest value, and holds a run that ended early', () => {
  const study = studyWithValues({ budget: 100, runs: 3 }, () => 0)
  const traces = [
    { evaluations: [1, 10], values: [9, 1] },
    { evaluations: [1, 50], values: [7, 2] },
    { evaluations: [1], values: [5] },
  ]
  study.runs.forEach((run, n) => (run.trace = traces[n]))
  const [result] = studyResults(study)
  const rows = errorQuartiles(result, result.pairs[0], false)
  expect([9, 10, 49, 100].map((count) => rows.find(([evaluations]) => evaluations === count))).toEqual([
    [9, 6, 7, 8],
    [10, 3, 5, 6],
    [49, 3, 5, 6],
    [100, 1.5, 2, 3.5],
  ])
})

test('a slice varies the two chosen coordinates, and keeps the others', () => {
  const target = build({ name: 'expression', expression: 'x1 + 10*x2 + 100*x3', lower: [0], upper: [1] })
  const { size, values, shades } = sliceOf(target, { axes: [2, 0], through: [0, 0.3, 0], elapsed: 0 })
  expect(values[2 * size + 5]).toBeCloseTo(2.5 / size + 3 + (100 * 5.5) / size, 12)
  expect([shades[0], shades.at(-1)]).toEqual([0, 255])
})
