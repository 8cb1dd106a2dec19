import Papa from 'papaparse'
import { describe, expect, test } from 'vitest'
import { manualSession } from '../../src/main/workbench/handlers/new-session'
import { assess } from '../../src/shared/design/assess'
import { baselineOf, parseDesign } from '../../src/shared/design/design'
import { readDesignFile } from '../../src/shared/design/design-file'
import { designSheets } from '../../src/shared/export/design-sheets'
import { exportDesign } from '../../src/shared/export/export-design'
import { FORMAT_NAMES } from '../../src/shared/export/registry'
import { simulated, withSettings } from '../targets/support'
import { KLIPPER, NOTCHED, SATURATING, targetSubject } from './target-designs'
import { LEVITATION, subjectOf } from './tools'

const rowsOf = (content: string) => Papa.parse(content, { header: true, skipEmptyLines: true }).data
const named = (name: string) => SATURATING.find(({ target }) => target.name === name)
const contentOf = async (file, format, settings = {}, labels = {}) =>
  (await exportDesign(targetSubject(file, labels), format, settings)).content

function sheetsOf(file) {
  const { design, controller } = targetSubject(file)
  return designSheets(design, controller).map((sheet) => ({
    ...sheet,
    texts: Object.fromEntries(sheet.values.map(({ symbol, text }) => [symbol, text])),
  }))
}

describe('the settings', () => {
  test('for Klipper are three lines, beside comments', async () => {
    const { content, fileName } = await exportDesign(targetSubject(KLIPPER), 'settings')
    expect(content.split('\n').filter((line) => !line.startsWith('#'))).toEqual(['pid_Kp: 5.1', 'pid_Ki: 0.25', 'pid_Kd: 12', ''])
    expect(fileName).toBe('Test-settings.cfg')
  })

  test.each([
    ['klipper', '#'],
    ['marlin', ';'],
    ['wpilib', '//'],
  ])("for %s keep the user's text inside its comments", async (name, marker) => {
    const text = 'a\nM112\rb\u2028c \\u000a d ??/ e\\'
    const file = { ...named(name), units: { input: text, output: text }, constraints: { uMax: 0.01 } }
    const [hostile, plain] = [
      await contentOf(file, 'settings', {}, { name: `${text} ${'x'.repeat(300)}` }),
      await contentOf(named(name), 'settings'),
    ]
    const code = (content) => content.split(/[\n\r\u2028]/).filter((line) => !line.startsWith(marker))
    expect(hostile).toMatch(/WARNING: .*M112/)
    expect(code(hostile)).toEqual(code(plain))
    expect(hostile).not.toMatch(/\\|\?\?/)
  })

  test('name the scaling on which they depend', async () => {
    expect(await contentOf({ ...named('arduino-pid-v1'), units: { input: '%' } }, 'settings')).toContain('2.55 per %')
  })

  test('of an unstable loop are written only by force', async () => {
    const unstable = withSettings(KLIPPER, { pid_Kp: 200 })
    await expect(contentOf(unstable, 'settings')).rejects.toThrow(/Klipper.*unstable/)
    expect(await contentOf(unstable, 'settings', { force: true })).toMatch(/^# WARNING: The loop is unstable/m)
  })

  test('of a continuous design are the standard form, and say so', async () => {
    const { content } = await exportDesign(subjectOf(LEVITATION), 'settings')
    expect(content).toMatch(/continuous controller[^]*^Ti +0\.1 +s$/m)
  })
})

test.each(FORMAT_NAMES.filter((format) => format !== 'c'))('%s labels a target that is known from documents', async (format) => {
  const { content, warnings } = await exportDesign(targetSubject(named('rockwell-pide')), format)
  expect(warnings.join()).toContain('from documents')
  // A design file has no place for a remark.
  expect(content).toContain(format === 'json' ? 'rockwell-pide' : 'from documents')
  expect(content).not.toMatch(format === 'matlab' ? /undefined/ : /undefined|NaN/)
})

test.each(SATURATING)('the design file of $target.name reads back to the same settings and figures', async (file) => {
  const { design, controller: present } = targetSubject({ ...file, gainTolerance: 0 })
  const controller = { ...present, K: present.K / 1.3 }
  const { content } = await exportDesign({ design, controller, name: 'Test' }, 'json')
  const read = readDesignFile(new TextEncoder().encode(content))
  const [before, after] = [assess(design, controller), assess(read, baselineOf(read))]
  expect([after.settings, after.figures]).toEqual([before.settings, before.figures])
  expect(after.settings).not.toMatchObject(file.target.settings)
})

describe('the forms', () => {
  test("lead with the target's numbers, and give the standard form its real weights and filter", () => {
    const [own, standard] = sheetsOf(KLIPPER)
    expect(own.texts).toMatchObject({ pid_Kp: '5.1', pid_Ki: '0.25', pid_Kd: '12', sampleTime: '0.3' })
    // The slope's smoothing lags by smooth_time less one sample: N = (12/5.1)/0.7.
    expect(standard.texts).toEqual({ K: '0.02', Ti: '20.4', Td: '2.35294', N: '3.36134', b: '1', c: '0' })
  })

  test('show no filter where the target has none, and its own word for the direction', () => {
    const [, standard, , , band] = sheetsOf(named('arduino-pid-v1'))
    expect([standard.formulas[0].text, standard.texts.N]).toEqual([expect.stringContaining('+ Td s (c r - y)'), undefined])
    expect([band.texts.action, band.note]).toEqual(['reverse', expect.stringContaining('needs ControllerDirection DIRECT')])
  })

  test("take the band's output span from the target's range", () => {
    // 0.02 duty per degree covers the whole output within 50 degrees, which is half the span of 100.
    expect(sheetsOf(KLIPPER)[4].texts.PB).toBe('50')
    // PIDE's gain is in % per %, so its band is 100/PGain whatever the spans.
    const pide = { name: 'rockwell-pide', sampleTime: 0.1, settings: { PGain: 2, IGain: 6, CVEUMax: 50 } }
    expect(sheetsOf({ plant: '1/(10s+1)', target: pide })[4].texts.PB).toBe('50')
    const spanned = { ...pide, settings: { ...pide.settings, PVEUMin: -50, PVEUMax: 350 } }
    expect(sheetsOf({ plant: '1/(10s+1)', target: spanned })[4].texts.PB).toBe('50')
  })

  test('show people no rounding error', async () => {
    const subject = subjectOf({ ...LEVITATION, controller: { K: 2.307, Ti: 0.1672, Td: 0.01587 } })
    for (const format of ['forms', 'html']) {
      const text = (await exportDesign(subject, format)).content.replace(/<svg[^]*<\/svg>/, '')
      expect(text).toContain('0.001587 s')
      expect(text).not.toMatch(/\d{11}/)
    }
  })
})

test("the CSV has the target's keys", async () => {
  const rows = rowsOf(await contentOf(NOTCHED, 'csv'))
  const values = Object.fromEntries(rows.map(({ key, value }) => [key, value]))
  expect(Object.keys(values)).toHaveLength(rows.length)
  expect(values).toMatchObject({
    'target.name': 'generic',
    'target.sampleTime': '0.02',
    'target.outputMax': '13',
    'settings.K': '1.2',
    K: '0.96',
    notchFrequency: '20',
    'operatingPoint.output': '-5',
  })
})

test('the curves pass through the samples of the simulation, limits included', async () => {
  const rows = rowsOf(await contentOf(NOTCHED, 'curves')).filter(({ time_s }) => time_s !== '')
  const { time, measurement, output } = simulated(NOTCHED, 0.5)
  const common = time.flatMap((at, k) => rows.filter(({ time_s }) => Math.abs(time_s - at) < 1e-9).map((row) => ({ k, row })))
  expect(common.length).toBeGreaterThan(20)
  for (const { k, row } of common)
    expect([row.measurement, row.controller_output].map(Number)).toEqual(
      [measurement[k], output[k]].map((v) => expect.closeTo(v, 8)),
    )
})

describe('settings that depart from the target', () => {
  test.each([
    ['c', {}, /"settings"/],
    ['settings', { sampleTime: 1 }, /sampleTime: contradicts the design, which was tuned with a sample time of 0.3 s/],
    ['python', { outputMax: 0.5 }, /outputMax: contradicts/],
    ['sampled', { method: 'tustin' }, /method: does not apply/],
    ['sampled', { outputMax: 2 }, /outputMax: must be at most 1/],
  ])('%s with %j is refused', async (format, settings, message) => {
    await expect(contentOf(KLIPPER, format, settings)).rejects.toThrow(message)
  })

  test('those that agree with it change nothing', async () => {
    expect(await contentOf(KLIPPER, 'settings', { sampleTime: 0.3, outputMin: 0 })).toBe(await contentOf(KLIPPER, 'settings'))
  })

  test.each(['c', 'sampled'])('%s judges the loop again, and says so', async (format) => {
    const { sampled, warnings } = await exportDesign(targetSubject(NOTCHED), format, { sampleTime: 0.01, outputMax: 20 })
    const { design, controller } = targetSubject({ ...NOTCHED, target: { ...NOTCHED.target, sampleTime: 0.01, outputMax: 20 } })
    expect(sampled.figures).toEqual(assess(design, controller).figures)
    expect(warnings[0]).toMatch(/tuned with a sample time of 0.02 s and an upper output limit of 13. It is judged again/)
  })
})

test('a notch above half the sampling rate is never left out of the C', async () => {
  const subject = subjectOf({ plant: '1/(s+1)', controller: { K: 1, notchFrequency: 40 } })
  await expect(exportDesign(subject, 'c', { sampleTime: 0.1, force: true })).rejects.toThrow(/sampleTime: is too long.*31.42 rad/)
})

describe('the report', () => {
  const textOf = (content: string) =>
    content
      .replace(/<style>[^]*?<\/style>/, '')
      .replace(/<[^>]+>/g, ' ')
      .replace(/\s+/g, ' ')

  test('has the date, the lines to paste, the present gains, the load, the evidence and the search', async () => {
    const log = { time: [0, 10, 20], input: [0, 1, 1], output: [20, 30, 50], fit: [20, 31, 49] }
    const { design, controller } = targetSubject({
      ...KLIPPER,
      evidence: { fileName: '<hot>.csv', log },
      optimizer: { name: 'de', seed: 77 },
    })
    const { content } = await exportDesign({ design, controller: { ...controller, K: 0.016 }, name: 'Test' }, 'html')
    for (const part of [
      new RegExp(`on ${new Date().getFullYear()}-\\d\\d-\\d\\d`),
      /pid_Kp: 4.08 pid_Ki: 0.2 pid_Kd: 9.6 /,
      /Present gains: pid_Kp 5.1, pid_Ki 0.25, pid_Kd 12\./,
      /Load response, to a load step of 0.1/,
      /&#60;hot&#62;.csv, 3 points kept The data against the fit/,
      /Optimizer de Its settings seed 77/,
    ])
      expect(textOf(content)).toMatch(part)
  })

  test('claims no search for gains that were set by hand, and no pass without limits', async () => {
    const session = manualSession(parseDesign({ plant: '1/(s+1)' }), { K: 2, Ti: 1 })
    const { content } = await exportDesign({ ...session, controller: session.result.controller, session }, 'html')
    expect(textOf(content)).toContain('set by hand')
    expect(content).not.toMatch(/Optimizer|class="pass"/)
  })
})
