import { describe, expect, test } from 'vitest'
import { assess } from '../../src/shared/design/assess'
import { describeCorners } from '../../src/shared/design/corner-text'
import { cornersOf } from '../../src/shared/design/corners'
import { DesignCost } from '../../src/shared/design/cost'
import { parseDesign } from '../../src/shared/design/design'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import { sampledWorstCase } from '../../src/shared/export/sampled-check'

describe('plant uncertainty', () => {
  test('gives the nominal plant first, then every combination of extremes', () => {
    const design = parseDesign({ plant: '2 exp(-10s)/(s+1)', uncertainty: { gain: 0.5, delay: 0.25 }, gainTolerance: 0 })
    expect(cornersOf(design).map(({ label, plant }) => [label, plant.num[0], plant.delay])).toEqual([
      ['nominal', 2, 10],
      ['gain −50 %, delay −25 %', 1, 7.5],
      ['gain −50 %, delay +25 %', 1, 12.5],
      ['gain +50 %, delay −25 %', 3, 7.5],
      ['gain +50 %, delay +25 %', 3, 12.5],
    ])
    expect(describeCorners({ gainTolerance: 0.02, uncertainty: { gain: 0, delay: 0.1 } })).toBe('K ± 2 %, delay ± 10 %')
  })

  test('finds a resonance that points at -1 only between the ends of the dead time', () => {
    const plantAt = (delay) => `100 exp(-${delay}s)/((s+1)(s^2+0.2s+100))`
    const judgedAt = (delay, controller, uncertainty?) =>
      assess(parseDesign({ plant: plantAt(delay), uncertainty, gainTolerance: 0 }), controller)
    const [bold, gentle] = [0.376, 0.1].map((K) => ({ K, Ti: 1.811 }))
    expect([1.54, 2.2, 2.5, 2.86].map((delay) => judgedAt(delay, bold).figures.stable)).toEqual([true, true, false, true])
    expect(judgedAt(2.2, bold, { delay: 0.3 }).feasible).toBe(false)
    const dense = Array.from({ length: 34 }, (_, k) => judgedAt((1.54 + 0.04 * k).toFixed(2), gentle).figures.ms)
    expect(judgedAt(2.2, gentle, { delay: 0.3 }).worstCase.ms / Math.max(...dense)).toBeCloseTo(1, 1)
  })

  test('calls a loop unstable whose delay margin ends between two stable dead times', () => {
    // At 10 rad/s, |L| only just passes 1, so the loop is lost over a few degrees of phase.
    const plantAt = (delay) => `100 exp(-${delay}s)/((s+1)(s^2+0.2s+100))`
    const design = parseDesign({ plant: plantAt(2.2), uncertainty: { delay: 0.3 }, gainTolerance: 0 })
    const controller = { K: 0.2015 }
    expect(cornersOf(design).every((corner) => corner.close(controller))).toBe(true)
    const dense = Array.from(
      { length: 200 },
      (_, k) => cornersOf(parseDesign({ plant: plantAt((2.3 + 0.002 * k).toFixed(3)) }))[0],
    )
    expect(dense.every((corner) => corner.close(controller))).toBe(false)
    expect(assess(design, controller).worstCase.stable).toBe(false)
    expect(new DesignCost(design).of(controller)).toBeGreaterThanOrEqual(1)
    expect(sampledWorstCase(design, controller, { sampleTime: 0.001, method: 'tustin' }, ['ms']).stable).toBe(false)
  })

  test('moves constants that only scale the plant together', () => {
    const corners = cornersOf(parseDesign({ plant: 'maglev', uncertainty: { gain: 0.1, G: 0.1, beta: 0.1 }, gainTolerance: 0 }))
    expect(corners.map(({ plant }) => plant.num[0] / 6400)).toEqual(
      [1, 0.9 ** 3, 1.1 ** 3].map((gain) => expect.closeTo(gain, 12)),
    )
  })

  test('finds the worst control signal where K is high and the plant gain is low', () => {
    // On a static gain g, u = K/(1 + g K).
    const design = parseDesign({ plant: '1', uncertainty: { gain: 0.5 }, gainTolerance: 0.1 })
    expect(assess(design, { K: 1 }).worstCase.uMax).toBeCloseTo(1.1 / (1 + 0.5 * 1.1), 12)
  })

  test('is what tuning keeps the limits against', () => {
    // The gain margin of K exp(-Ls)/s is π/(2 K L), so at least 4 at gain 1.2 and delay 1.5 means K ≤ π/14.4.
    const design = parseDesign({
      plant: 'exp(-s)/s',
      form: 'P',
      uncertainty: { gain: 0.2, delay: 0.5 },
      gainTolerance: 0,
      objective: 'iae',
      constraints: { gainMarginUp: 4 },
      optimizer: { budget: 300 },
    })
    expect(tune(tunableDesign(design)).result.controller.K).toBeCloseTo(Math.PI / 14.4, 3)
  })

  test.for([
    [{ plant: 'heater', uncertainty: { tauh: 0.1 } }, 'uncertainty.tauh: unknown key "tauh"; the nearest known one is "tauH"'],
    [{ plant: '1/(s+1)', uncertainty: { delay: 0.1 } }, "uncertainty.delay: the plant's delay is 0"],
    [{ plant: 'fopdt', uncertainty: { gain: 10 } }, '0.1 means ± 10 %'],
    [{ plant: 'fopdt', uncertainty: 0.1 }, 'such as {"gain": 0.1}'],
  ] as const)('refuses %j', ([design, message]) => {
    expect(() => parseDesign(design)).toThrow(message)
  })
})
