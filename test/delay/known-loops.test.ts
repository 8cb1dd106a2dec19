import { describe, expect, test } from 'vitest'
import { createLoop } from '../../src/shared/control/create-loop'
import { pidLaw, toPid } from '../../src/shared/control/pid'
import { power } from '../support/figures'
import { loopAt } from './dense-spectrum'
import { closed, expectFigures, figuresOf, STEP } from './helpers'

const LAG = { num: [1], den: [1, 1], delay: 1 }
const PURE_DELAY = { num: [1], den: [1], delay: 1 }
const UNSTABLE = { num: [1], den: [1, -1], delay: 0.2 }

/** With Ti equal to the lag, L = k exp(-s)/s in units of the delay, whose figures have closed forms. */
const delayedIntegrator = (k) => ({
  ise: (1 + Math.sin(k)) / (2 * k * Math.cos(k)),
  phaseMarginDeg: 90 - (k * 180) / Math.PI,
  gainMarginUp: Math.PI / 2 / k,
  gainMarginDown: Number.NaN,
  delayMargin: Math.PI / 2 / k - 1,
})

describe('figures with closed forms', () => {
  test.each([1e-4, 1e-3, 1, 100, 1e5].flatMap((ratio) => [1e-6, 1, 3600].map((delay) => [ratio, delay])))(
    'delay/lag %d at a delay of %d s',
    (ratio, delay) => {
      const lag = delay / ratio
      const figures = figuresOf({ num: [2], den: [lag, 1], delay }, { K: 0.15 / ratio, Ti: lag })
      const { ise, delayMargin, ...ratios } = delayedIntegrator(0.3)
      // Below k = 1/e the error keeps its sign, so its integrals follow from the transform at s = 0.
      const integrals = { iae: delay / 0.3, itae: (delay * delay * 0.7) / 0.09, loadIae: (2 * delay) / 0.3, ise: ise * delay }
      expectFigures(figures, { ...ratios, ...integrals, delayMargin: delayMargin * delay, overshootPercent: 0, mt: 1 }, 1e-6)
      expect(figures.estimated).toBeUndefined()
    },
  )

  test('a pure delay under P control is a staircase', () => {
    const loop = closed(PURE_DELAY, { K: 0.5 }, { band: 0.05, stepSize: -2 })
    expect([4, 0.99, 1, 2.5, Infinity].map((time) => loop.response('output', time))).toEqual(
      [-0.625, 0, -1, -0.5, -2 / 3].map((value) => expect.closeTo(value, 12)),
    )
    const expected = { settlingTime: 5, overshootPercent: 50, riseTime: 0, uMax: 0.5, iae: Infinity, maxPoleReal: -Math.LN2 }
    expectFigures(figuresOf(PURE_DELAY, { K: 0.5 }), { ...expected, ms: 2, mt: 1, gainMarginUp: 2, delayMargin: Infinity }, 1e-7)
  })

  test('a jump at a whole delay is not lost to rounding', () => {
    expect(closed({ ...PURE_DELAY, delay: 0.1 }, { K: 0.5 }).response('output', 0.3)).toBeCloseTo(0.375, 12)
  })

  test('an all-pass plant, whose gain is flat, has its peaks at every turn', () => {
    expectFigures(figuresOf({ num: [-1, 1], den: [1, 1], delay: 30 }, { K: 0.5 }), { ms: 2, mt: 1, gainMarginUp: 2 }, 1e-8)
  })

  test('the gain margin down of an unstable lag lies at ω = 0', () => {
    expectFigures(figuresOf(UNSTABLE, { K: 2.5 }), { gainMarginDown: 0.4 }, 1e-12)
  })

  test.each([
    ['equal lags', [1], power([1, 1], 40), 40],
    ['equal pairs', [1], power([1, 1.6, 1], 20), 32],
    ['equal lags and zeros', power([0.9, 1], 39), power([1, 1], 40), 4.9],
  ])('order 40 with %s has the integrals of its transform', (_, num, den, meanLag) => {
    const [K, Ti, delay] = [0.1, meanLag / 2 + 1, 2]
    const figures = figuresOf({ num, den, delay }, { K, Ti })
    const itae = (Ti / K) * (Ti / K + Ti - meanLag - delay)
    expectFigures(figures, { iae: Ti / K, loadIae: Ti / K, itae, overshootPercent: 0 }, 1e-6)
    expect(figures.estimated).toBeUndefined()
  })

  test('a tail a billion delays long is followed to its end', () => {
    const figures = figuresOf(LAG, { K: 0.6, Ti: 1e9 })
    expectFigures(figures, { loadIae: 1e9 / 0.6, settlingTime: (1e9 / 0.375) * Math.log(0.625 / 0.05) }, 1e-6)
    expect(figures.estimated).toBeUndefined()
  })

  test('stiff filters change the kick alone', () => {
    const { uMax, iae, settlingTime, ms } = figuresOf(LAG, { K: 0.6, Ti: 1, Td: 0.3, N: 1e14 })
    expect(uMax / 0.6e14).toBeCloseTo(1, 6)
    expectFigures(figuresOf(LAG, { K: 0.6, Ti: 1, Td: 0.3, N: 1e8, Tf: 1e-12 }), { iae, settlingTime, ms }, 1e-6)
  })

  test('a narrow band is resolved', () => {
    // Late on, the error of k exp(-s)/s is one real mode, at the root of s + k exp(-s).
    let pole = 0
    for (let i = 0; i < 200; i++) pole = -0.2 * Math.exp(-pole)
    const figures = figuresOf(LAG, { K: 0.2, Ti: 1 }, { band: 1e-6, stepSize: 1 })
    expectFigures(figures, { settlingTime: Math.log(1e-6 * (1 + pole)) / pole, maxPoleReal: pole }, 1e-6)
  })
})

describe('the verdict', () => {
  test.each([
    ['just inside the limit', LAG, { K: (Math.PI / 2) * (1 - 1e-9), Ti: 1 }, true],
    ['on the limit', LAG, { K: Math.PI / 2, Ti: 1 }, false],
    ['just beyond the limit', LAG, { K: (Math.PI / 2) * (1 + 1e-9), Ti: 1 }, false],
    ['a whole turn beyond it, where the phase margin looks good', LAG, { K: 2 * Math.PI + 0.5, Ti: 1 }, false],
    ['a pole at the origin', LAG, { K: -1 }, false],
    ['mild positive feedback', LAG, { K: -0.99 }, true],
    ['integral action of the wrong sign', LAG, { K: -0.01, Ti: 10 }, false],
    ['a negative gain on a negative plant', { ...LAG, num: [-1] }, { K: -0.5, Ti: 1 }, true],
    ['a neutral loop below unit gain', PURE_DELAY, { K: 0.999 }, true],
    ['a neutral loop at unit gain', PURE_DELAY, { K: 1 }, false],
    ['derivative action on a pure delay', { ...PURE_DELAY, delay: 1e-6 }, { K: 0.1, Td: 1 }, false],
    ['too little gain for an unstable plant', UNSTABLE, { K: 0.99 }, false],
    ['an unstable plant beyond rescue', { ...UNSTABLE, delay: 1.01 }, { K: 1.001 }, false],
    ['a cancelled unstable pole', { num: [1, -1], den: [1, 0, -1], delay: 1 }, { K: 0.3 }, false],
    ['a cancelled oscillation', { num: [1, 0, 1], den: [1, 1, 1, 1], delay: 1 }, { K: 0.3 }, false],
    ['a cancelled integrator', { num: [1, 0], den: [1, 2, 1], delay: 1 }, { K: 0.3, Ti: 1 }, false],
    ['an oscillator damped by delayed positive feedback', { num: [1], den: [1, 0, 1], delay: 1 }, { K: -0.3 }, true],
    ['the same with negative feedback', { num: [1], den: [1, 0, 1], delay: 1 }, { K: 0.3 }, false],
    ['which more delay makes stable', { num: [1], den: [1, 0, 1], delay: 4.5 }, { K: 0.1 }, true],
  ])('%s', (_, plant, controller, stable) => {
    const loop = createLoop(plant, STEP)
    expect(loop.close(pidLaw(controller))).toBe(stable)
    expect(loop.maxPoleReal < 0).toBe(stable)
  })

  test('instability falls towards the stable gains from both sides', () => {
    for (const gains of [
      [-5, -1, 0.01, 0.5, 0.9],
      [1e9, 1e3, 30, 10, 7.5],
    ]) {
      const measures = gains.map((K) => closed(UNSTABLE, { K }).instability)
      expect(measures.every((measure, i) => measure > 0 && measure < (measures[i - 1] ?? Infinity))).toBe(true)
    }
  })

  test('instability stays right for an absurd gain', () => {
    // The poles lie where |L| exp(-delay · Re s) = 1, and |L| peaks between 1e12 and 1e13.
    const { instability } = closed({ ...LAG, delay: 100 }, { K: 1e12, Ti: 1, Td: 1 })
    expect(instability).toBeGreaterThan(Math.log(1e12) / 100)
    expect(instability).toBeLessThan(Math.log(1e13) / 100)
  })
})

describe('poles', () => {
  test('are the branches of the Lambert function, and the cancelled lag', () => {
    // W_0, W_1 and W_2 of -1, which solve s + exp(-s) = 0.
    const expected = [
      [-0.3181315052, 1.3372357014],
      [-1, 0],
      [-2.0622777296, 7.5886311785],
      [-2.653191974, 13.9492083345],
    ]
    const upper = closed(LAG, { K: 1, Ti: 1 })
      .poles()
      .filter(({ im }) => im >= 0)
    expect(upper.slice(0, 4)).toEqual(expected.map(([re, im]) => ({ re: expect.closeTo(re, 7), im: expect.closeTo(im, 7) })))
  })

  test('of a neutral loop are roots too', () => {
    const controller = { K: 0.3, Ti: 0.5 }
    const poles = closed(PURE_DELAY, controller).poles()
    expect(poles.length).toBeGreaterThan(8)
    for (const { re, im } of poles) {
      expect(loopAt(PURE_DELAY, toPid(controller), [re, im]).loop).toEqual([expect.closeTo(-1, 7), expect.closeTo(0, 7)])
    }
  })
})

describe('a loop at the edge of stability', { timeout: 120_000 }, () => {
  test('is exact while the work lasts', () => {
    const figures = figuresOf(LAG, { K: 1.56, Ti: 1 })
    expectFigures(figures, delayedIntegrator(1.56), 1e-6)
    expect(figures.estimated).toBeUndefined()
  })

  test('is then marked as estimated, and still close', () => {
    const figures = figuresOf(LAG, { K: 1.5707, Ti: 1 })
    expectFigures(figures, delayedIntegrator(1.5707), 1e-3)
    // The error is then one mode, at the pole jπ/2, with an amplitude of 2/|1 + jπ/2|.
    expectFigures(figures, { settlingTime: Math.log(0.025 * Math.hypot(1, Math.PI / 2)) / figures.maxPoleReal }, 1e-3)
    expect(figures.estimated).toEqual(expect.arrayContaining(['settlingTime', 'iae', 'ise', 'itae', 'loadIae']))
    expect(figures.estimated).not.toContain('ms')
  })
})

test('figures of the step scale with its size, and those of the load do not', () => {
  const { uMax, iae, ise, itae, loadIae, settlingTime } = figuresOf(LAG, { K: 0.8, Ti: 1, Td: 0.3 })
  const scaled = { uMax: 3 * uMax, iae: 3 * iae, ise: 9 * ise, itae: 3 * itae, loadIae, settlingTime }
  expectFigures(figuresOf(LAG, { K: 0.8, Ti: 1, Td: 0.3 }, { ...STEP, stepSize: -3 }), scaled, 1e-14)
})
