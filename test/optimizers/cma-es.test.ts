import { median } from 'simple-statistics'
import { expect, test } from 'vitest'
import { optimize } from '../../src/shared/optimizers/driver'
import { cmaConstants } from '../../src/shared/optimizers/parts/cma-strategy'
import { GENTLE_FOLD } from '../../src/shared/optimizers/parts/fold'
import { box, expectClose, rotatedEllipsoid, shiftedSphere, watch } from './support'

test('the weights for a population of 10 are the published ones', () => {
  const { weights, muEff } = cmaConstants(10, 10)
  expectClose([...weights.slice(0, 5), muEff], [0.4563, 0.2708, 0.1622, 0.0852, 0.0255, 3.1673], 3)
  expect(Math.max(...weights.slice(5))).toBeLessThan(0)
})

test('a rotated ellipsoid takes no longer than one along the axes', () => {
  const aligned = (x) => x.reduce((sum, value, i) => sum + 1e6 ** (i / 9) * (value - 2) ** 2, 0)
  const [turned, straight] = [rotatedEllipsoid, aligned].map((cost) =>
    median([1, 2, 3, 4, 5].map((seed) => optimize(box(10, cost), { name: 'cma-es', seed, target: 1e-10 }).evaluations)),
  )
  // About 6,000 is usual without the negative weights.
  expect(turned).toBeLessThan(6000)
  expect(turned / straight).toBeLessThan(1.25)
})

test('the fold stays in the box, mirrors, and can be undone', () => {
  expectClose(
    [0.3, -0.05, 0, -0.4, 1.05, 1.5, 2.5].map((value) => GENTLE_FOLD.intoBox(value)),
    [0.3, 0, 0.0125, 0.3, 1, 0.6, 0.3],
  )
  const inside = [0, 0.01, 0.5, 0.97, 1]
  expectClose(
    inside.map((value) => GENTLE_FOLD.intoBox(GENTLE_FOLD.outOfBox(value))),
    inside,
  )
})

test('it converges to an optimum on the bounds', () => {
  expectClose(optimize(box(4, shiftedSphere, -5, 5), { name: 'cma-es', budget: 2000 }).best, [5, -4.3, 2.7, -5], 4)
})

test('each restart doubles the population', () => {
  const { generations, result } = watch(box(2, shiftedSphere), { name: 'cma-es', restarts: 2 })
  expect([...new Set(generations.slice(1).map(({ points }) => points.length))]).toEqual([6, 12, 24])
  expect(result.stopReason).toBe('finished')
})
