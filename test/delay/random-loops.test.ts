import { expect, test } from 'vitest'
import { createLoop } from '../../src/shared/control/create-loop'
import { FIGURE_KEYS } from '../../src/shared/control/figures'
import { pidLaw } from '../../src/shared/control/pid'
import { denseFigures, denseResponse } from './dense-simulation'
import { denseCount, denseFrequencyFigures, loopAt } from './dense-spectrum'
import { closed, expectFigures, figuresOf, seeds, STEP } from './helpers'
import { randomLoop, resonantLoop } from './random-loops'

const SLOW = 120_000

const judged = (count, decades) =>
  seeds(count).map((seed) => {
    const loop = randomLoop(seed, decades)
    return { ...loop, label: `seed ${seed}`, figures: figuresOf(loop.plant, loop.pid) }
  })
const isNeutral = ({ plant, pid }) => plant.num.length === plant.den.length && pid.Tf === 0
const fastestOf = ({ fastest, figures }) => Math.max(fastest, ...figures.crossovers.map(({ frequency }) => frequency))
const gridOf = (loop) => ({ low: 1e-3 * loop.slowest, high: 60 * Math.max(fastestOf(loop), 1 / loop.plant.delay), step: 0.005 })
const gridded = (count) => judged(count, 0.7).filter((loop) => gridOf(loop).high * loop.plant.delay < 600)

test('the rightmost pole is where a dense count of windings puts it', { timeout: SLOW }, () => {
  const loops = gridded(90).filter((loop) => !isNeutral(loop))
  expect(loops.filter(({ figures }) => figures.stable).length).toBeGreaterThan(15)
  expect(loops.filter(({ figures }) => !figures.stable).length).toBeGreaterThan(15)
  for (const loop of loops) {
    const { plant, pid, figures, label } = loop
    const countAt = (shift) => denseCount(plant, pid, { ...gridOf(loop), shift })
    const gap = 0.05 * Math.abs(figures.maxPoleReal)
    expect(figures.stable, label).toBe(figures.maxPoleReal < 0)
    expect(countAt(figures.maxPoleReal + gap), label).toBe(0)
    expect(countAt(figures.maxPoleReal - gap), label).toBeGreaterThan(0)
  }
})

test('no crossover is lost among the resonances of a plant of high order', { timeout: SLOW }, () => {
  // The polynomial in ω² loses a pair of crossovers on each of the first six.
  for (const seed of [95, 145, 411, 415, 451, 1151, ...seeds(12)]) {
    const { plant, pid } = resonantLoop(seed)
    const isHigh = (omega) => Math.hypot(...loopAt(plant, pid, [0, omega]).loop) > 1
    const highs = Array.from({ length: 12_000 }, (_, i) => isHigh(1e-4 * 1.0012 ** i))
    const crossings = highs.filter((high, i) => i > 0 && high !== highs[i - 1]).length
    const crossovers = closed(plant, pid).crossovers()
    expect(crossovers.length, `seed ${seed}`).toBeGreaterThanOrEqual(crossings)
    for (const { frequency } of crossovers) {
      expect(Math.hypot(...loopAt(plant, pid, [0, frequency]).loop), `seed ${seed}`).toBeCloseTo(1, 2)
    }
  }
})

test('margins and peaks agree with a dense frequency grid', { timeout: SLOW }, () => {
  const loops = gridded(200).filter(({ figures }) => figures.stable)
  expect(loops.length).toBeGreaterThan(60)
  for (const loop of loops) expectFigures(loop.figures, denseFrequencyFigures(loop.plant, loop.pid, gridOf(loop)), 1e-5, loop)
})

test('time figures and responses agree with a dense simulation', { timeout: SLOW }, () => {
  const loops = judged(480, 0.5)
    .filter(({ figures }) => figures.stable)
    .map((loop) => {
      const { delay } = loop.plant
      const horizon = 3 * delay + loop.figures.settlingTime - 18 / loop.figures.maxPoleReal
      // A jump that keeps coming round gets sharper each time, and the trapezoidal rule needs finer steps for it.
      const steps = (isNeutral(loop) ? 4 : 1) * Math.ceil(60 * delay * fastestOf(loop) + 20)
      return { ...loop, horizon, step: delay / steps }
    })
    .filter(({ horizon, step }) => horizon / step < 50_000)
  expect(loops.length).toBeGreaterThan(40)
  for (const { plant, pid, figures, label, fastest, step, horizon } of loops) {
    expectFigures(figures, denseFigures(plant, pid, { step, horizon }), 2e-4, { label, shortest: 1 / fastest })

    // The starts of some steps, latest first.
    const loop = closed(plant, pid)
    const sampled = (options) =>
      [...denseResponse(plant, pid, { step, horizon: horizon / 4, ...options })].filter((_, i) => i % 202 === 0).toReversed()
    for (const [signal, column, samples] of [
      ['output', 1, sampled({})],
      ['control', 2, sampled({})],
      ['load', 1, sampled({ setpoint: 0, load: 1 })],
    ] as const) {
      const errors = samples.map((sample) => Math.abs(loop.response(signal, sample[0] + 1e-9 * step) - sample[column]))
      const height = Math.max(...samples.map((sample) => Math.abs(sample[column])))
      expect(Math.max(...errors) / height, `${label} ${signal}`).toBeLessThan(1e-5)
    }
  }
})

test('the figures tend to those without dead time', { timeout: SLOW }, () => {
  const loops = seeds(300)
    .map((seed) => ({ ...randomLoop(seed, 2), label: `seed ${seed}` }))
    .filter((loop) => !isNeutral(loop))
    .map((loop) => ({ ...loop, rational: figuresOf({ ...loop.plant, delay: 0 }, loop.pid) }))
    .filter(({ rational, fastest }) => Math.abs(rational.maxPoleReal) > 1e-8 * fastest)
  expect(loops.filter(({ rational }) => rational.stable).length).toBeGreaterThan(100)
  for (const { plant, pid, fastest, label, rational } of loops) {
    const figures = figuresOf({ ...plant, delay: 1e-11 / fastest }, pid)
    // Any delay makes an infinite gain margin finite.
    const keys = [...FIGURE_KEYS, 'maxPoleReal'].filter((key) => key !== 'gainMarginUp' || rational[key] < 1e3)
    expect(figures.stable, label).toBe(rational.stable)
    expectFigures(figures, Object.fromEntries(keys.map((key) => [key, rational[key]])), 1e-5, { label, shortest: 1e-3 / fastest })
  }
})

test('a figure depends on nothing that the loop was asked before', { timeout: SLOW }, () => {
  for (const { plant, pid, figures, label } of judged(150, 1.5).filter((loop) => loop.figures.stable)) {
    const loop = createLoop(plant, STEP)
    if (loop.close(pidLaw({ ...pid, K: 0.7 * pid.K, Tf: 0.1 }))) for (const key of FIGURE_KEYS) loop.figure(key)
    loop.close(pidLaw(pid))
    loop.poles()
    loop.response('output', 1e300)
    for (const key of FIGURE_KEYS.toReversed()) expect(loop.figure(key), `${label} ${key}`).toBe(figures[key])
  }
})
