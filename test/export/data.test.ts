import Papa from 'papaparse'
import { expect, test } from 'vitest'
import { assess } from '../../src/shared/design/assess'
import { readDesignFile } from '../../src/shared/design/design-file'
import { exportDesign } from '../../src/shared/export/export-design'
import { FORMAT_NAMES } from '../../src/shared/export/registry'
import { errorOf, LEVITATION, reference, subjectOf } from './tools'

const rowsOf = (content: string) => Papa.parse(content, { header: true, skipEmptyLines: true }).data
const AWKWARD = { K: -(0.1 + 0.2), Ti: Math.PI, Td: 1 / 3, Tf: 1e-7 / 3, N: 7.5, b: 0.25, c: 0 }

test('the design file reads back to the same figures, and keeps its old baseline as a starting point', async () => {
  const file = {
    plant: '-2exp(-0.3s)/(s+1)^2',
    controller: { K: -1 },
    band: 0.02,
    stepSize: 4,
    optimizer: { preliminary: 'baseline' },
  }
  const subject = { ...subjectOf(file), controller: AWKWARD }
  const design = readDesignFile(new TextEncoder().encode((await exportDesign(subject, 'json')).content))
  expect(design).toMatchObject({ name: 'Test', controller: AWKWARD, optimizer: { preliminary: [{ K: -1 }] } })
  // The exported gains are the file's present ones, so there are no others to be worse than.
  expect(assess(design, design.controller)).toEqual(assess({ ...subject.design, controller: undefined }, AWKWARD))
})

test.each(['forms', 'csv', 'c', 'matlab', 'python', 'html'])('%s carries every digit', async (format) => {
  const { content } = await exportDesign(subjectOf({ plant: '-1/(s+1)^2', controller: AWKWARD }), format, { sampleTime: 0.01 })
  for (const key of ['K', 'Ti', 'Td', 'Tf']) expect(content).toContain(String(AWKWARD[key]))
})

test.each([
  [{ outputMin: -5, outputMax: 20 }, 1],
  [{ outputMin: 0, outputMax: 5 }, 1],
  [{ outputMin: 0, outputMax: 100 }, 0],
])('a peak of 5.7 V within %j gives %i warnings', async (limits, count) => {
  const { warnings } = await exportDesign(subjectOf(LEVITATION), 'c', { sampleTime: 1e-5, ...limits })
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('may reach an output limit')))
})

test('the CSV has one row for each quantity', async () => {
  const { design, figures } = reference('levitation, starting controller')
  const rows = rowsOf(
    (await exportDesign(subjectOf({ ...design, constraints: { uMax: 5 } }), 'csv', { sampleTime: 1e-3 })).content,
  )
  const byKey = Object.fromEntries(rows.map((row) => [row.key, row]))
  expect(Object.keys(byKey)).toHaveLength(rows.length)
  for (const key of ['settlingTime', 'uMax', 'phaseMarginDeg', 'ms'])
    expect(errorOf(key, Number(byKey[key].value), figures[key])).toBeLessThan(1e-7)
  expect(byKey).toMatchObject({
    Ti: { value: '0.1', unit: 's' },
    'parallel.Ki': { value: '10' },
    uMax: { unit: 'V', limit: '5', met: 'false' },
    'sampled.sampleTime': { value: '0.001' },
  })
})

test('the curves are those of the loop', async () => {
  // L = 2 exp(-s)/(4 s): between one and two delays the output is a ramp.
  const rows = rowsOf(
    (await exportDesign(subjectOf({ plant: 'exp(-s)/(4s)', controller: { K: 2 }, stepSize: 3 }), 'curves')).content,
  )
  const early = rows.filter(({ time_s }) => time_s !== '' && time_s < 2)
  const spectrum = rows.filter(({ frequency_rad_s }) => frequency_rad_s !== '')
  expect(Math.min(early.length, spectrum.length)).toBeGreaterThan(100)
  for (const { time_s, output, control, load_output } of early) {
    const ramp = Math.max(0, time_s - 1)
    expect([output, control, load_output].map(Number)).toEqual(
      [1.5 * ramp, 6 - 3 * ramp, ramp / 4].map((value) => expect.closeTo(value, 6)),
    )
  }
  for (const { frequency_rad_s: omega, loop_gain_db, loop_phase_deg } of spectrum) {
    expect(Number(loop_gain_db)).toBeCloseTo(20 * Math.log10(0.5 / omega), 9)
    expect(Number(loop_phase_deg)).toBeCloseTo(-90 - (omega * 180) / Math.PI, 9)
  }
})

test.each(FORMAT_NAMES)('an unstable design is exported as %s with a warning', async (format) => {
  const subject = subjectOf({ ...LEVITATION, controller: { K: 0.1 } })
  const { content, warnings } = await exportDesign(subject, format, { sampleTime: 1e-4, force: true })
  expect(warnings[0]).toMatch(/^Without sampling: The loop is unstable/)
  expect(content).not.toMatch(format === 'matlab' ? /undefined/ : /undefined|NaN/)
})

test.each([
  [{}, /sampleTime: is required for C code; 0.0005 s/],
  [{ sampleTime: 0 }, /sampleTime: must be a positive time/],
  [{ sampleTime: 1e-4, outputMin: 1, outputMax: 1 }, /outputMax: must be above/],
  [{ sampleTime: 1e-4, prefix: 'a b' }, /prefix: must be a letter/],
])('%j is refused', async (settings, message) => {
  await expect(exportDesign(subjectOf(LEVITATION), 'c', settings)).rejects.toThrow(message)
})

test('the gains in every form say which limit they miss', async () => {
  const { content } = await exportDesign(subjectOf({ ...LEVITATION, constraints: { uMax: 0.001 } }), 'forms')
  expect(content).toMatch(/^WARNING: .*misses its limit/m)
})
