import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import type { Browser, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest'
import { manualSession } from '../../src/main/workbench/handlers/new-session'
import { baselineOf, parseDesign } from '../../src/shared/design/design'
import { exportDesign } from '../../src/shared/export/export-design'
import { comparisonReport } from '../../src/shared/export/report/comparison-report'
import { KLIPPER } from '../export/target-designs'
import { openWorkbench, tunedSession } from '../store/support'
import { accessibilityFaults, launchBrowser, openPage } from '../support/browser'
import { Sandbox } from '../support/cli'

const NAME = 'Rig <img src=x> */ "1" & {a|b}'
const sandbox = new Sandbox()
let tuned, delayed, klipper

beforeAll(async () => {
  const optimizer = { name: 'de', seed: 1, budget: 600 }
  const ranges = { K: [0.2, 1], Ti: [0.5, 2] }
  const hotend = parseDesign({ ...KLIPPER, name: 'Hotend' })
  const sessions = [
    tunedSession({ name: NAME, plant: 'maglev', constraints: { uMax: 12, phaseMarginDeg: 40 }, optimizer }),
    tunedSession({ name: 'Oven', plant: 'exp(-s)/(s+1)', ranges, optimizer: { ...optimizer, budget: 100 } }),
    manualSession(hotend, baselineOf(hotend)),
  ]
  await using workbench = openWorkbench(sandbox.dataDirectory)
  await workbench.call('sessions.import', { sessions })
  ;[tuned, delayed, klipper] = sessions.map((session) => ({ ...session.result, session: session.id, whole: session }))
})
afterAll(() => sandbox.remove())

describe('the command line', () => {
  test("writes a target's settings, and no C under its name", async () => {
    const { content } = await sandbox.json('export', klipper.session, '--format', 'settings')
    expect(content).toMatch(/^(#.*\n)+pid_Kp: 5.1\npid_Ki: 0.25\npid_Kd: 12\n$/)
    expect(await sandbox.run('export', klipper.session, '--format', 'c', '--sample-time', '0.3')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/--format c is .*Klipper.*"settings"/),
    })
  })

  test('writes a design file that evaluates to the same figures', async () => {
    expect(await sandbox.run('export', delayed.session, '--format', 'json', '--out', 'out.json')).toMatchObject({
      status: 0,
      stdout: '',
    })
    expect(await sandbox.json('evaluate', 'out.json')).toMatchObject({
      ...JSON.parse(JSON.stringify(delayed.figures)),
      controller: delayed.controller,
    })
  })

  test('keeps standard output for the file, and warns on standard error', async () => {
    const { status, stdout, stderr } = await sandbox.run(
      'export',
      tuned.session,
      '--format',
      'c',
      '--sample-time',
      '0.002',
      '--output-min',
      '-5',
    )
    expect(status).toBe(0)
    expect(stdout).toMatch(/^\/\*[^]*#define PID_OUTPUT_MIN \(-5\.0\)[^]*#endif\n$/)
    expect(stderr).toMatch(/Continuous +Sampled[^]*warning: Sampled every 2 ms, a limit no longer holds: Phase margin/)
    expect(stderr).toContain('add "target": {"name":"generic","sampleTime":0.002,"outputMin":-5,')
  })

  test('compares two sessions in a report', async () => {
    const { stdout, stderr } = await sandbox.run('export', delayed.session, klipper.session, '--format', 'html')
    expect([stdout, stderr]).toEqual([expect.stringContaining('pid_Kp'), expect.stringContaining('The controllers differ')])
  })

  test('suggests a sample time', async () => {
    const { sampled, suggestedSampleTime } = await sandbox.json('export', delayed.session, '--format', 'sampled')
    expect(sampled).toMatchObject({ sampleTime: suggestedSampleTime, figures: { stable: true } })
    expect(sampled.figures.phaseMarginDeg).toBeGreaterThan(delayed.figures.phaseMarginDeg - 2)
  })

  test('writes an unstable sampled loop only when forced', async () => {
    const args = ['export', tuned.session, '--format', 'c', '--sample-time', '0.05', '--out', 'unstable.c']
    const written = () => existsSync(path.join(sandbox.directory, 'unstable.c'))
    expect(await sandbox.run(...args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/unstable.*--force[^]*add "target"/),
    })
    expect(written()).toBe(false)
    expect(await sandbox.run(...args, '--force')).toMatchObject({ status: 0, stderr: expect.stringContaining('is unstable') })
    expect(written()).toBe(true)
  })

  test.each([
    [['--format', 'c'], /--sample-time is required/],
    [['--format', 'csv', '--out', 'no/such.csv'], /folder does not exist/],
    [['other', '--format', 'csv'], /only as a comparison/],
  ])('refuses %j', async (args, message) => {
    expect(await sandbox.run('export', tuned.session, ...args)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    })
  })
})

describe('in a browser', () => {
  let browser: Browser
  let server: Awaited<ReturnType<Sandbox['serve']>>
  let page: Page
  let errors: string[]

  beforeAll(async () => {
    ;[browser, server] = await Promise.all([launchBrowser(), sandbox.serve()])
    ;({ page, errors } = await openPage(browser, server.url, { permissions: ['clipboard-read', 'clipboard-write'] }))
  })
  afterAll(async () => {
    await browser.close()
    await server.stop()
  })
  afterEach(() => {
    if (errors.length > 0) throw new Error(`The page reported: ${errors.splice(0).join('\n')}`)
  })

  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true })

  async function download(click: () => Promise<void>) {
    const [file] = await Promise.all([page.waitForEvent('download'), click()])
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) }
  }

  test('the dialog shows the forms, checks the sampled loop, and saves and copies', async () => {
    await button('Export').click()
    const dialog = page.getByRole('dialog')
    await expect.poll(() => dialog.getByRole('region', { name: 'Parallel form' }).innerText()).toMatch(/Ki\s+10 1\/s/)
    await button('Copy').click()
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/Kd += 0.02 s/)
    expect(await accessibilityFaults(page, '[role=dialog]')).toEqual([])

    // The idle worker has to outlive a garbage collection.
    await page.requestGC()
    await page.getByRole('tab', { name: 'Python' }).click()
    await dialog.getByRole('region', { name: /^Preview/ }).waitFor()

    await page.getByRole('tab', { name: 'C code' }).click()
    await dialog.getByRole('textbox', { name: 'Sample time' }).fill('0,02')
    const force = dialog.getByRole('checkbox', { name: /unstable/ })
    await force.waitFor()
    expect(await button('Save').isDisabled()).toBe(true)
    await force.check()
    expect((await download(() => button('Save').click())).bytes.toString()).toContain('the loop is unstable')

    await button(/^Use the suggested/).click()
    await expect.poll(() => dialog.getByRole('row', { name: /Stable/ }).innerText()).toMatch(/yes\s+yes\s+yes/)
    const { name, bytes } = await download(() => button('Save').click())
    expect(name).toMatch(/^\w+_pid\.c$/)
    expect(bytes.toString()).toMatch(/#define PID_SAMPLE_TIME 0.000\d/)
    expect(await accessibilityFaults(page, '[role=dialog]')).toEqual([])

    await page.keyboard.press('Escape')
    await expect.poll(() => page.evaluate(() => document.activeElement.textContent)).toBe('Export')
  })

  test('a chart saves as PNG and as SVG', async () => {
    const save = (format) =>
      download(async () => {
        await button('Save as a picture: Step response').click()
        await page.getByRole('menuitem', { name: `Save as ${format}` }).click()
      })
    const png = await save('PNG')
    expect([png.name, png.bytes.toString('latin1', 1, 4), png.bytes.readUInt32BE(16)]).toEqual([
      expect.stringMatching(/.-Step-response\.png$/),
      'PNG',
      1800,
    ])
    expect(png.bytes.length).toBeGreaterThan(30_000)
    const svg = await save('SVG')
    const texts = await page.evaluate(
      (source) =>
        [...new DOMParser().parseFromString(source, 'image/svg+xml').querySelectorAll('text, parsererror')].map(
          (node) => node.textContent,
        ),
      svg.bytes.toString(),
    )
    expect(texts).toEqual(expect.arrayContaining(['Time (ms)', 'Output y (V)', expect.stringMatching(/^Step response/)]))
    expect(texts.join()).not.toContain('error')
  })

  test('the comparison saves its report', async () => {
    await button('Sessions').click()
    for (const name of [/Oven/, /Hotend/]) await page.getByRole('checkbox', { name }).check()
    await button(/^Compare/).click()
    const { name, bytes } = await download(() => button('Save report').click())
    expect([name, bytes.toString().match(/<figure><svg/g).length]).toEqual(['comparison-report.html', 5])
    await button('Back to the list').click()
  })

  async function exportSession(name: string) {
    await button('Sessions').click()
    await page.getByRole('gridcell', { name, exact: true }).click()
    await expect.poll(() => page.getByRole('textbox', { name: 'Name', exact: true }).inputValue()).toBe(name)
    await page.getByRole('region', { name: 'Session details' }).getByRole('button', { name: 'Export' }).click()
  }

  test('the dialog of a target opens on what to paste', async () => {
    await exportSession('Hotend')
    await page.getByRole('dialog').getByRole('button', { name: 'Copy', exact: true }).click()
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain('pid_Kp: 5.1\npid_Ki: 0.25\npid_Kd: 12\n')
    expect(await page.getByRole('tab', { name: 'C code' }).count()).toBe(0)
    await page.keyboard.press('Escape')
  })

  test('one click tunes a design that fails once sampled, and its C then meets the limits', async () => {
    await exportSession(NAME)
    const dialog = page.getByRole('dialog')
    await page.getByRole('tab', { name: 'C code' }).click()
    await dialog.getByRole('textbox', { name: 'Sample time' }).fill('1 ms')
    await button('Tune again for 1 ms').click()
    await button('Saved as a session').waitFor()
    await button('Export').click()
    await page.getByRole('tab', { name: 'C code' }).click()
    await expect.poll(() => dialog.getByRole('row', { name: /^Phase margin/ }).innerText()).toMatch(/≥ 40°\s+pass/)
    expect(await dialog.getByRole('region', { name: /^Preview/ }).innerText()).toContain('#define PID_SAMPLE_TIME 0.001 ')
  })

  test('a report of a design or a comparison stands alone', async () => {
    const { content } = await exportDesign({ ...tuned.whole, controller: tuned.controller }, 'html')
    for (const report of [content, comparisonReport([delayed.whole, tuned.whole])]) {
      await page.goto('about:blank')
      await page.setContent(report)
      expect(await page.locator('script, img, link, [src], [href]').count()).toBe(0)
      expect(await page.locator('figure > svg[role=img]').count()).toBe(5)
      expect(await page.locator('body').innerText()).toContain(NAME)
      expect(await page.getByRole('row', { name: /^Ti / }).first().innerText()).toContain(`${tuned.controller.Ti} s`)
      expect(await accessibilityFaults(page, 'html')).toEqual([])
    }
    expect(await page.locator('body').innerText()).toContain('The plants differ')
  })
})
