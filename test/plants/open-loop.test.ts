import { describe, expect, test } from 'vitest'
import { openLoopStep } from '../../src/shared/plants/open-loop-step'
import { formatRoots, plantRoots } from '../../src/shared/plants/plant-roots'
import { resolvePlant } from '../../src/shared/plants/plant-spec'

const { exp, cos, cosh, sin } = Math

/** The step response of 1/(s+1)^order. */
function erlang(order: number, t: number) {
  let [term, sum] = [1, 0]
  for (let k = 0; k < order; term *= t / ++k) sum += term
  return 1 - exp(-t) * sum
}

describe('the open loop', () => {
  test.for<[string, (t: number) => number]>([
    ['2 exp(-3s)/(5s+1)', (t) => 2 * (1 - exp(-t / 5))],
    ['-4 e^(-s)', () => -4],
    ['1/s^2', (t) => (t * t) / 2],
    ['1/s(s+1)', (t) => t - 1 + exp(-t)],
    ['1/(s^2-1)', (t) => cosh(t) - 1],
    ['1/(s^2+1)^2', (t) => 1 - cos(t) - (t * sin(t)) / 2],
    ['(1-s)/(1+s)', (t) => 1 - 2 * exp(-t)],
    ['(s^2+1)/(s+1)^2', (t) => 1 - 2 * t * exp(-t)],
    ['1/(1e-6s+1)^20', (t) => erlang(20, t * 1e6)],
    ['1/(3600s+1)(1e-6s+1)', (t) => 1 - (3600 * exp(-t / 3600) - 1e-6 * exp(-t / 1e-6)) / (3600 - 1e-6)],
  ])('of %s has its exact step response', ([text, exact]) => {
    const plant = resolvePlant(text)
    const [start, beforeJump, ...curve] = openLoopStep(plant)
    expect([start, beforeJump]).toEqual([
      [0, 0],
      [plant.delay, 0],
    ])
    const height = Math.max(...curve.map(([time]) => Math.abs(exact(time - plant.delay))))
    expect(height).toBeGreaterThan(0.45)
    expect(Math.max(...curve.map(([time, value]) => Math.abs(value - exact(time - plant.delay))))).toBeLessThan(1e-8 * height)
  })

  test.for<[string, string[]]>([
    ['1/((10s+1)(s+1)^3)', ['−0.1', '−1 (×3)']],
    ['1/(s^2 (s^2+4)^2 (s-3))', ['0 (×2)', '± 2j (×2)', '3']],
    ['1/(s^2+2s+5)', ['−1 ± 2j']],
    ['1/((s+1)(s+1.01))', ['−1', '−1.01']],
    ['1/(s^3+1)', ['−1', '0.5 ± 0.866j']],
    ['1/(0.001s+1)^12', ['−1000 (×12)']],
  ])('of %s lists its poles', ([text, poles]) => {
    expect(formatRoots(plantRoots(resolvePlant(text)).poles).toSorted()).toEqual(poles.toSorted())
  })
})
