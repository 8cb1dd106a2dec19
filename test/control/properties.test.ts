import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { createLoop } from '../../src/shared/control/create-loop'
import { allFigures } from '../../src/shared/control/loop'
import { pidLaw } from '../../src/shared/control/pid'
import { expectRelative, multiply } from '../support/figures'
import { frequencyResponse, simulate } from './dense-simulation'

const between = (low: number, high: number) =>
  fc.noBias(fc.integer({ min: 0, max: 10_000 })).map((i) => low * (high / low) ** (i / 10_000))
const maybe = (value) => fc.option(value, { nil: undefined, freq: 3 })
const lag = between(0.3, 3).map((time) => [time, 1])
const resonance = fc.tuple(between(0.5, 2), between(0.1, 1)).map(([time, zeta]) => [time * time, 2 * zeta * time, 1])
const pole = fc.oneof(
  { weight: 4, arbitrary: lag },
  { weight: 2, arbitrary: resonance },
  fc.constantFrom([1, 0], [2, -1], [1, 2, 1]),
)
const zero = fc.oneof(
  lag,
  lag.map(([time]) => [-time / 2, 1]),
)

const plants = fc
  .record({ zeros: fc.array(zero, { maxLength: 2 }), poles: fc.array(pole, { minLength: 1, maxLength: 3 }) })
  .map(({ zeros, poles }) => ({ num: multiply(...zeros), den: multiply(...poles), delay: 0 }))
  .filter(({ num, den }) => num.length <= den.length)
const controllers = fc.record({
  K: between(0.1, 4),
  Ti: maybe(between(1, 8)),
  Td: maybe(between(0.3, 1.5)),
  Tf: maybe(between(0.05, 0.4)),
  N: maybe(between(3, 12)),
  b: maybe(between(0.3, 0.99)),
  c: maybe(between(0.1, 1)),
})

function analyse(plant, controller) {
  const loop = createLoop(plant, { band: 0.05, stepSize: 1 })
  const figures = allFigures(loop, loop.close(pidLaw(controller)))
  return { figures, fastest: Math.max(...loop.poles().map(({ re, im }) => Math.hypot(re, im))) }
}

const largest = (values: number[]) => values.reduce((a, b) => Math.max(a, b))

test('time figures match a dense simulation', async () => {
  const property = fc.property(plants, controllers, (plant, controller) => {
    const { figures, fastest } = analyse(plant, controller)
    const step = 0.04 / fastest
    const steps = Math.ceil(-22 / figures.maxPoleReal / step)
    fc.pre(figures.stable && steps < 50_000)

    const { y, u } = simulate(plant, controller, 1, 0, step, steps)
    const shape = y.map((value) => value / y[steps])
    const expectNear = (key, value, tolerance) =>
      expect(Math.abs(figures[key] - value), `${key} ${figures[key]} against ${value}`).toBeLessThanOrEqual(tolerance)
    expectNear('settlingTime', step * (shape.findLastIndex((value) => Math.abs(value - 1) > 0.05) + 0.5), 0.51 * step)
    expectNear('riseTime', step * (shape.findIndex((value) => value >= 0.9) - shape.findIndex((value) => value >= 0.1)), step)
    const size = largest(shape.map(Math.abs))
    expectNear('overshootPercent', 100 * (largest(shape) - 1), 0.03 * size)
    expectNear('undershootPercent', 100 * Math.max(0, largest(shape.map((value) => -value))), 0.03 * size)
    expectRelative(figures.uMax, largest(u.map(Math.abs)), 3e-4, 'uMax')

    const expectIntegral = (key, errors, integrand) => {
      const values = errors.map((error, i) => integrand(Math.abs(error), i * step))
      const integral = step * (values.reduce((a, b) => a + b) - values[0] / 2)
      const remains = Math.abs(errors[steps]) > 1e-5
      expectRelative(1 / figures[key], remains ? 0 : 1 / integral, 1e-3, key)
    }
    const errors = y.map((value) => 1 - value)
    expectIntegral('iae', errors, (error) => error)
    expectIntegral('ise', errors, (error) => error * error)
    expectIntegral('itae', errors, (error, time) => time * error)
    expectIntegral('loadIae', simulate(plant, controller, 0, 1, step, steps).y, (error) => error)
  })
  await fc.assert(property, { seed: 1, numRuns: 100 })
})

test('a loop called unstable diverges in simulation', async () => {
  const property = fc.property(plants, controllers, (plant, controller) => {
    const { figures, fastest } = analyse(plant, controller)
    const steps = Math.ceil((200 * fastest) / figures.maxPoleReal)
    fc.pre(!figures.stable && steps < 50_000)
    expect(largest(simulate(plant, controller, 1, 0.3, 0.2 / fastest, steps).u.map(Math.abs))).toBeGreaterThan(1e9)
  })
  await fc.assert(property, { seed: 2, numRuns: 50 })
})

test('frequency figures match a dense sweep', async () => {
  const omegas = Array.from({ length: 12_001 }, (_, i) => 10 ** (-5 + i / 1200))
  const property = fc.property(plants, controllers, (plant, controller) => {
    const { figures } = analyse(plant, controller)
    fc.pre(figures.stable && figures.ms < 8)
    const sweep = omegas.map((omega) => {
      const { loop, controller: response } = frequencyResponse(plant, controller, omega)
      const [re, im] = loop
      return {
        omega,
        re,
        im,
        gain: Math.hypot(re, im),
        distance: Math.hypot(1 + re, im),
        controllerGain: Math.hypot(...response),
      }
    })
    expectRelative(figures.ms, largest(sweep.map(({ distance }) => 1 / distance)), 1e-3, 'ms')
    expectRelative(figures.mt, largest(sweep.map(({ gain, distance }) => gain / distance)), 1e-3, 'mt')
    expectRelative(
      figures.noiseGain,
      largest(sweep.map(({ controllerGain, distance }) => controllerGain / distance)),
      1e-3,
      'noise',
    )

    const crossovers = sweep.filter(({ gain }, i) => i > 0 && gain > 1 !== sweep[i - 1].gain > 1)
    expect(figures.crossovers).toHaveLength(crossovers.length)
    crossovers.forEach(({ omega, re, im }, i) => {
      expectRelative(figures.crossovers[i].frequency, omega, 2e-3, 'crossover')
      expect(Math.abs(figures.crossovers[i].marginDeg - (Math.atan2(-im, -re) * 180) / Math.PI)).toBeLessThan(1.5)
    })

    const onNegativeAxis = sweep.filter(
      ({ re, im }, i) => re < 0 && (i === 0 || i === omegas.length - 1 || im > 0 !== sweep[i - 1].im > 0),
    )
    const factors = onNegativeAxis.filter(({ re, im }) => Math.abs(im) < -0.1 * re).map(({ gain }) => 1 / gain)
    const clamp = (factor) => Math.min(1e3, Math.max(1e-3, factor || 0))
    expectRelative(clamp(figures.gainMarginUp), clamp(Math.min(...factors.filter((factor) => factor > 1))), 0.02, 'up')
    expectRelative(clamp(figures.gainMarginDown), clamp(Math.max(...factors.filter((factor) => factor < 1))), 0.02, 'down')
  })
  await fc.assert(property, { seed: 3, numRuns: 100 })
})

test('changing the unit of time scales the figures, and nothing else', async () => {
  const property = fc.property(plants, controllers, between(1e-7, 1e5), (plant, controller, unit) => {
    const stretch = (falling) => falling.map((value, i) => value * unit ** (falling.length - 1 - i))
    const times = Object.fromEntries(['Ti', 'Td', 'Tf'].map((key) => [key, controller[key] && controller[key] * unit]))
    const { figures } = analyse(plant, controller)
    const scaled = analyse({ num: stretch(plant.num), den: stretch(plant.den), delay: 0 }, { ...controller, ...times }).figures
    expect(scaled.stable).toBe(figures.stable)
    for (const [key, exponent] of Object.entries({
      settlingTime: 1,
      riseTime: 1,
      iae: 1,
      ise: 1,
      itae: 2,
      uMax: 0,
      phaseMarginDeg: 0,
      ms: 0,
    })) {
      if (Number.isFinite(figures[key])) expectRelative(scaled[key], figures[key] * unit ** exponent, 1e-7, key)
    }
  })
  await fc.assert(property, { seed: 4, numRuns: 200 })
})
