import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { parseDesign } from '../../src/shared/design/design'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import { example } from '../support/cli'
import { assessFile } from '../support/figures'

const SEEDS = Array.from({ length: 20 }, (_, i) => i + 1)
const read = (name: string) => JSON.parse(readFileSync(example(name), 'utf8'))
const tuneFile = (input: object, options = {}) => tune(tunableDesign(parseDesign(input)), options)

describe.each([
  ['the default optimizer', () => ({})],
  // Its best cost never rises, so a run that has reached the goal need not use the rest of its budget.
  ['differential evolution', (target) => ({ name: 'de', target })],
])('%s', (_title, optimizerFor) => {
  const results = (name: string, goal: number) =>
    SEEDS.map((seed) => tuneFile({ ...read(name), optimizer: { ...optimizerFor(goal), seed } }).result)

  test.each([
    ['levitation-f1', -156.003],
    ['levitation-f2', -38.8692],
    ['levitation-f3', -13.0901],
  ])('%s comes within one percent of the best known cost on 19 of 20 seeds', (name, best) => {
    expect(results(name, 0.991 * best).filter(({ cost }) => Math.abs(cost / best - 1) <= 0.01).length).toBeGreaterThanOrEqual(19)
  })

  test('strict limits give a worst-case settling time of at most 60.3 ms on every seed', () => {
    for (const { controller, figures, worstCase, feasible } of results('levitation', -1 / 0.0603)) {
      expect(feasible).toBe(true)
      expect(Object.values(controller).map((value) => Number(value.toPrecision(4)))).toEqual(Object.values(controller))
      const typedIn = (factor) =>
        assessFile({ plant: 'maglev', controller: { ...controller, K: controller.K * factor }, gainTolerance: 0 }).figures
      const corners = [0.98, 1, 1.02].map(typedIn)
      expect(figures).toEqual(corners[1])
      expect(worstCase.settlingTime).toBe(Math.max(...corners.map(({ settlingTime }) => settlingTime)))
      expect(worstCase.settlingTime).toBeLessThanOrEqual(0.0603)
      expect(Math.max(...corners.map(({ uMax }) => uMax))).toBeLessThanOrEqual(10)
      expect(Math.min(...corners.map(({ phaseMarginDeg }) => phaseMarginDeg))).toBeGreaterThanOrEqual(45)
    }
  })
})

test('setpoint weights come within 2 % of the best known 10.21 ms, and their price in load rejection is said', () => {
  const { feasible, worstCase, notices } = tuneFile(read('levitation-weights')).result
  expect(feasible).toBe(true)
  expect(worstCase.settlingTime).toBeLessThanOrEqual(1.02 * 0.01021)
  expect(notices).toContainEqual({ kind: 'load', message: expect.stringContaining('against 0.1005') })
})

test('a seed repeats its run, and another seed does not', () => {
  const run = (seed) => tuneFile({ ...read('levitation'), optimizer: { seed, budget: 600 } }).history
  expect(run(7)).toEqual(run(7))
  expect(run(7)).not.toEqual(run(8))
})

test('a cancelled run keeps its best so far', () => {
  let polls = 0
  const { result, history } = tuneFile({ ...read('levitation'), optimizer: { name: 'de' } }, { cancelled: () => ++polls >= 1010 })
  expect(result).toMatchObject({ stopReason: 'cancelled', evaluations: 1010, cost: history.at(-1)!.bestSoFar })
  expect(result.cost).toBeLessThan(history[0].bestSoFar)
})

test('untuned parameters keep their value, and rounding never leaves a range', () => {
  const { controller } = tuneFile({
    plant: { num: [-1], den: [1, 1] },
    controller: { Ti: 1.23456789 },
    ranges: { K: [-4.56789, -0.1] },
    objective: 'iae',
    digits: 2,
    optimizer: { budget: 400 },
  }).result
  expect(controller).toEqual({ K: -4.5, Ti: 1.23456789 })
})

test('a range of one value holds its parameter, and adds no dimension', () => {
  const file = { plant: '1/(s+1)^3', ranges: { K: [0.1, 3], Ti: [1, 9] }, objective: 'iae', optimizer: { budget: 200 } }
  const held = tuneFile({ ...file, controller: { b: 1 }, ranges: { ...file.ranges, b: [0.5, 0.5] } })
  expect(held.history).toEqual(tuneFile({ ...file, controller: { b: 0.5 } }).history)
  expect(held.result.controller.b).toBe(0.5)
})

test('the baseline as a preliminary solution is never lost', () => {
  const optimizer = { name: 'de', N: 4, G: 1, preliminary: 'baseline' }
  const { result } = tuneFile({ ...read('levitation'), constraints: { uMax: 6, phaseMarginDeg: 43 }, optimizer })
  expect(result).toMatchObject({ evaluations: 4, controller: { K: 1, Ti: 0.1, Td: 0.02, Tf: 0.001 } })
})

describe('the default budget is a ceiling', () => {
  const run = (optimizer) => tuneFile({ ...read('levitation'), gainTolerance: 0, optimizer }).result

  test('a search whose descents agree ends early, and its stored design repeats it', () => {
    const stored = JSON.parse(JSON.stringify(tunableDesign(parseDesign({ ...read('levitation'), gainTolerance: 0 }))))
    const { controller, evaluations, stopReason, figures } = run({})
    expect(stopReason).toBe('finished')
    expect(evaluations).toBeLessThan(stored.optimizer.budget / 2)
    expect(figures.settlingTime).toBeLessThan(1.003 * 0.05794)
    expect(tuneFile(stored).result).toMatchObject({ controller, evaluations })
  })

  test('ranges of more than four decades get the whole budget', () => {
    const ranges = { ...read('levitation').ranges, K: [0.01, 1000] }
    expect(tuneFile({ ...read('levitation'), gainTolerance: 0, ranges }).result).toMatchObject({
      evaluations: 9000,
      stopReason: 'budget',
    })
  })

  test.each([
    [{ budget: 9001 }, 9001],
    [{ budget: 5000 }, 5000],
    [{ target: -100 }, 9000],
  ])('with %o the whole budget is used', (optimizer, evaluations) => {
    expect(run(optimizer)).toMatchObject({ evaluations, stopReason: 'budget' })
  })
})
