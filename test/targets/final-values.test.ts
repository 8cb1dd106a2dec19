// Responses that end elsewhere, or later, than the linear law alone would have them.
import { expect, test } from 'vitest'
import { judged, simulated } from './support'

// The plant's gain is 10 and the controller's 0.2, so y = 10 (0.2 (50 - y) + bias).
test.each([
  ['simple-pid', (bias) => ({ Kp: 0.2, starting_output: bias }), 1],
  ['linuxcnc', (bias) => ({ Pgain: 0.2, bias, 'error-previous-target': false }), -2],
  ['esphome', (bias) => ({ kp: 0.2, starting_integral_term: bias }), 0.05],
])('without integral action, the bias of %s counts in the final value', (name, settingsOf, scale) => {
  const result = (bias) =>
    judged({
      plant: '10/(0.3s+1)',
      stepSize: 50,
      target: { name, sampleTime: 0.01, outputScale: scale, measurementScale: scale, settings: settingsOf(bias * scale) },
    })
  // The pole of the sampled loop is a - 2 (1 - a), with a = exp(-h/0.3).
  const lag = -0.01 / Math.log(3 * Math.exp(-1 / 30) - 2)
  expect(result(2)).toMatchObject({ feasible: true, figures: { overshootPercent: 0, iae: Infinity } })
  expect(Math.abs(result(2).figures.settlingTime - lag * Math.log(20))).toBeLessThan(0.011)
  expect(result(5)).toMatchObject({ feasible: true, figures: { overshootPercent: 0 } })
  expect(Math.abs(result(5).figures.iae / (50 * lag) - 1)).toBeLessThan(0.04)
})

test("an integral that goes on within ESPHome's deadband has its error counted there", () => {
  const settings = { kp: 0.2, ki: 0.002, threshold_low: -0.7, threshold_high: 0.7, ki_multiplier: 0.2 }
  const file = { plant: '30/(100s+1)', target: { name: 'esphome', sampleTime: 1, settings } }
  const area = simulated(file, 8000).measurement.reduce((sum, y) => sum + Math.abs(1 - y), -0.5)
  expect(judged(file).figures.iae).toBeCloseTo(area, 1)
})

test('a load that dies out by itself is waited for through a long dead time', () => {
  // Without feedback the response is t exp(-t), whose area is 1.
  const file = { plant: 's exp(-5s)/(s+1)^2', controller: { K: 1e-4 }, target: { name: 'generic', sampleTime: 0.01 } }
  expect(judged(file).figures.loadIae).toBeCloseTo(1, 3)
})
