import { expect, test } from 'vitest'
import { assess } from '../../src/shared/design/assess'
import { parseDesign } from '../../src/shared/design/design'
import { resolveSpec } from '../../src/shared/optimizers/driver'
import { KEPT, liveRun } from '../../src/shared/study/live-run'
import { studyResults } from '../../src/shared/study/results'
import { scoredRun } from '../../src/shared/study/scored-run'
import { trackingScorer } from '../../src/shared/study/scorers'
import { settingsOfRun } from '../../src/shared/study/study'
import { build } from '../functions/support'
import { finishedStudy } from './support'

const TRACE = { points: 20, tolerance: 0.01 }
const SPHERE = { name: 'sphere', dimension: 2 }
const sphere = (x) => (x[0] - 1) ** 2 + (x[1] - 1) ** 2

test('a thinned trace keeps the exact evaluation at which the target is reached', () => {
  for (let seed = 1; seed <= 20; seed++) {
    const values = []
    const { score } = scoredRun(build(SPHERE), resolveSpec({ name: 'de', seed, budget: 2000 }, SPHERE.dimension), {
      trace: TRACE,
      onPoint: (x) => values.push(sphere(x)),
    })
    const { evaluations, values: kept } = score.trace
    expect(evaluations[kept.findIndex((value) => value <= 0.01)]).toBe(values.findIndex((value) => value <= 0.01) + 1)
    expect(kept).toEqual(evaluations.map((count) => Math.min(...values.slice(0, count))))
    expect(score.value).toBe(Math.min(...values))
    expect(kept.length).toBeLessThanOrEqual(22)
  }
})

test('a noisy run is scored by the true value of the point that it believes in', () => {
  const { run, score } = scoredRun(
    build({ ...SPHERE, noise: 0.1 }),
    resolveSpec({ name: 'de', budget: 3000 }, SPHERE.dimension),
    { trace: TRACE },
  )
  expect(run.cost).toBeLessThan(-0.15)
  expect(run.cost).toBeGreaterThan(-0.5)
  expect(score.value).toBe(sphere(run.best))
})

test('a moving function is scored by the mean present value of the current best, to the end of the budget', () => {
  const target = { ...build(SPHERE), cost: (x, elapsed) => Math.abs(x[0] - 10 * elapsed) }
  const scorer = trackingScorer(target, 10, TRACE)
  scorer.observe(1, Float64Array.of(2, 0), 2, 2)
  scorer.observe(2, Float64Array.of(9, 0), 8, 8)
  scorer.endGeneration(
    () => [
      [9, 0],
      [4, 0],
    ],
    [8, 3],
  )
  // It holds 2 while the minimum is at 0 and 1, and then 4 while the minimum goes from 2 to 9.
  expect(scorer.finish(true).value).toBeCloseTo((2 + 1 + (2 + 1 + 0 + 1 + 2 + 3 + 4 + 5)) / 10, 12)
})

test('runs on two equal minima find both, and a population counts as gathered only once it is', () => {
  const minimaAfter = (budget) =>
    studyResults(finishedStudy({ functions: [{ name: 'nondiff2', dimension: 2 }], budget, runs: 20 }))[0].pairs[0].minima
  const late = minimaAfter(8000)
  expect(late.map(({ minimum }) => minimum)).toEqual(expect.arrayContaining(['+B', '−B']))
  expect(late.every(({ gathered }) => gathered > 0)).toBe(true)
  expect(minimaAfter(100).every(({ gathered }) => gathered === 0)).toBe(true)
})

test.each(['rastrigin', 'noisy', 'moving-jump', 'cec2015-f11'])('opening a run of a study on %s repeats it', (name) => {
  const study = finishedStudy({ functions: [{ name }], budget: 500, runs: 3 })
  expect(liveRun({ spec: study.spec.functions[0] }, settingsOfRun(study.plan, 2)).value).toBe(study.runs[2].value)
  expect(study.runs[2].value).not.toBe(study.runs[1].value)
})

test("a design's value is the objective of the controller found", () => {
  const design = parseDesign({ plant: 'maglev', constraints: { uMax: 10 } })
  const { value, controller } = liveRun({ spec: { name: 'design', dimension: 4, design } }, { name: 'de', budget: 1500 })
  expect(value).toBeCloseTo(assess(design, controller).worstCase.settlingTime, 12)
})

test('a short run keeps every generation and every point', () => {
  const { frames, tried, best } = liveRun({ spec: SPHERE }, { name: 'de', N: 10, budget: 500 })
  expect(frames.map(({ generation }) => generation)).toEqual(Array.from({ length: 50 }, (_, g) => g + 1))
  expect(tried.points).toHaveLength(1000)
  frames[0].members.forEach((coordinate, i) => expect(coordinate).toBeCloseTo(tried.points[i], 12))
  expect(frames.at(-1).best).toEqual(best)
})

test('a long run and a wide one stay within their allowance, and end on their last generation', () => {
  for (const [dimension, N, budget] of [
    [2, 4, 400_000],
    [100, 200, 12_000],
  ]) {
    const { frames, tried, history } = liveRun({ spec: { name: 'sphere', dimension } }, { name: 'de', N, budget })
    expect(frames.flatMap(({ members }) => members).length).toBeLessThanOrEqual(KEPT.inFrames + KEPT.perFrame)
    expect(tried.points.length).toBeLessThanOrEqual(KEPT.tried)
    expect(tried.points.length / dimension).toBe(Math.ceil(budget / tried.stride))
    expect(history.length).toBeLessThan(1000)
    expect(frames.at(-1).generation).toBe(budget / N)
  }
})
