import { describe, expect, test } from 'vitest'
import { FIGURE_KEYS } from '../../src/shared/control/figures'
import { exportDesign } from '../../src/shared/export/export-design'
import { TARGETS } from '../../src/shared/targets/registry'
import { simulated, withSettings } from '../targets/support'
import { KLIPPER, SATURATING, targetSubject } from './target-designs'
import { errorOf, LANGUAGES, runScripts } from './tools'

const generic = (plant, sampleTime, settings, more = {}) => ({
  plant,
  target: { name: 'generic', sampleTime, ...more, settings },
})

const AWKWARD = {
  'an unstable plant': generic('exp(-0.03s)/(s^2-1)', 0.05, { K: 5, Ti: 3, Td: 0.5 }),
  'a plant that the limits lose': {
    ...generic('1/(s-1)', 0.05, { K: 4, Ti: 1 }, { outputMin: -1.2, outputMax: 1.2 }),
    stepSize: 1.5,
  },
  'direct feedthrough, and no integral': generic('exp(-0.05s)(s+3)/(s+1)', 0.2, { K: 0.3, b: 0.7 }),
  'a pure delay': generic('exp(-s)', 0.3, { K: 0.2, Ti: 0.6 }),
  'an unstable loop': withSettings(KLIPPER, { pid_Kp: 200 }),
  'a bias without an integral': {
    plant: '1/(s+1)',
    target: { name: 'simple-pid', sampleTime: 0.1, settings: { Kp: 2, starting_output: 0.5 } },
  },
  'a lasting offset': { plant: '1/(s+1)', stepSize: 5, target: { name: 'wpilib', sampleTime: 0.1, settings: { Kp: 1, Ki: 2 } } },
}
const CASES = [...SATURATING.map((file) => [file.target.name, file]), ...Object.entries(AWKWARD)]

test('the cases have every target, at a limit', () => {
  expect(new Set(SATURATING.map(({ target }) => target.name))).toEqual(new Set(TARGETS.map(({ name }) => name)))
  for (const file of SATURATING) {
    const { outputMax } = targetSubject(file).design.target
    expect(simulated(file, 200 * file.target.sampleTime).output, file.target.name).toContain(outputMax)
  }
})

describe.each(LANGUAGES)('the %s script of a target', (format, available) => {
  test.skipIf(!available)('prints our figures', { timeout: 120_000 }, async () => {
    const files = await Promise.all(CASES.map(([, file]) => exportDesign(targetSubject({ ...file, gainTolerance: 0 }), format)))
    const results = runScripts(
      format,
      files.map(({ content }) => content),
    )
    for (const [i, { printed, crossovers }] of results.entries()) {
      const [[name], ours] = [CASES[i], files[i].continuous]
      expect.soft(printed.stable, name).toBe(Number(ours.stable))
      for (const key of ours.stable ? FIGURE_KEYS : [])
        expect.soft(errorOf(key, printed[key], ours[key]), `${name}: ${key} ${printed[key]} ${ours[key]}`).toBeLessThan(5e-4)
      expect
        .soft(
          crossovers.map((frequency, j) => frequency / ours.crossovers[j].frequency),
          name,
        )
        .toEqual(ours.crossovers.map(() => expect.closeTo(1, 4)))
    }
  })
})
