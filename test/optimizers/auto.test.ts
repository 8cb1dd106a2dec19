import { readFileSync } from 'node:fs'
import { median } from 'simple-statistics'
import { expect, test } from 'vitest'
import { parseDesign } from '../../src/shared/design/design'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import { optimize } from '../../src/shared/optimizers/driver'
import optima from '../reference/optima.json'
import { example } from '../support/cli'
import { box, rosenbrock, rotatedEllipsoid, shiftedSphere } from './support'

const LEVITATION = JSON.parse(readFileSync(example('levitation'), 'utf8'))

/** Each seed's run at the default budget, ended once the objective is reached. */
function runsTo(objective: number, design: object, seeds: number) {
  return Array.from({ length: seeds }, (_, n) => {
    const optimizer = { seed: n + 1, target: -1 / objective }
    return tune(tunableDesign(parseDesign({ ...design, optimizer }))).result
  })
}
const misses = (runs) => runs.filter(({ stopReason, feasible }) => stopReason !== 'target' || !feasible)

test('levitation comes within 1 % of 57.94 ms on 100 seeds, in a median of under 673 evaluations', () => {
  const runs = runsTo(0.05794 * 1.01, { ...LEVITATION, gainTolerance: 0, digits: null }, 100)
  expect(misses(runs)).toEqual([])
  expect(median(runs.map(({ evaluations }) => evaluations))).toBeLessThan(673)
})

test('with setpoint weights it finds the distant basin at 10.21 ms', () => {
  expect(misses(runsTo(0.01021 * 1.02, { ...LEVITATION, ranges: { ...LEVITATION.ranges, b: [0, 1], c: [0, 1] } }, 6))).toEqual([])
})

test.each(optima)('$design.name comes within 1 % of the best known', ({ design, bestKnown }) => {
  expect(misses(runsTo(bestKnown.loadIae * 1.01, design, 10))).toEqual([])
})

const rastrigin = (x) => x.reduce((sum, value) => sum + (value - 3.3) ** 2 + 10 - 10 * Math.cos(2 * Math.PI * (value - 3.3)), 0)

test.each([
  ['a rotated ellipsoid', rotatedEllipsoid, 10, 1000, 1e-6],
  ['a sphere', shiftedSphere, 100, 5000, 1e-10],
  ["Rosenbrock's valley", rosenbrock, 5, 3000, 1e-8],
  ['a cusp', (x) => shiftedSphere(x) ** 0.25, 8, 8000, 0.01],
  ["Rastrigin's ripples", rastrigin, 5, 10_000, 1e-6],
])('it solves %s', (_name, cost, dimension, budget, bound) => {
  expect(median([1, 2, 3].map((seed) => optimize(box(dimension, cost), { name: 'auto', seed, budget }).cost))).toBeLessThan(bound)
})
