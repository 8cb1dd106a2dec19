import { describe, expect, test } from 'vitest'
import { PARAMETER_KEYS } from '../../src/shared/control/pid'
import { deploymentOf, parseDesign } from '../../src/shared/design/design'
import { pasteLines, tunedSettings } from '../../src/shared/targets/describe'
import { plain } from '../../src/shared/targets/paste-text'
import { TARGETS } from '../../src/shared/targets/registry'

const EVERY_PARAMETER = {
  K: 0.012,
  Ti: 7,
  Td: 1.2,
  Tf: 0.3,
  N: 6,
  b: 0.6,
  c: 0.25,
  notchFrequency: 4,
  notchWidth: 0.4,
  notchDepth: 0.2,
}

/** Options that change the linear law. */
const VARIANTS = {
  generic: [{ method: 'backward-euler' }],
  'arduino-pid-v1': [{ POn: 'P_ON_M' }],
  'simple-pid': [{ proportional_on_measurement: true, differential_on_measurement: false }],
  klipper: [{ smooth_time: 0.1 }],
  marlin: [{ PID_K1: 0 }],
  esphome: [{ derivative_averaging_samples: 7, output_averaging_samples: 4 }, { output_averaging_samples: 5 }],
  wpilib: [{ setpointVia: 'SetSetpoint' }],
  linuxcnc: [{ 'error-previous-target': false }, { FF0: 0.001, FF1: 0.002, FF2: 0.0003, FF3: 0.0001 }],
  simulink: [{ IntegratorMethod: 'Trapezoidal', FilterMethod: 'Backward Euler' }],
  'rockwell-pide': [{ DependIndepend: true, PVEProportional: true, PVEDerivative: false, PVEUMax: 400 }],
}

const cases = TARGETS.flatMap((target) =>
  [{}, ...(VARIANTS[target.name] ?? [])].map((settings) => ({ name: target.name, target, settings })),
)

/** Runs a signal through a product of polynomials in 1/z or in 1 - 1/z, or through its inverse. */
function filtered(signal, factors, variable, inverse = false) {
  return factors.reduce((input, factor) => {
    const taps =
      variable === 'delay' ? factor : factor.reduceRight((p, c) => [...p, 0].map((v, i) => v - (p[i - 1] ?? 0) + (i ? 0 : c)), [])
    const output = []
    const past = (values, k, from) => taps.reduce((sum, tap, i) => sum + (i >= from && k >= i ? tap * values[k - i] : 0), 0)
    input.forEach((value, k) => output.push(inverse ? (value - past(output, k, 1)) / taps[0] : past(input, k, 0)))
    return output
  }, signal)
}

describe.each(cases)('$name $settings', ({ name, target, settings }) => {
  const operatingPoint = { input: 0.25, output: 40 }
  const scales = { outputScale: 2, measurementScale: 0.5 }
  const deployment = deploymentOf(
    parseDesign({ plant: '1/(s+1)', operatingPoint, target: { name, sampleTime: 0.2, ...scales, settings } }),
  )!
  const whole = Object.fromEntries(target.parameters.map((key) => [key, EVERY_PARAMETER[key]]))
  const { Td: _, ...withoutDerivative } = whole

  test.each([whole, withoutDerivative])('its step function answers a small signal as its linear law does', (controller) => {
    const law = deployment.lawOf(deployment.settingsOf(controller))
    const { variable, setpoint, feedback, denominator } = law.linear
    const r = Array.from({ length: 60 }, (_, k) => 0.01 * Math.sin(0.7 * k * k + 1))
    const y = r.map((_, k) => 0.01 * Math.cos(1.3 * k * k))
    const [fromSetpoint, fromMeasurement] = [filtered(r, setpoint, variable), filtered(y, feedback, variable)].map((signal) =>
      filtered(signal, denominator, variable, true),
    )
    const [runner, linear] = [law.start(), law.startLinear()]
    for (const k of r.keys()) {
      expect(runner.step(20 + r[k], 20 + y[k]) - 0.5).toBeCloseTo(fromSetpoint[k] - fromMeasurement[k], 11)
      expect(linear.step(0, y[k])).toBeCloseTo(-fromMeasurement[k], 11)
    }
  })

  test('a stride of many samples along a ramp ends where the samples do', () => {
    const law = deployment.lawOf(deployment.settingsOf({ ...whole, notchFrequency: undefined, Tf: undefined }))
    const [each, striding] = [law.start(), law.start()]
    const ramp = (k) => 20 + 1e-4 * k
    for (let k = 0; k <= 40; k++) for (const runner of [each, striding]) runner.step(20, ramp(k))
    striding.setStride(4)
    let outputs = []
    for (let k = 41; k <= 120; k++) outputs = [each.step(20, ramp(k)), k % 4 === 0 && striding.step(20, ramp(k))]
    // An average gives way to a lag, which agrees to second order.
    expect((outputs[1] - 0.5) / (outputs[0] - 0.5)).toBeCloseTo(1, name === 'esphome' ? 2 : 8)
  })

  test.each(target.onlyPositive ? [1] : [1, -1])('conversions round-trip for a gain of sign %i', (sign) => {
    const controller = { ...whole, K: sign * whole.K }
    const own = deployment.settingsOf(controller)
    const back = deployment.controllerOf(own)
    expect(deployment.rejection(own)).toBeUndefined()
    for (const key of PARAMETER_KEYS) expect((back[key] ?? 1) / (controller[key] ?? 1), key).toBeCloseTo(1, 12)
  })

  test('rounded settings are what is judged, what is pasted, and a valid design', () => {
    const own = deployment.settingsOf(deployment.rounded({ ...whole, K: 0.0123456, Ti: 7.654321 }, 3))
    const text = pasteLines(deployment, own).join('\n')
    for (const { value } of tunedSettings(deployment, own).filter(({ value }) => typeof value === 'number')) {
      expect(Number(value.toPrecision(3))).toBe(value)
      expect(text).toContain(plain(value))
    }
    const typed = deploymentOf(parseDesign({ plant: '1/(s+1)', operatingPoint, target: { ...deployment.spec, settings: own } }))!
    expect(typed.settingsOf(typed.present!)).toEqual(own)
  })
})

test.each([
  [1.5e-7, '0.00000015'],
  [-1234.5, '-1234.5'],
  [2.5e21, '2500000000000000000000'],
  [0, '0'],
  [0.1, '0.1'],
])('%d is pasted as %s', (value, text) => expect(plain(value)).toBe(text))

describe('the documented conversions', () => {
  const settingsOf = (target, controller) =>
    deploymentOf(parseDesign({ plant: '1/(s+1)', target: { sampleTime: 0.1, ...target } }))!.settingsOf(controller)
  const controller = { K: -2, Ti: 120, Td: 30, N: 5 }

  test.each([
    [{ name: 'simulink' }, { P: -2, I: -1 / 60, D: -60, N: 1 / 6 }],
    [{ name: 'siemens-pid-compact' }, { Gain: 2, Ti: 120, Td: 30, TdFiltRatio: 0.2, InvertControl: true }],
    [{ name: 'siemens-cont-c' }, { GAIN: -2, TI: 120_000, TD: 30_000, TM_LAG: 6000 }],
    [
      { name: 'rockwell-pide', settings: { PVEUMax: 300 } },
      { PGain: 6, IGain: 3, DGain: 3, ControlAction: true },
    ],
    [
      { name: 'rockwell-pide', settings: { DependIndepend: true } },
      { PGain: 2, IGain: 2, DGain: 0.5 },
    ],
    [{ name: 'cmsis-dsp' }, { Kp: -2, Ki: -1 / 600, Kd: -600 }],
    [
      { name: 'arduino-pid-v1', outputScale: 2.55, measurementScale: 10 },
      { Kp: 0.51, ControllerDirection: 'REVERSE' },
    ],
  ])('%j', (target, expected) => {
    const fixed = (settings) =>
      Object.keys(expected).map((key) => (typeof settings[key] === 'number' ? settings[key].toFixed(10) : settings[key]))
    expect(fixed(settingsOf(target, controller))).toEqual(fixed(expected))
  })

  test("Simulink's filter gives the outputs of its documentation", () => {
    const deployment = deploymentOf(
      parseDesign({ plant: '1/(s+1)', target: { name: 'simulink', sampleTime: 0.005, settings: { D: 2, N: 100 } } }),
    )!
    const runner = deployment.lawOf(deployment.settingsOf(deployment.present!)).start()
    expect([0, 2, 3, 4, 2.5].map((input) => runner.step(input, 0))).toEqual(
      [0, 400, 400, 400, -100].map((value) => expect.closeTo(value, 9)),
    )
  })
})
