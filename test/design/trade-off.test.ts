import { expect, test } from 'vitest'
import { parseDesign } from '../../src/shared/design/design'
import { bestKnown, sweptDesigns } from '../../src/shared/design/trade-off'

const design = parseDesign({ plant: 'maglev', constraints: { uMax: 10, phaseMarginDeg: 45 } })

test('a sweep steps one limit, and leaves the others', () => {
  const swept = sweptDesigns(design, { figure: 'uMax', from: 5, to: 10, points: 4 })
  expect(swept.map((point) => point.design.constraints)).toEqual(
    [5, 6.667, 8.333, 10].map((uMax) => ({ uMax, phaseMarginDeg: 45 })),
  )
})

test.each([
  [{ from: 60, to: 30 }, /^to: must be above the start/],
  [{ from: 30, to: 200 }, /^constraints\.phaseMarginDeg: must be at most 180/],
  [{ from: 30, to: 60, points: 1000 }, /^points: must be at most 50/],
])('the sweep %j is refused', (sweep, message) => {
  expect(() => sweptDesigns(design, { figure: 'phaseMarginDeg', points: 3, ...sweep })).toThrow(message)
})

test('only a looser limit inherits a better design', () => {
  const points = [3, 1, 2, 9].map((objective, limit) => ({ limit, objective, feasible: limit > 0, controller: { K: limit } }))
  const gains = (figure) => bestKnown(points, figure).map(({ controller, feasible }) => (feasible ? controller.K : 'none'))
  expect(gains('uMax')).toEqual(['none', 1, 1, 1])
  expect(gains('phaseMarginDeg')).toEqual([1, 1, 2, 3])
})
