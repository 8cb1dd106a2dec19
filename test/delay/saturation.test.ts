import { describe, expect, test } from 'vitest'
import { toPid } from '../../src/shared/control/pid'
import { simulateSaturation } from '../../src/shared/control/saturation'
import { denseResponse } from './dense-simulation'
import { closed, seeds } from './helpers'
import { randomLoop } from './random-loops'

const SLOW = 120_000
const LAG = { num: [1], den: [1, 1], delay: 0 }
const peakOf = (curve) => Math.max(...curve.map(([, value]) => Math.abs(value)))

/** A third have no dead time, and some a tiny one. */
function stableLoops(count, decades) {
  return seeds(count).flatMap((seed) => {
    const { plant, pid, fastest } = randomLoop(seed, decades)
    plant.delay *= seed % 3 === 0 ? 0 : seed % 7 === 0 ? 1e-4 : 1
    const loop = closed(plant, pid, { band: 0.05, stepSize: -2 })
    if (!(loop.maxPoleReal < 0) || loop.figure('ms') > 10) return []
    return [{ plant, pid, fastest, loop, seed, horizon: 2 * loop.figure('settlingTime') || 1 }]
  })
}

test('a limit that is never reached leaves the linear response', { timeout: SLOW }, () => {
  const loops = stableLoops(200, 1.5)
  expect(loops.length).toBeGreaterThan(70)
  for (const { plant, pid, loop, seed, horizon } of loops) {
    const result = simulateSaturation(plant, pid, { limit: 1.01 * loop.figure('uMax'), stepSize: -2, horizon })
    for (const response of [result.withAntiWindup, result.withoutAntiWindup]) {
      expect(response.diverged).toBe(false)
      for (const signal of ['output', 'control'] as const) {
        // A jump has a point on either side.
        const errorAt = ([time, value]) =>
          Math.min(...[time, time * (1 - 1e-13)].map((side) => Math.abs(value - loop.response(signal, side))))
        const curve = response[signal]
        expect(Math.max(...curve.map(errorAt)) / peakOf(curve), `seed ${seed} ${signal}`).toBeLessThan(1e-4)
        expect(curve.at(-1)[0] / horizon).toBeCloseTo(1, 9)
        expect(curve.length).toBeLessThanOrEqual(1500)
      }
    }
  }
})

test('a limit that is reached gives what a dense simulation gives', { timeout: SLOW }, () => {
  const loops = stableLoops(360, 0.5)
    .filter(({ plant }) => plant.num.length < plant.den.length)
    .map((loop) => {
      const { delay } = loop.plant
      return { ...loop, step: delay > 0 ? delay / Math.ceil(100 * delay * loop.fastest + 30) : 0.003 / loop.fastest }
    })
    .filter(({ horizon, step }) => horizon / step < 30_000)
  expect(loops.length).toBeGreaterThan(25)
  for (const { plant, pid, loop, seed, horizon, step } of loops) {
    const limit = loop.figure('uMax') * [0.1, 0.4, 0.8, 0.95][seed % 4]
    const result = simulateSaturation(plant, pid, { limit, stepSize: -2, horizon })
    const tracking = pid.Td > 0 ? Math.min(pid.Ti, Math.sqrt(pid.Ti * pid.Td)) : pid.Ti
    for (const [{ output, control }, unwind] of [
      [result.withAntiWindup, (wanted, applied, integrand) => integrand + (applied - wanted) / tracking],
      [result.withoutAntiWindup, undefined],
    ] as const) {
      const samples = [...denseResponse(plant, pid, { step, horizon: horizon + step, setpoint: -2, limit, unwind })]
      const errorAt = ([time, value]) => {
        const i = 2 * Math.floor(time / step)
        return Math.abs(value - samples[i][1] - ((samples[i + 1][1] - samples[i][1]) * (time - samples[i][0])) / step)
      }
      expect(Math.max(...output.map(errorAt)) / peakOf(output), `seed ${seed}`).toBeLessThan(1e-3)
      expect(peakOf(control)).toBeLessThanOrEqual(limit)
    }
  }
})

describe('known cases', () => {
  test('anti-windup cuts the overshoot of an integrator, which first ramps at the limit', () => {
    const plant = { num: [1], den: [1, 0], delay: 0.5 }
    const result = simulateSaturation(plant, toPid({ K: 0.6, Ti: 4, Td: 0.2 }), { limit: 0.1, stepSize: 1, horizon: 80 })
    const ramp = result.withoutAntiWindup.output.filter(([time]) => time > 0.5 && time < 10)
    expect(ramp.length).toBeGreaterThan(3)
    for (const [time, value] of ramp) expect(value).toBeCloseTo(0.1 * (time - 0.5), 6)
    expect(peakOf(result.withoutAntiWindup.output)).toBeGreaterThan(1.5)
    expect(peakOf(result.withAntiWindup.output)).toBeLessThan(1.15)
  })

  test('a static plant without dead time obeys its algebraic loop', () => {
    // u = y = 1 - exp(-t/2)/2 until that reaches the limit.
    const { output } = simulateSaturation({ ...LAG, den: [1] }, toPid({ K: 1, Ti: 1 }), {
      limit: 0.8,
      stepSize: 1,
      horizon: 6,
    }).withAntiWindup
    expect(output.length).toBeGreaterThan(10)
    for (const [time, value] of output) expect(value).toBeCloseTo(Math.min(0.8, 1 - Math.exp(-time / 2) / 2), 3)
  })

  test('a pure delay repeats the clipped control signal', () => {
    const { output } = simulateSaturation({ num: [1], den: [1], delay: 1 }, toPid({ K: 0.8 }), {
      limit: 0.5,
      stepSize: 1,
      horizon: 3.5,
    }).withAntiWindup
    const stairs = [0, 0.5, 0.4, 0.48]
    for (const [time, value] of output.filter(([at]) => !Number.isInteger(at)))
      expect(value).toBeCloseTo(stairs[Math.floor(time)], 9)
    expect(output.filter(([time]) => time === 2)).toEqual([0.5, 0.4].map((value) => [2, expect.closeTo(value, 9)]))
  })

  test('a kick of nanoseconds keeps its peak', () => {
    const pid = toPid({ K: 1, Ti: 1, Td: 0.1, N: 1e6, Tf: 1e-9 })
    const { control } = simulateSaturation({ ...LAG, delay: 0.3 }, pid, { limit: 1e9, stepSize: 1, horizon: 10 }).withAntiWindup
    // The peak of two lags in series whose times are in the ratio 100.
    expect(peakOf(control) / (1e6 * 100 ** (-1 / 99))).toBeCloseTo(1, 4)
  })

  test.each([
    [3, 0.5, false],
    [1.05, 0.5, true],
    [1.05, 50, true],
  ])('an unstable plant with a limit of %d, shown for %d s, is lost: %s', (limit, horizon, diverged) => {
    // Beyond y = limit no control signal can pull 1/(s - 1) back.
    const { withoutAntiWindup } = simulateSaturation({ num: [1], den: [1, -1], delay: 0.2 }, toPid({ K: 2.5, Ti: 2 }), {
      limit,
      stepSize: 1,
      horizon,
    })
    expect(withoutAntiWindup.diverged).toBe(diverged)
    expect(peakOf(withoutAntiWindup.output)).toBeLessThan(200)
    expect(withoutAntiWindup.control.at(-1)[0]).toBeCloseTo(withoutAntiWindup.output.at(-1)[0], 9)
  })

  test('a long ringing is thinned, and keeps its highest peak', () => {
    const plant = { num: [1], den: [1, 0.01, 1], delay: 0 }
    const { output } = simulateSaturation(plant, toPid({ K: 3 }), { limit: 100, stepSize: 1, horizon: 500 }).withAntiWindup
    expect(output.length).toBeLessThanOrEqual(1500)
    expect(peakOf(output)).toBeCloseTo(0.75 * (1 + Math.exp((-Math.PI * 0.005) / Math.sqrt(4 - 0.005 ** 2))), 5)
  })

  test.each([
    ['limit', { limit: 0 }],
    ['horizon', { horizon: Infinity }],
    ['stepSize', { stepSize: 0 }],
  ])('a bad %s is named', (name, change) => {
    expect(() => simulateSaturation(LAG, toPid({ K: 1 }), { limit: 1, stepSize: 1, horizon: 1, ...change })).toThrow(name)
  })
})
