import { describe, expect, test } from 'vitest'
import { FIGURE_KEYS } from '../../src/shared/control/figures'
import { assessFile, expectRelative, multiply, power } from '../support/figures'

const figuresOf = (num: number[], den: number[], controller: object, rest = {}) =>
  assessFile({ plant: { num, den }, controller, gainTolerance: 0, ...rest }).figures

/** The plant that unit feedback turns into characteristic(0)/characteristic(s). */
const closingTo = (characteristic: number[]) => [characteristic.slice(-1), [...characteristic.slice(0, -1), 0]] as const

/** Where a falling function reaches `level`. */
function solve(f: (t: number) => number, level: number) {
  let [low, high] = [0, 200]
  for (let i = 0; i < 100; i++) [low, high] = f((low + high) / 2) > level ? [(low + high) / 2, high] : [low, (low + high) / 2]
  return low
}

test('a first-order loop', () => {
  const figures = figuresOf([1], [1, 0], { K: 4 }, { band: 0.02, stepSize: 3 })
  const expected = {
    maxPoleReal: -4,
    settlingTime: Math.log(50) / 4,
    riseTime: Math.log(9) / 4,
    uMax: 12,
    iae: 3 / 4,
    ise: 9 / 8,
    itae: 3 / 16,
    phaseMarginDeg: 90,
    delayMargin: Math.PI / 8,
    ms: 1,
    mt: 1,
    noiseGain: 4,
  }
  for (const [key, value] of Object.entries(expected)) expectRelative(figures[key], value, 1e-9, key)
  expect(figures).toMatchObject({
    overshootPercent: 0,
    undershootPercent: 0,
    loadIae: Infinity,
    gainMarginUp: Infinity,
    gainMarginDown: NaN,
  })
})

describe('repeated poles', () => {
  // The error after a step into 1/(s + 1)^m is e^-t Σ t^k/k!, k < m.
  const error = (m: number) => (t: number) => {
    let sum = 0
    for (let k = 0, term = Math.exp(-t); k < m; term *= t / ++k) sum += term
    return sum
  }

  test.each([2, 3, 4, 6, 8, 12, 20])('multiplicity %i', (m) => {
    const figures = figuresOf(...closingTo(power([1, 1], m)), { K: 1 })
    expectRelative(figures.settlingTime, solve(error(m), 0.05), 1e-8, 'settling')
    expectRelative(figures.riseTime, solve(error(m), 0.1) - solve(error(m), 0.9), 1e-8, 'rise')
    expectRelative(figures.iae, m, 1e-8, 'iae')
    expectRelative(figures.itae, (m * (m + 1)) / 2, 1e-8, 'itae')
    expectRelative(figures.maxPoleReal, -1, 1e-8, 'pole')
    expect(figures).toMatchObject({ overshootPercent: 0, undershootPercent: 0 })
  })

  test.each([1e-14, -1e-12, 1e-10, -1e-8, 1e-6, 1e-4])('a quadruple pole split by a gain error of %d', (gainError) => {
    const figures = figuresOf(...closingTo(power([1, 1], 4)), { K: 1 + gainError })
    expectRelative(figures.settlingTime, solve(error(4), 0.05), 1e-9 + 3 * Math.abs(gainError))
  })

  test('a double complex pair', () => {
    // 4/(s² + 2s + 2)² has the error e^-t ((2 + t) sin t + (1 - t) cos t).
    const response = Array.from({ length: 200_000 }, (_, i) => i * 5e-5).map(
      (t) => -Math.exp(-t) * ((2 + t) * Math.sin(t) + (1 - t) * Math.cos(t)),
    )
    const peak = response.reduce((a, b) => Math.max(a, b))
    expectRelative(figuresOf(...closingTo(power([1, 2, 2], 2)), { K: 1 }).overshootPercent, 100 * peak, 1e-7)
  })

  test('the resonance peak of five equal pairs', () => {
    const zeta = 0.03
    expectRelative(
      figuresOf(...closingTo(power([1, 2 * zeta, 1], 5)), { K: 1 }).mt,
      (2 * zeta * Math.sqrt(1 - zeta ** 2)) ** -5,
      1e-6,
    )
  })
})

describe('nearly unstable and stiff loops', () => {
  test.each([0.3, 1e-2, 1e-5, 1e-9])('second order with damping %d', (zeta) => {
    const figures = figuresOf([1], [1, 2 * zeta, 0], { K: 1 })
    const root = Math.sqrt(1 - zeta ** 2)
    const envelopeTime = Math.log(20 / root) / zeta
    expect(figures.settlingTime).toBeLessThanOrEqual(envelopeTime * (1 + 1e-12))
    expect(figures.settlingTime).toBeGreaterThan(envelopeTime - Math.PI / root - 1e-11 * envelopeTime)
    expectRelative(figures.overshootPercent, 100 * Math.exp((-Math.PI * zeta) / root), 1e-9)
    expectRelative(figures.ise, zeta + 1 / (4 * zeta), 1e-9)
    expectRelative(figures.mt, 1 / (2 * zeta * root), 1e-6)
    // The lobes of the error form a geometric series.
    const firstZero = (Math.PI - Math.acos(zeta)) / root
    expectRelative(figures.iae, 2 * zeta + (2 * Math.exp(-zeta * firstZero)) / -Math.expm1((-Math.PI * zeta) / root), 1e-7)
    expect(figures.estimated).toBeUndefined()
  })

  test('poles fourteen decades apart', () => {
    const figures = figuresOf(...closingTo(multiply([1e7, 1], [1, 1], [1e-7, 1])), { K: 1 })
    expectRelative(figures.settlingTime, 1e7 * Math.log(20) + 1, 1e-9)
    expectRelative(figures.maxPoleReal, -1e-7, 1e-9)
  })

  test('two resonances that ring for billions of periods end at the work limit, and say so', () => {
    const [num, den] = closingTo(multiply([1, 2e-10, 1], [1, 2e-10, 4]))
    const { figures, notices } = assessFile({ plant: { num, den }, controller: { K: 1 }, gainTolerance: 0 })
    expect(figures.estimated).toContain('iae')
    expect(notices.map(({ kind }) => kind)).toContain('estimate')
    // The error is e^(-1e-10 t) (4 cos t - cos 2t)/3, whose peaks are 5/3 of the envelope.
    expectRelative(figures.settlingTime, 1e10 * Math.log(100 / 3), 1e-4)
  })
})

describe('the edge of stability', () => {
  test.each([
    ['poles on the axis', [1], [1, 3, 3, 1], { K: 8 }, 0],
    ['an undamped loop', [1], [1, 0, 0], { K: 2 }, 0],
    ['an integrator cancelled by a zero', [1, 0], [1, 1], { K: 1, Ti: 1 }, 0],
    ['a cancelled unstable pole', [1, -1], [1, 0, -1], { K: 1 }, 1],
    ['1 + L(∞) = 0', [1, 1], [1, 2], { K: -1 }, Infinity],
  ])('%s is not stable', (_name, num, den, controller, pole) => {
    const figures = figuresOf(num, den, controller)
    expect(figures.stable).toBe(false)
    expect(figures.maxPoleReal).toBeCloseTo(pole, 9)
    expect(FIGURE_KEYS.filter((key) => !Number.isNaN(figures[key]))).toEqual([])
  })

  test('an unstable loop keeps its crossovers, with their sign', () => {
    const [{ frequency, marginDeg }] = figuresOf([1], [1, 3, 3, 1], { K: 27 }).crossovers
    expectRelative(frequency, Math.sqrt(8), 1e-12)
    expectRelative(marginDeg, 180 - (3 * Math.atan(Math.sqrt(8)) * 180) / Math.PI, 1e-12)
  })

  test('a gain margin at infinite frequency', () => {
    expect(figuresOf([-1, 1], [1, 2], { K: 0.25 }).gainMarginUp).toBe(4)
  })

  test('an undamped plant pole is no gain margin', () => {
    expect(figuresOf([1], [1, 0, 2], { K: 1, Td: 1 })).toMatchObject({
      stable: true,
      gainMarginUp: Infinity,
      gainMarginDown: NaN,
    })
  })
})

test('a static plant responds at once', () => {
  expect(figuresOf([2], [1], { K: 0.25 })).toMatchObject({
    stable: true,
    settlingTime: 0,
    riseTime: 0,
    phaseMarginDeg: Infinity,
    iae: Infinity,
  })
})

test('an output that returns to zero has no settling time', () => {
  expect(figuresOf([1, 0], [1, 2, 1], { K: 1 })).toMatchObject({ stable: true, settlingTime: NaN, overshootPercent: NaN })
})

test('an inverse response undershoots', () => {
  // (1 - s)/(s + 1)² steps as 1 - (1 + 2t) e^-t, lowest at t = 1/2.
  expectRelative(figuresOf([-1, 1], [1, 3, 0], { K: 1 }).undershootPercent, 100 * (2 * Math.exp(-0.5) - 1), 1e-9)
})
