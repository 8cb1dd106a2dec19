import { readFileSync } from 'node:fs'
import { median } from 'simple-statistics'
import { describe, expect, test } from 'vitest'
import { parseDesign } from '../../src/shared/design/design'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import { parseInput } from '../../src/shared/schema'
import { optimize } from '../../src/shared/optimizers/driver'
import { OPTIMIZERS } from '../../src/shared/optimizers/registry'
import { completeOptimizerSpec, optimizerSpecSchema, RUN_SETTINGS } from '../../src/shared/optimizers/spec'
import { example } from '../support/cli'
import { box, shiftedSphere, watch } from './support'

const validated = (spec) => parseInput(optimizerSpecSchema(), spec)
const medianOnSphere = (name: string, target?: number) =>
  median(
    Array.from({ length: 25 }, (_, seed) => optimize(box(8, shiftedSphere), { name, seed: seed + 1, budget: 8000, target }).cost),
  )
const RANDOM_ON_SPHERE = medianOnSphere('random')
const LEVITATION = JSON.parse(readFileSync(example('levitation'), 'utf8'))

test('the registry holds every published name', () => {
  const names = `auto de ga ga-binary ga-nbest memetic one-plus-one gradient random pso firefly mvmo cma-es lbbo fireworks cuckoo bat
    tlbo ant-colony annealing hit-and-run nelder-mead hooke-jeeves trust-region l-shade`
  expect(OPTIMIZERS.map(({ name }) => name).toSorted()).toEqual(names.split(/\s+/).toSorted())
  expect(validated({}).name).toBe('auto')
})

test.each(OPTIMIZERS.filter(({ name }) => name !== 'random'))('$name ends ten times lower than random search', ({ name }) => {
  expect(medianOnSphere(name, RANDOM_ON_SPHERE / 11)).toBeLessThan(RANDOM_ON_SPHERE / 10)
})

describe.each(OPTIMIZERS)('$name', ({ name, settings, presets = [] }) => {
  test('a seed repeats its run, also from the stored settings, and another seed does not', () => {
    const run = (spec) => watch(box(3, shiftedSphere), spec)
    const spec = { name, seed: 5, budget: 300 }
    expect(run(validated(JSON.parse(JSON.stringify(completeOptimizerSpec(spec, 3)))))).toEqual(run(spec))
    expect(run({ ...spec, seed: 6 }).tried).not.toEqual(run(spec).tried)
  })

  test('stays within uneven bounds, and reports the best point that it tried', () => {
    const problem = { lower: [0.1, -300, 2], upper: [0.3, -100, 2], cost: (x) => x[1] / 100 - x[0] }
    const { result, tried } = watch(problem, { name, budget: 600 })
    expect(tried.filter((x) => !x.every((value, i) => value >= problem.lower[i] && value <= problem.upper[i]))).toEqual([])
    expect(result.cost).toBe(Math.min(...tried.map(problem.cost)))
    expect(problem.cost(result.best)).toBe(result.cost)
  })

  test('uses its budget exactly, and its history ends there', () => {
    for (const budget of [1, 2, 7, 53, 1001]) {
      const { result, tried } = watch(box(4, shiftedSphere), { name, budget })
      expect([tried.length, result.evaluations, result.stopReason]).toEqual([budget, budget, 'budget'])
      expect(result.history.at(-1)).toMatchObject({ evaluations: budget, bestSoFar: result.cost })
    }
  })

  // In 100 dimensions a random point costs 6050 on average, with a standard deviation of 700.
  test.each([
    [1, 0.01],
    [100, name === 'random' ? 4500 : 3000],
  ])('in %i dimensions it gets down to %f', (dimension, target) => {
    // DE's default of 10 members a dimension is meant for a far larger budget.
    const spec = { name, budget: 30_000, target, ...(name === 'de' && { N: 20 }) }
    expect(optimize(box(dimension, shiftedSphere), spec).stopReason).toBe('target')
  })

  test('survives flat, undefined and huge costs', () => {
    for (const value of [0, 3, Number.NaN, Infinity, -Infinity]) {
      const result = optimize(
        box(2, () => value),
        { name, budget: 1500 },
      )
      expect(result).toMatchObject({ evaluations: 1500, cost: Number.isFinite(value) ? value : Infinity })
    }
    expect(
      optimize(
        box(2, (x) => Math.sin(x[0] + x[1]) * 1.7e308),
        { name, budget: 1500 },
      ).cost,
    ).toBeLessThan(-1.6e308)
  })

  test('ranks NaN and infinities last, and still finds the minimum between them', () => {
    const holed = (x) => (x[0] < -2 ? Number.NaN : x[1] > 4 ? -Infinity : x[1] < -8 ? Infinity : shiftedSphere(x))
    expect(median([1, 2, 3].map((seed) => optimize(box(2, holed), { name, seed, budget: 2000 }).cost))).toBeLessThan(0.5)
  })

  test('tries every preliminary solution', () => {
    const preliminary = Array.from({ length: 70 }, (_, n) => [n / 7 - 5, Math.PI])
    const needle = (x) => (Math.hypot(x[0] - preliminary[69][0], x[1] - Math.PI) < 1e-12 ? -1 : 0)
    expect(optimize(box(2, needle), { name, budget: 70 }, { preliminary }).cost).toBe(-1)
  })

  test('reports generations all along, polish included, and stops at once when cancelled', () => {
    const { generations } = watch(box(4, shiftedSphere), { name, budget: 3000, polish: 'one-plus-one' })
    const marks = [0, ...generations.map(({ evaluations }) => evaluations), 3000]
    expect(Math.max(...marks.slice(1).map((mark, k) => mark - marks[k]))).toBeLessThanOrEqual(400)

    let calls = 0
    const counted = box(4, (x) => (calls++, shiftedSphere(x)))
    expect(optimize(counted, { name }, { cancelled: () => calls >= 333 })).toMatchObject({
      stopReason: 'cancelled',
      evaluations: 333,
    })
  })

  test('meets the limits of the levitation design on its strict, rounded cost', () => {
    const { result } = tune(tunableDesign(parseDesign({ ...LEVITATION, gainTolerance: 0, optimizer: { name, budget: 2500 } })))
    expect(result.feasible).toBe(true)
  })

  test('runs with each preset, each choice, and each number at its limits, or refuses clearly', () => {
    const variants = Object.entries(settings).flatMap(([key, spec]) => {
      if (spec.kind === 'switch') return [{ [key]: !spec.default }]
      const values = spec.kind === 'choice' ? spec.choices : [spec.aboveMin ? Number.MIN_VALUE : spec.min, spec.max]
      return values.map((value) => ({ [key]: value, ...(spec.when && { [spec.when.key]: spec.when.is[0] }) }))
    })
    const outcomes = [{}, ...variants, ...presets.map((preset) => ({ preset: preset.name }))].map((variant) => {
      try {
        return Number.isFinite(optimize(box(2, shiftedSphere), validated({ name, budget: 400, ...variant })).cost)
      } catch (error) {
        return error.name === 'InputError' && error.message.includes('must be')
      }
    })
    expect(outcomes).not.toContain(false)
    expect(Object.keys(settings).filter((key) => key in RUN_SETTINGS)).toEqual([])
  })
})
