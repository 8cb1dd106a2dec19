import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import type { Browser, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { accessibilityFaults, launchBrowser, openPage } from '../support/browser'
import { Sandbox } from '../support/cli'

const NAME = 'Rig <img src=x> */ "1" & {a|b}'
const sandbox = new Sandbox()
let tuned, delayed

beforeAll(async () => {
  const optimizer = { name: 'de', seed: 1, budget: 600 }
  tuned = await sandbox.json(
    'tune',
    sandbox.write('a.json', { name: NAME, plant: 'maglev', constraints: { uMax: 12, phaseMarginDeg: 40 }, optimizer }),
  )
  const ranges = { K: [0.2, 1], Ti: [0.5, 2] }
  delayed = await sandbox.json(
    'tune',
    sandbox.write('b.json', { name: 'Oven', plant: 'exp(-s)/(s+1)', ranges, optimizer: { ...optimizer, budget: 100 } }),
  )
})
afterAll(() => sandbox.remove())

describe('the command line', () => {
  test('writes a design file that evaluates to the same figures', async () => {
    expect(await sandbox.run('export', delayed.session, '--format', 'json', '--out', 'out.json')).toMatchObject({
      status: 0,
      stdout: '',
    })
    expect(await sandbox.json('evaluate', 'out.json')).toMatchObject({ ...delayed.figures, controller: delayed.controller })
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
  })

  test('suggests a sample time', async () => {
    const { sampled, suggestedSampleTime } = await sandbox.json('export', delayed.session, '--format', 'sampled')
    expect(sampled).toMatchObject({ sampleTime: suggestedSampleTime, figures: { stable: true } })
    expect(sampled.figures.phaseMarginDeg).toBeGreaterThan(delayed.figures.phaseMarginDeg - 2)
  })

  test('writes an unstable sampled loop only when forced', async () => {
    const args = ['export', tuned.session, '--format', 'c', '--sample-time', '0.05', '--out', 'unstable.c']
    const written = () => existsSync(path.join(sandbox.directory, 'unstable.c'))
    expect(await sandbox.run(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/unstable.*--force/) })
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
    browser = await launchBrowser()
    server = await sandbox.serve()
  })
  afterAll(async () => {
    await browser.close()
    await server.stop()
  })
  beforeEach(
    async () =>
      void ({ page, errors } = await openPage(browser, server.url, { permissions: ['clipboard-read', 'clipboard-write'] })),
  )
  afterEach(async () => {
    await page.close()
    if (errors.length > 0) throw new Error(`The page reported: ${errors.join('\n')}`)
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

  test('a report of a design or a comparison stands alone', async () => {
    for (const ids of [[tuned.session], [delayed.session, tuned.session]]) {
      const { stdout } = await sandbox.run('export', ...ids, '--format', 'html')
      await page.goto('about:blank')
      await page.setContent(stdout)
      expect(await page.locator('script, img, link, [src], [href]').count()).toBe(0)
      expect(await page.locator('figure > svg[role=img]').count()).toBe(5)
      expect(await page.locator('body').innerText()).toContain(NAME)
      expect(await page.getByRole('row', { name: /^Ti / }).first().innerText()).toContain(`${tuned.controller.Ti} s`)
      expect(await accessibilityFaults(page, 'html')).toEqual([])
    }
    expect(await page.locator('body').innerText()).toContain('The plants differ')
  })

  test('the comparison saves its report', async () => {
    await button('Sessions').click()
    for (const name of [/Oven/, /Rig/]) await page.getByRole('checkbox', { name }).check()
    await button(/^Compare/).click()
    const { name, bytes } = await download(() => button('Save report').click())
    expect([name, bytes.toString().match(/<figure><svg/g).length]).toEqual(['comparison-report.html', 5])
  })
})
