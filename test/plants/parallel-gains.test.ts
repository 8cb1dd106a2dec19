import { expect, test } from 'vitest'
import { assess } from '../../src/shared/design/assess'
import { baselineOf, parseDesign } from '../../src/shared/design/design'
import { integralAloneNotice, withStandardGains } from '../../src/shared/plants/parallel-gains'

test.each([
  [
    { Kp: 2, Ki: 0.5, Kd: 0.1 },
    { K: 2, Ti: 4, Td: 0.05 },
  ],
  [
    { Kp: -3, Ki: -0.1, Kd: 0, b: 0.5 },
    { K: -3, Ti: 30, b: 0.5 },
  ],
  [
    { Kp: 2, Kd: 1, N: 8 },
    { K: 2, Td: 0.5, N: 8 },
  ],
  [
    { K: 2, Ti: 3 },
    { K: 2, Ti: 3 },
  ],
])('%j is %j', (given, standard) => expect(withStandardGains(given)).toEqual(standard))

test.each([
  [{ Kp: 1, Ti: 2 }, /^Ti: give either/],
  [{ Kp: 1, Ki: -2 }, /^Ki: must have the sign/],
  [{ Kp: '1' }, /^Kp: must be a finite number/],
  [{ Ki: 1, Kd: 1 }, /^Kp: must not be 0/],
  [{ Kp: 0, Ki: 0 }, /both be 0/],
  [{ Kp: 1, Ki: 1e-30 }, /^Ki: is too large or too small/],
  [{ Ki: 1e-12 }, /^Ki: alone/],
])('%j is refused', (given, message) => expect(() => withStandardGains(given)).toThrow(message))

// Ki/s on 1/(τs+1) with Ki τ = 1 is the second-order loop of damping 0.5.
test.each([1e-4, 1, 1e4])('Ki alone gives the textbook loop with a lag of %d s', (lag) => {
  const design = parseDesign({ plant: `1/(${lag}s+1)`, controller: withStandardGains({ Ki: 1 / lag }) })
  const { figures } = assess(design, baselineOf(design))
  expect(figures.overshootPercent).toBeCloseTo(100 * Math.exp(-Math.PI / Math.sqrt(3)), 5)
  expect(figures.phaseMarginDeg).toBeCloseTo(90 - (Math.atan(Math.sqrt((Math.sqrt(5) - 1) / 2)) * 180) / Math.PI, 5)
  expect(integralAloneNotice(design.controller)).toContain('integral action alone')
})

test('Ki alone on a dead time has the gain margin π/(2 Ki L)', () => {
  const design = parseDesign({ plant: 'exp(-2s)', controller: withStandardGains({ Ki: 0.25 }) })
  expect(assess(design, baselineOf(design)).figures.gainMarginUp).toBeCloseTo(Math.PI, 6)
  expect(integralAloneNotice({ K: 1, Ti: 1e-6 })).toBeUndefined()
})
