import { readFileSync } from 'node:fs'
import path from 'node:path'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { assess } from '../../src/shared/design/assess'
import { parseDesign } from '../../src/shared/design/design'
import { measuredLoop } from '../../src/shared/design/measured-margins'
import { tunableDesign } from '../../src/shared/design/tunable'
import { identifyResponse } from '../../src/shared/identification/frequency/identify-response'
import { readLog } from '../../src/shared/identification/reading/log'
import { InputError } from '../../src/shared/input-error'
import { Random } from '../../src/shared/numeric/random'
import { resolvePlant } from '../../src/shared/plants/plant-spec'
import { csvOf, FAMILY_NAMES, lag, logSpaced, measure, mode, responseCase, times, valueAt, worstError } from './responses'

const fit = (source, options = {}, fileName?) => identifyResponse(readLog(source), options, fileName)
const fixture = (name) => readFileSync(path.join(import.meta.dirname, '..', 'fixtures', 'responses', name))

const PROCESS = { num: [2], den: [20, 1], delay: 3 }
const SLOW = logSpaced(0.005, 4, 30)
const DRIVE = { num: times([50], mode(120, 0.03)), den: times([1, 0], mode(190, 0.03)), delay: 5e-4 }
const FAST = logSpaced(5, 3000, 150)

function expectProcess({ models: [{ parameters, order }] }) {
  expect(order).toBe(1)
  for (const [key, value] of Object.entries({ gain: 2, lag: 20, delay: 3 })) expect(parameters[key] / value).toBeCloseTo(1, 3)
}

describe('reading', () => {
  const ratio = (omega) => 2 / Math.hypot(1, 20 * omega)
  const radians = (omega) => -Math.atan(20 * omega) - 3 * omega
  const dB = (omega) => 20 * Math.log10(ratio(omega))
  const degrees = (omega) => (radians(omega) * 180) / Math.PI
  const wrapped = (low) => (omega) => ((((degrees(omega) - low) % 360) + 360) % 360) + low
  const hertz = (omega) => omega / (2 * Math.PI)
  const same = (omega) => omega
  const [real, imaginary] = [0, 1].map((part) => (omega) => valueAt(PROCESS, omega)[part])
  const table = (header, columns, omegas = SLOW) =>
    csvOf(
      omegas.map((omega) => columns.map((column) => column(omega))),
      header,
    )

  test("a level that may be the input's is named", () => {
    const header = 'Frequency (Hz),Channel 1 Magnitude (dB),Channel 2 Magnitude (dB),Channel 2 Phase (deg)'
    expect(fit(table(header, [hertz, () => -6, dB, degrees])).warnings).toEqual([
      expect.stringMatching(/Channel 1.*off by -6 dB/),
    ])
    expect(fit(table(header, [hertz, () => 0, dB, degrees])).warnings).toEqual([])
  })

  test.each([
    ['Frequency (Hz),Gain (dB),Phase (deg)', [hertz, dB, wrapped(-180)]],
    ['freq_hz,mag_db,phase_deg', [hertz, dB, degrees]],
    ['f [kHz],Phase [°],Magnitude [dB]', [(omega) => hertz(omega) / 1000, wrapped(0), dB]],
    ['omega,Magnitude (abs),Phase (rad)', [same, ratio, radians]],
    ['Frequency (Hz),Input (dBV),Output (dBV),Phase (deg)', [hertz, () => -20, (omega) => dB(omega) - 20, degrees]],
    ['Frequency (Hz),Attenuation (dB),Phase (deg)', [hertz, (omega) => -dB(omega), degrees]],
    ['Frequency (Hz),Attenuation (dB),Phase (°)', [hertz, dB, degrees]],
    ['Frequency (Hz),Input level (dB),Output gain (dB),Phase (deg)', [hertz, () => -20, dB, degrees]],
    ['omega (1/min),Gain (dB),Phase (deg)', [(omega) => 60 * omega, dB, degrees]],
    ['f (1/min),Gain (dB),Phase (deg)', [(omega) => 60 * hertz(omega), dB, degrees]],
    ['freqHz,gainDb,phaseRad', [hertz, dB, radians]],
    ['Frequency (rad/s),Amplitude ratio,Phase lag (deg)', [same, ratio, (omega) => -degrees(omega)]],
    ['No,Frequency (Hz),Amplitude (Vpp),Gain (dB),Phase (°)', [(omega) => SLOW.indexOf(omega), hertz, () => 0.2, dB, degrees]],
    ['f (Hz),Vin (V),Vout (V),Phase (deg)', [hertz, (omega) => 1 + omega, (omega) => (1 + omega) * ratio(omega), degrees]],
    ['w,Re(G),Im(G)', [same, real, imaginary]],
  ])('%s is read without a doubt', (header, columns) => {
    const result = fit(table(header, columns))
    expectProcess(result)
    expect(result.warnings).toEqual([])
  })

  test.each([
    ['db-deg', [dB, degrees]],
    ['ratio-rad', [ratio, radians]],
    ['real-imaginary', [real, imaginary]],
  ])('columns without names are found to be %s, with a warning for each guess', (form, columns) => {
    const result = fit(table('', [hertz, ...columns]))
    expectProcess(result)
    expect(result).toMatchObject({
      responseForm: form,
      warnings: [expect.stringMatching(/read as Hz/), expect.stringMatching(/--response-form/)],
    })
  })

  test('a falling sweep with a row for 0 Hz, a gap, and a second sweep', () => {
    const rows = measure(PROCESS, SLOW).toReversed()
    const second = measure({ ...PROCESS, num: [7] }, SLOW).toReversed()
    const result = fit(csvOf([...rows.with(9, [rows[9][0], Number.NaN, Number.NaN]), [0, 2, 0], ...second]))
    expectProcess(result)
    expect(result.warnings).toEqual([expect.stringMatching(/first sweep/)])
  })

  test('points of low coherence are left out', () => {
    const rows = measure(PROCESS, SLOW).map(([omega, re, im], i) => (i < 6 ? [omega, 1, 0, 0.2] : [omega, re, im, 0.99]))
    expectProcess(fit(csvOf(rows, 'omega,real,imag,coherence')))
  })

  test('of two responses the first is fitted with a warning, unless one is named', () => {
    const text = table('omega,motor_re,motor_im,load_re,load_im', [same, () => 1, () => 0, real, imaginary])
    expect(fit(text).warnings).toEqual([expect.stringMatching(/2 responses.*--output/)])
    for (const output of ['load', 'load_im', '4']) expectProcess(fit(text, { output }))
    expect(() => fit(text, { output: 'shaft' })).toThrow(/"shaft" does not name one response/)
  })

  test.each([
    ['Time (s),Frequency (Hz),Gain,Phase current', (i) => [i, 50 + Math.sin(i), 2, i > 5 ? 3 : 1]],
    ['Frequency (Hz),Flow (l/s)', (i) => [i > 5 ? 45 : 40, i]],
    ['t,f,angle', (i) => [i + 1, Math.sin(i) + 2, i]],
    ['', (i) => [i + 1, i > 5 ? 1 : 0, i]],
  ])('a time log under "%s" is no response', (header, row) => {
    expect(
      fit(
        csvOf(
          Array.from({ length: 40 }, (_, i) => row(i)),
          header,
        ),
      ),
    ).toBeUndefined()
  })

  test('a gain without a phase is refused', () => {
    expect(() => fit(table('Frequency (Hz),Gain (dB)', [hertz, dB]))).toThrow(/needs a gain and a phase/)
  })

  test('any numbers give a usable design or a refusal', async () => {
    const value = fc.oneof(fc.double(), fc.integer({ min: -200, max: 200 }))
    const rows = fc.array(fc.tuple(fc.double({ min: 1e-3, max: 1e4 }), value, value), {
      minLength: 2,
      maxLength: 40,
      size: 'max',
    })
    const header = fc.constantFrom('omega,re,im', 'Hz,dB,deg')
    const outcome = (text) => {
      try {
        const design = fit(text, { frequency: 1 }).design
        return parseDesign(JSON.parse(JSON.stringify(design))).plant === design.plant
      } catch (error) {
        return error instanceof InputError || String(error.stack)
      }
    }
    await fc.assert(
      fc.property(rows, header, (cells, names) => {
        expect(outcome(csvOf(cells, names))).toBe(true)
      }),
      { seed: 1, numRuns: 30 },
    )
  })
})

describe('a sweep that ends before a resonance', () => {
  const SERVO = { num: [50], den: times([1, 0], lag(50), mode(300, 0.01)), delay: 5e-4 }
  const swept = (end, seed) => fit(csvOf(measure(SERVO, logSpaced(3, end, 60), 0.02, seed)))
  const noticesOf = (design, K) =>
    assess(design, { K, Ti: 10, Td: 0.02 })
      .notices.map(({ message }) => message)
      .join()

  test.each([
    [190, 1],
    [190, 2],
    [157, 3],
  ])('at %d rad/s is warned of, and so is a loop that is quick enough to strike it', (end, seed) => {
    const { warnings, design } = swept(end, seed)
    expect(warnings.join()).toMatch(/lead up to a resonance/)
    expect(assess(parseDesign({ plant: SERVO }), { K: 0.3, Ti: 10, Td: 0.02 }).figures.stable).toBe(false)
    expect(noticesOf(design, 0.3)).toMatch(/lead up to a resonance/)
    expect(noticesOf(design, 0.01)).not.toMatch(/resonance/)
  })

  test('is not one that passes through it', () => {
    expect(swept(2000, 1).warnings.join()).not.toMatch(/lead up/)
  })
})

describe('the fit', () => {
  test.each(FAMILY_NAMES.map((name, seed) => [name, seed]))('%s is within 5 percent at 2 percent of noise', (_name, seed) => {
    const { plant, omegas } = responseCase(seed, 200)
    const [model] = fit(csvOf(measure(plant, omegas, 0.02, 1000 + seed))).models
    expect(worstError(model.plant, plant, omegas)).toBeLessThan(0.05)
    expect(model.order).toBeLessThanOrEqual(plant.den.length - 1)
  })

  test('an antiresonance that few points fall on is named as uncertain, and many points settle it', () => {
    const fitOn = (count) => fit(csvOf(measure(DRIVE, logSpaced(5, 3000, count), 0.02)))
    const [sparse, dense] = [fitOn(50), fitOn(250)]
    expect(sparse.warnings).toContainEqual(expect.stringMatching(/^Near 1\d\d.* rad\/s the points fix the response only/))
    expect(dense.warnings).toEqual([])
    for (const { plant, leastSure } of [sparse.models[0], dense.models[0]])
      expect(worstError(plant, DRIVE, FAST)).toBeLessThan(leastSure.error)
  })

  test('a Bode table gives a design that keeps its factors and its points', () => {
    const { models, design } = fit(fixture('09-bode.csv'), {}, '09-bode.csv')
    expect(models[0].parameters).toMatchObject({
      gain: expect.closeTo(2, 3),
      lag: expect.closeTo(5.31e-3, 4),
      lag2: expect.closeTo(0.796e-3, 5),
      delay: 0,
    })
    const stored = tunableDesign(parseDesign(JSON.parse(JSON.stringify(design))))
    expect(stored.plant).toMatch(/^[\d.]+\/\(\(0\.0053\d+s\+1\) \(0\.00079\d+s\+1\)\)$/)
    expect(resolvePlant(stored.plant)).toEqual(models[0].plant)
    expect(stored.evidence).toMatchObject({ fileName: '09-bode.csv', band: [expect.closeTo(6.283), expect.closeTo(6283.19, 1)] })
    expect(stored.evidence.response.frequency).toHaveLength(40)
  })

  test('exp(-√s) gives Ms and Mt within 1 percent, on the model and on the points', () => {
    const { models, design } = fit(fixture('16-heat-conduction.csv'))
    expect(models[0].order).toBeLessThan(9)
    const { num, den, delay } = models[0].plant
    const open = { num: times([2.937 * 0.2545, 2.937], num), den: times([0.2545, 0], den), delay }
    const loop = logSpaced(1e-3, 1e5, 4000).map((omega) => valueAt(open, omega))
    const onPoints = measuredLoop(design.evidence, (omega) => ({ re: 2.937, im: -2.937 / (0.2545 * omega) }))
    const ms = Math.max(...loop.map(([re, im]) => 1 / Math.hypot(1 + re, im)))
    const mt = Math.max(...loop.map(([re, im]) => Math.hypot(re, im) / Math.hypot(1 + re, im)))
    for (const ratio of [ms / 1.4, mt / 1.174, onPoints.ms / 1.4, onPoints.mt / 1.174])
      expect(Math.abs(ratio - 1)).toBeLessThan(0.01)
  })

  test('a dead time that turns the phase many times between two points', () => {
    const omegas = logSpaced(0.005, 100, 50)
    expect(worstError(fit(csvOf(measure(PROCESS, omegas, 0.02))).models[0].plant, PROCESS, omegas)).toBeLessThan(0.05)
  })

  test('wild points buy no resonance', () => {
    const rows = measure(DRIVE, FAST, 0.02).map(([omega, re, im], i) =>
      i % 37 === 0 && i > 0 ? [omega, 3 * re, -im] : [omega, re, im],
    )
    const { models, warnings } = fit(csvOf(rows))
    expect(worstError(models[0].plant, DRIVE, FAST)).toBeLessThan(0.05)
    expect(warnings).toEqual([expect.stringMatching(/^Near 120 rad\/s/), expect.stringMatching(/Lone points/)])
  })

  test('points in the noise floor are left out', () => {
    const random = new Random(2)
    const plant = { num: [1], den: times(lag(3), lag(30)), delay: 0 }
    const rows = measure(plant, logSpaced(0.3, 3000, 160)).map(([omega, ...parts]) => [
      omega,
      ...parts.map((part) => part + 1e-3 * random.normal()),
    ])
    const { models, band } = fit(csvOf(rows))
    // The gain meets the noise near 250 rad/s.
    expect(band[1]).toBeLessThan(300)
    expect(worstError(models[0].plant, plant, [0.3, 100])).toBeLessThan(0.05)
  })

  test('the order and the band can be chosen', () => {
    const text = csvOf(measure(DRIVE, FAST, 0.02))
    expect(fit(text, { order: 5 }).models[0].plant.den).toHaveLength(6)
    expect(fit(text, { order: 1 }).warnings).toEqual([expect.stringMatching(/order 1 misses the points/)])
    const { models, band } = fit(text, { bandTo: 15 })
    expect(models[0]).toMatchObject({ order: 1, parameters: { integrators: 1, gain: expect.closeTo(50, -0.5) } })
    expect(band[1]).toBeLessThanOrEqual(15)
  })

  test('an unstable and an inverting plant are each pointed out', () => {
    const warningsOf = (plant) => fit(csvOf(measure(plant, SLOW, 0.01))).warnings
    expect(warningsOf({ ...PROCESS, den: [20, -1] })).toEqual([expect.stringMatching(/unstable/)])
    expect(warningsOf({ ...PROCESS, num: [-2] })).toEqual([expect.stringMatching(/inverting/)])
  })
})

describe('refusals', () => {
  const random = new Random(3)
  const noise = (count) => logSpaced(1, 100, count).map((omega) => [omega, random.normal(), random.normal()])
  const good = measure(PROCESS, SLOW)
  const mirrored = good.map(([omega, re, im]) => [omega, re, -im])

  test.each([
    ['noise', noise(40), {}, /lost in noise.*larger excitation/],
    ['a little noise', noise(12), {}, /no model follows/],
    ['five points', good.slice(0, 5), {}, /at least 6 frequencies/],
    ['a sliver of a band', measure(PROCESS, logSpaced(1, 1.5, 20)), {}, /less than an octave/],
    ['a phase of the wrong sign', mirrored, {}, /--phase-lag/],
    ['an empty band', good, { bandFrom: 10 }, /runs from 0.005 rad\/s to 4 rad\/s/],
    ['a reversed band', good, { bandFrom: 2, bandTo: 1 }, /--band-from must be below/],
    ['a broken order', good, { order: 2.5 }, /whole number/],
    ['more poles than the points can bear', good.filter((_, i) => i % 5 === 0), { order: 9 }, /6 points cannot support/],
  ])('%s', (_name, rows, options, message) => {
    expect(() => fit(csvOf(rows), options)).toThrow(message)
  })

  test('a phase of the wrong sign is taken once that is said', () => {
    expectProcess(fit(csvOf(mirrored), { phaseLag: true }))
  })
})

const folder = process.env.GAINSMITH_MEASUREMENTS

// The files are from the projects HoriFujimotoLab/FdiTools and ChristianHonisch/ee-data-tools.
describe.skipIf(!folder)('public responses in GAINSMITH_MEASUREMENTS', () => {
  const read = (name) => readFileSync(path.join(folder, name))

  test("the motor bench's first two resonances and antiresonances are within 3 percent of its authors'", () => {
    const [{ poles, zeros, parameters }] = fit(read('motor-bench-frf.csv')).models
    const found = [poles, zeros].flatMap((corners) => corners.filter(({ damping }) => damping < 0.2).slice(0, 2))
    for (const [i, expected] of [191, 560, 159, 921].entries())
      expect(Math.abs(found[i].frequency / expected - 1)).toBeLessThan(0.03)
    expect(poles.filter(({ rightHalfPlane }) => rightHalfPlane)).toEqual([])
    expect(parameters.gain).toBeGreaterThan(0)
  })

  test.each([
    ['siglent-sds3034x-bode.csv', { order: 4 }, 143, 10, -64.763],
    ['ltspice-ac.txt', {}, 181, 1, -85.129],
  ])('%s is read whole', (name, options, samples, hertz, decibels) => {
    const result = fit(read(name), options)
    expect(result).toMatchObject({ samples, frequencyUnit: 'Hz', responseForm: 'db-deg' })
    expect(20 * Math.log10(Math.hypot(...valueAt(result.models[0].plant, 2 * Math.PI * hertz)))).toBeCloseTo(decibels, 0)
  })
})
