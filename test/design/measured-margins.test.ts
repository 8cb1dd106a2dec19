import { describe, expect, test } from 'vitest'
import { measuredLoop, measuredWarnings } from '../../src/shared/design/measured-margins'
import { logSpaced, measure, mode, times } from '../identification/responses'

const INTEGRATOR = { num: [1], den: [1, 0], delay: 1 }
const gain = (K) => () => ({ re: K, im: 0 })

/** Points of `truth`, fitted as exp(-s)/s. */
function evidenceOf(truth, noise = 0, seed = 1) {
  const rows = measure(truth, logSpaced(0.02, 10, 400), noise, seed)
  const [frequency, real, imaginary] = [0, 1, 2].map((part) => rows.map((row) => row[part]))
  return { plant: INTEGRATOR, response: { frequency, real, imaginary } }
}

test('0.5 exp(-s)/s has its closed-form margins', () => {
  expect(measuredLoop(evidenceOf(INTEGRATOR), gain(0.5))).toMatchObject({
    crossovers: [{ frequency: expect.closeTo(0.5, 4) }],
    phaseMarginDeg: expect.closeTo(90 - 90 / Math.PI, 2),
    gainMarginUp: expect.closeTo(Math.PI, 3),
    gainMarginDown: 0,
    // Skogestad's figure for the SIMC rule.
    ms: expect.closeTo(1.59, 2),
  })
})

test("only the fitted band below a sampled loop's limit counts, and a time log gives no loop", () => {
  const omegas = measuredLoop({ ...evidenceOf(INTEGRATOR), band: [0.1, 8] }, gain(0.5), 3).points.map(({ omega }) => omega)
  expect([omegas[0], omegas.at(-1)]).toEqual([expect.closeTo(0.1, 2), expect.closeTo(3, 1)])
  expect(measuredLoop({ noise: 1 }, gain(1))).toBeUndefined()
})

describe('warnings', () => {
  const limits = { ms: 1.6, phaseMarginDeg: 60, gainMarginUp: 3 }
  const warningsFor = (evidence, K = 0.5, constraints = limits) =>
    measuredWarnings(measuredLoop(evidence, gain(K)), constraints, [{ frequency: K }])

  test('noise alone breaks no limit', () => {
    for (const seed of [1, 2, 3, 4, 5]) expect(warningsFor(evidenceOf(INTEGRATOR, 0.03, seed))).toEqual([])
  })

  test('more dead time than the model has does, noise or not', () => {
    expect(warningsFor(evidenceOf({ ...INTEGRATOR, delay: 1.4 }, 0.02))).toEqual([
      expect.stringMatching(/Ms is (1\.9|2\.0)\d and misses its limit of 1.6/),
      expect.stringMatching(/phase margin is (4[89]|5[01])\.\d°/),
      expect.stringMatching(/gain margin is 2\.[12]/),
    ])
  })

  test('a resonance that the model lacks, and that encircles -1', () => {
    // At 6.3 rad/s the loop's phase is -180° and its gain 0.5 / 6.3 × 25.
    const resonant = { ...INTEGRATOR, den: times([1, 0], mode(2 * Math.PI, 0.02)) }
    expect(warningsFor(evidenceOf(resonant), 0.5, {})[0]).toMatch(/may be unstable/)
  })

  test('a crossover outside the band', () => {
    expect(warningsFor(evidenceOf(INTEGRATOR), 0.01)).toEqual([
      expect.stringMatching(/0.0100 rad\/s, below the measured band, 0.02 to 10/),
    ])
    expect(warningsFor({ ...evidenceOf(INTEGRATOR), band: [0.02, 0.3] })).toEqual([
      expect.stringMatching(/above the measured band/),
    ])
  })
})
