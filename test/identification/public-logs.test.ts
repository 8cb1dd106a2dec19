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
