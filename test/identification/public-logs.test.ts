import { readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { identify } from '../../src/shared/identification/identify'

const folder = process.env.GAINSMITH_STEPTESTS
const read = (name) => readFileSync(path.join(folder, name))

// The logs are from the projects jeancahu/pidtune, APMonitor/arduino, PIDTuningIreland/pyPIDTune and 01binary/pidtuner.
describe.skipIf(!folder)('public logs in GAINSMITH_STEPTESTS', () => {
  test.each([
    ['gunt_tab_crlf.txt', {}, [4.92, 30.35, 2.8], 0.36],
    ['apmonitor_multistep_kelvin.csv', {}, [0.361, 138.1, 14.2], 0.38],
    ['prc_semicolon_no_time.csv', { sampleTime: 0.1 }, [2, 34.9, 4.77], 0.29],
  ])("%s gives SciPy's first-order fit", (name, options, expected, expectedRms) => {
    const { plant, rms } = identify(read(name), options).models.find(({ kind }) => kind === 'fopdt')
    for (const [i, value] of [plant.num[0], plant.den[0], plant.delay].entries()) expect(value / expected[i]).toBeCloseTo(1, 2)
    expect(rms).toBeLessThan(expectedRms + 0.005)
  })

  test.each(['gunt_tab_crlf.txt', 'apmonitor_multistep_kelvin.csv'])('%s, a sound test, gets no warning', (name) => {
    expect(identify(read(name)).warnings).toEqual([])
  })

  test('a first-order fit that is nearly as good goes into the design', () => {
    const { models, design } = identify(read('apmonitor_multistep_kelvin.csv'))
    expect(models[0].kind).toBe('sopdt')
    expect(design.alternatives).toEqual([models.find(({ kind }) => kind === 'fopdt').expression])
  })

  test('what is ambiguous is asked for', () => {
    expect(() => identify(read('prc_semicolon_no_time.csv'))).toThrow(/--sample-time/)
    expect(() => identify(read('apmonitor_two_heaters_sci.txt'))).toThrow(
      /must be chosen.*Heater 1.*Heater 2.*Temperature 1.*Temperature 2/,
    )
    expect(() => identify(read('dcmotor_position_ros.csv'))).toThrow(/output must be chosen.*\n.*2 gaps/)
  })

  test('the motor integrates, and its gaps and repeated stamps are warned of', () => {
    const { models, warnings } = identify(read('dcmotor_position_ros.csv'), { output: 'quadrature' })
    expect(models[0].plant.den.at(-1)).toBe(0)
    expect(warnings.join()).toMatch(/repeated.*2 gaps/)
  })
})

const measurements = process.env.GAINSMITH_MEASUREMENTS
const measured = (name, options = {}) => identify(readFileSync(path.join(measurements, name)), options)

// From dhill2522/ChE436-project, and the plant data of Xue, Shang, Huang and Huang in TerenceXue-tech/StictionGPT.
describe.skipIf(!measurements)('public logs in GAINSMITH_MEASUREMENTS', () => {
  test('a heated box has the same gain in open loop and warming up under control', () => {
    const open = measured('che436-step.csv', { output: 'box temp' })
    const { gain, lag, delay } = open.models.find(({ kind }) => kind === 'fopdt').parameters
    for (const ratio of [gain / 0.187, lag / 488, delay / 70]) expect(ratio).toBeCloseTo(1, 2)
    const { models, closedLoop } = measured('che436-closed.csv')
    expect(models[0].parameters.gain / 0.187).toBeCloseTo(1, 1)
    expect(closedLoop.inputLimits).toEqual({ max: 100 })
  })

  test('a sound flow loop gives its gain, and a sticking one a warning', () => {
    const { models, warnings } = measured('flow-setpoint-steps.txt')
    expect(models[0].parameters.gain / 1.55).toBeCloseTo(1, 1)
    expect(warnings.join()).not.toMatch(/sticking/)
    expect(measured('flow-sticky-valve.txt').warnings.join()).toMatch(/oscillation.*sticking valve/)
  })

  test('a level loop gives a positive gain, and its controller', () => {
    const { models, closedLoop } = measured('level-sticky-valve.txt')
    for (const { parameters } of models) expect(parameters.gain).toBeGreaterThan(0)
    for (const ratio of [closedLoop.controller.K / 6.6, closedLoop.controller.Ti / 292]) expect(ratio).toBeCloseTo(1, 1)
  })
})
