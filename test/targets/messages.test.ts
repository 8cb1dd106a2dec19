import { describe, expect, test } from 'vitest'
import { deploymentOf, parseDesign } from '../../src/shared/design/design'
import { tunableDesign } from '../../src/shared/design/tunable'
import { pasteLines } from '../../src/shared/targets/describe'
import { judged, messagesOf, simulated } from './support'

const HOTEND = { plant: '330 exp(-1.5s)/((70s+1)(4s+1))', operatingPoint: { input: 0, output: 22 }, stepSize: 188 }
const MOTOR = { plant: '10/((0.3s+1)(0.02s+1))', stepSize: 50 }
const KLIPPER = { name: 'klipper' }

test.each([
  [{ target: { name: 'kliper' } }, /^target\.name: unknown target "kliper"; the nearest known one is "klipper"/],
  [{ target: { name: 'arduino' } }, /the nearest known one is "arduino-pid-v1"/],
  [{ target: 'klipper' }, /^target: must be an object/],
  [{ target: { ...KLIPPER, settings: { pid_kp: 1 } } }, /^target\.settings\.pid_kp: .*"pid_Kp"/],
  [{ target: { ...KLIPPER, settings: { smooth_time: 'long' } } }, /^target\.settings\.smooth_time: must be a finite number/],
  [{ target: KLIPPER, ranges: { K: [0.01, 1], Tf: [0.1, 1] } }, /^ranges\.Tf: Klipper has no Tf/],
  [{ target: KLIPPER, controller: { notchFrequency: 3 } }, /^controller\.notchFrequency: Klipper has no notch/],
  [{ target: { name: 'arduino-pid-v1' }, controller: { b: 0.5 } }, /^controller\.b: .*POn/],
  [{ target: { name: 'siemens-pid-compact', sampleTime: 1 }, ranges: { b: [0, 2] } }, /^ranges\.b: .* from 0 to 1/],
  [{ target: { ...KLIPPER, settings: { pid_Kp: 9 } }, controller: { K: 1 } }, /^controller\.K: .*one place/],
  [{ target: { ...KLIPPER, settings: { pid_Kp: 0 } } }, /^target\.settings: .*all be 0/],
  [{ target: { name: 'cmsis-dsp', sampleTime: 1, settings: { Kp: 1, Ki: -1 } } }, /^target\.settings: .*same sign/],
  [{ target: KLIPPER, operatingPoint: { input: 2 } }, /^target\.outputMax: .*exclude the operating point/],
  [{ target: KLIPPER, stepSize: 400 }, /^stepSize: the setpoint 422 cannot be reached: it needs an output of 1.212/],
  [{ target: KLIPPER, plant: '1/s', stepSize: -5 }, /^stepSize: the setpoint 17 cannot be reached/],
  [{ target: { ...KLIPPER, outputMax: 100 } }, /^target\.outputMax: .*outputScale/],
  [{ target: { ...KLIPPER, outputMax: 1, settings: { max_power: 0.5 } } }, /^target\.settings\.max_power: disagrees/],
  [{ target: { name: 'generic', sampleTime: 1, outputMin: 1, outputMax: 0 } }, /^target\.outputMax: must be above/],
  [{ target: { name: 'linuxcnc', outputMin: 0, outputMax: 10 } }, /^target\.outputMin: must be the negative/],
  [{ target: { name: 'generic' } }, /^target\.sampleTime: is required/],
  [{ target: { name: 'generic', sampleTime: 0 } }, /^target\.sampleTime: must be a positive time/],
  [{ target: { name: 'arduino-pid-v1', sampleTime: 0.0015 } }, /^target\.sampleTime: .*whole number of milliseconds/],
  [{ target: { name: 'simplefoc', sampleTime: 1 } }, /^target\.sampleTime: .*0.5 s/],
  [
    { target: { name: 'simplefoc', sampleTime: 0.001, settings: { limit: 0 } } },
    /^target\.settings\.limit: .*hold the output at 0/,
  ],
  [{ target: { name: 'simple-pid', sampleTime: 0.001 } }, /^target\.sampleTime: .*sample_time/],
  [
    { target: { name: 'wpilib', settings: { EnableContinuousInput: true } } },
    /^target\.settings\.EnableContinuousInput: .*not modelled/,
  ],
  [{ target: { name: 'rockwell-pide', sampleTime: 1, settings: { DSmoothing: true } } }, /^target\.settings\.DSmoothing: /],
  [{ target: { name: 'wpilib' }, plant: '-1/(s+1)' }, /^target\.name: WPILib ignores negative gains.*outputScale/],
  [{ controller: { K: 1, notchDepth: 0.1 } }, /^controller\.notchDepth: needs a notchFrequency/],
  [{ controller: { Kp: 1, Ki: -1 } }, /^controller\.Ki: /],
])('%j is refused at its key', (change, message) => {
  expect(() => tunableDesign(parseDesign({ ...HOTEND, ...change }))).toThrow(message)
})

test("a limit may be given under the target's own name, and a parsed design parses to itself", () => {
  const design = parseDesign({ ...MOTOR, target: { name: 'simplefoc', sampleTime: 0.001, settings: { limit: 12 } } })
  expect(design.target).toMatchObject({ outputMin: -12, outputMax: 12 })
  expect(parseDesign(JSON.parse(JSON.stringify(design)))).toEqual(design)
})

describe('the pasted text holds what the figures depend on', () => {
  const pasted = (file) => pasteLines(deploymentOf(parseDesign(file))!, judged(file).settings!).join('\n')
  const resting = { ...MOTOR, operatingPoint: { input: 100, output: 30 } }

  test('the bias of a controller without integral action', () => {
    expect(pasted({ ...resting, target: { name: 'arduino-pid-v1', settings: { Kp: 0.1 } } })).toMatch(
      /^output = 100\.0;.*\npid\.SetMode/m,
    )
    // At rest, 100 = 0.1 (0.5 · 30 - 30) + the integrator.
    expect(pasted({ ...resting, target: { name: 'simulink', sampleTime: 0.01, settings: { P: 0.1, b: 0.5 } } })).toMatch(
      /initial condition +101\.5 /,
    )
  })

  test("SimpleFOC's limit, even if there is none", () => {
    expect(pasted({ ...MOTOR, target: { name: 'simplefoc', sampleTime: 0.001, settings: { P: 0.1 } } })).toMatch(
      /limit = NOT_SET;/,
    )
  })

  test("PIDE's limits are its output's span", () => {
    const file = (limits) => ({
      ...MOTOR,
      target: { name: 'rockwell-pide', sampleTime: 0.01, ...limits, settings: { PGain: 5, IGain: 600, CVEUMax: 10 } },
    })
    expect(pasted(file({}))).toMatch(/CVHLimit +100 /)
    expect(judged(file({})).figures.uMax).toBeCloseTo(10, 12)
    expect(messagesOf(judged(file({})), 'trap')).toBe('')
    expect(messagesOf(judged(file({ outputMax: 100 })), 'trap')).toMatch(/outside CVEUMin to CVEUMax/)
  })

  test("CONT_C's times fit a TIME", () => {
    const deployment = deploymentOf(parseDesign({ ...MOTOR, target: { name: 'siemens-cont-c', sampleTime: 1 } }))!
    for (const digits of [1, 2, 4]) expect(deployment.settingsOf({ K: 1, Ti: 1e7 }, digits).TI).toBeLessThan(2 ** 31)
  })
})

describe('a trap is named when it bites, and not before', () => {
  const trapsOf = (file) => messagesOf(judged(file), 'trap')

  test("Marlin's functional range", () => {
    const target = (range) => ({
      name: 'marlin',
      outputScale: 255,
      settings: { P: 20, I: 1, D: 60, PID_FUNCTIONAL_RANGE: range },
    })
    expect(trapsOf({ ...HOTEND, target: target(4) })).toMatch(/functional range.*PID_FUNCTIONAL_RANGE/)
    expect(messagesOf(judged({ ...HOTEND, stepSize: 5, target: target(20) }))).not.toMatch(/functional/)
  })

  test("WPILib's integrator range", () => {
    const file = (settings) => ({ ...MOTOR, target: { name: 'wpilib', settings: { Kp: 0.2, Ki: 0.8, ...settings } } })
    // With the integral at 1: y = 10 (0.2 (50 - y) + 1).
    expect(simulated(file({}), 10).measurement.at(-1)).toBeCloseTo(110 / 3, 6)
    expect(judged(file({}))).toMatchObject({ feasible: false, fault: 'offset' })
    expect(trapsOf(file({}))).toMatch(/output of 5,.*integrator range is -1 to 1/)
    expect(trapsOf(file({ maximumIntegral: 12 }))).toBe('')
  })

  test("WPILib's integrator range, for one of the plants only", () => {
    const file = { ...MOTOR, stepSize: 9, target: { name: 'wpilib', settings: { Kp: 0.2, Ki: 0.8 } } }
    expect(trapsOf(file)).toBe('')
    expect(trapsOf({ ...file, alternatives: ['6/(0.3s+1)'] })).toMatch(/alternative 1, .*output of 1\.5,.*integrator range/)
  })

  test("WPILib's iZone", () => {
    // Kp alone leaves a third of the step.
    const file = (iZone) => ({ ...MOTOR, target: { name: 'wpilib', settings: { Kp: 0.2, Ki: 0.8, maximumIntegral: 12, iZone } } })
    expect(trapsOf(file(16))).toMatch(/above iZone/)
    expect(trapsOf(file(17))).toBe('')
  })

  test("SimpleFOC's ramp", () => {
    const file = (output_ramp) => ({
      ...MOTOR,
      target: { name: 'simplefoc', sampleTime: 0.004, settings: { P: 0.5, I: 10, limit: 12, output_ramp } },
    })
    expect(trapsOf(file(20))).toMatch(/output_ramp holds/)
    expect(trapsOf(file(1000))).toBe('')
  })

  test('a plant in duty under Marlin, which counts to 255', () => {
    const file = (outputScale) => ({
      ...HOTEND,
      stepSize: 10,
      controller: { K: 0.03, Ti: 30 },
      target: { name: 'marlin', outputScale },
    })
    expect(trapsOf(file(1))).toMatch(/outputScale to 255/)
    expect(trapsOf(file(255))).toBe('')
  })

  test('a sample time beyond the int of an 8-bit Arduino', () => {
    const file = (sampleTime) => ({
      plant: '1/(3000s+1)',
      controller: { K: 2, Ti: 3000 },
      target: { name: 'arduino-pid-v1', sampleTime },
    })
    expect(trapsOf(file(32.768))).toMatch(/SetSampleTime takes an int/)
    expect(trapsOf(file(32.767))).toBe('')
  })

  test('what PID_Compact does not take, and what Siemens does not publish', () => {
    const file = (Ti, outputMax) => ({
      plant: '1/(5s+1)',
      controller: { K: 0.5, Ti },
      target: { name: 'siemens-pid-compact', sampleTime: 1, outputMax },
    })
    expect(trapsOf(file(5, 255))).toMatch(/from -100 to 100/)
    expect(trapsOf(file(3, 100))).toMatch(/does not publish/)
    expect(trapsOf(file(5, 100))).toBe('')
  })

  test('a dead band wider than the settling band', () => {
    const file = (deadband) => ({ ...MOTOR, target: { name: 'linuxcnc', settings: { Pgain: 0.1, Igain: 0.3, deadband } } })
    expect(trapsOf(file(4))).toMatch(/up to 4 alone.*within 2\.5/)
    expect(trapsOf(file(1))).toBe('')
    expect(messagesOf(judged(file(1)), 'remark')).toMatch(/IAE.* below 1\.5/)
  })

  test('back-calculation with a tracking time of 0', () => {
    const file = (tracking_time_constant) => ({
      ...MOTOR,
      target: {
        name: 'ros2-control',
        sampleTime: 0.01,
        settings: { i: 0.5, antiwindup_strategy: 'back_calculation', tracking_time_constant },
      },
    })
    expect(judged(file(0)).fault).toBe('refused')
    expect(judged(file(0.1)).feasible).toBe(true)
  })

  test('a parameter beside the present gains', () => {
    const file = (controller) => ({
      ...MOTOR,
      controller,
      target: { name: 'generic', sampleTime: 0.01, settings: { K: 0.1, Ti: 0.3 } },
    })
    expect(trapsOf(file({ Td: 0.1 }))).toMatch(/controller\.Td is not used/)
    expect(trapsOf(file({ Ti: 0.3 }))).toBe('')
  })

  test("simple-pid's lasting offset", () => {
    const settings = { Kp: 0.2, Ki: 0.8, proportional_on_measurement: true }
    const file = { ...MOTOR, target: { name: 'simple-pid', sampleTime: 0.02, outputMin: 0, outputMax: 12, settings } }
    expect(trapsOf(file)).toMatch(/offset stays.*proportional_on_measurement/)
    expect(trapsOf({ ...file, stepSize: 30 })).toBe('')
  })

  test.each(['arduino-pid-v1', 'wpilib'])('a negative gain that %s ignores', (name) => {
    const file = { ...MOTOR, target: { name, settings: { Kp: 0.2, Ki: 0.8, Kd: -0.001 } } }
    expect(judged(file)).toMatchObject({ feasible: false, fault: 'refused', settings: { Kd: -0.001 }, figures: { ms: NaN } })
    expect(trapsOf(file)).toMatch(/Kd is negative.*ignore/)
    expect(new Set(simulated(file, 1).output)).toEqual(new Set([0]))
  })

  test("Arduino's direction words", () => {
    const file = (ControllerDirection) => ({
      ...MOTOR,
      target: { name: 'arduino-pid-v1', settings: { Kp: 0.05, Ki: 0.2, ControllerDirection } },
    })
    expect(trapsOf(file('REVERSE'))).toMatch(/needs ControllerDirection DIRECT.*opposite/)
    expect(trapsOf(file('DIRECT'))).toBe('')
  })

  test('an integral too fine for 32 bits', () => {
    const file = (sampleTime) => ({
      plant: '1/(1000s+1)',
      controller: { K: 1, Ti: 1000 },
      target: { name: 'simplefoc', sampleTime },
    })
    expect(trapsOf(file(0.001))).toMatch(/32 bits/)
    expect(trapsOf(file(0.1))).toBe('')
  })

  test('a target that is known from documents says so', () => {
    expect(
      messagesOf(judged({ ...MOTOR, controller: { K: 0.1, Ti: 0.3 }, target: { name: 'simulink', sampleTime: 0.01 } })),
    ).toMatch(/documents/)
  })
})
