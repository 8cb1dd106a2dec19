import { readFileSync } from 'node:fs'
import path from 'node:path'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { csvOf, lag, logSpaced, measure, mode, times } from '../identification/responses'
import { evenly, simulate, STEP } from '../identification/simulate'
import { accessibilityFaults, openApp } from '../support/browser'
import { ROOT, Sandbox } from '../support/cli'

const HEATER = path.join(ROOT, 'resources', 'examples', 'heater-step-test.csv')
const { rows } = simulate({ step: STEP.fopdt(16), gain: 2.5, delay: 4.6, times: evenly(80, 2), input: (t) => (t < 10 ? 30 : 40) })
// No time column, and a disturbance after 120 s.
const untimed = ['PV\tCV', ...rows.map(([t, u, y]) => `${t > 120 ? y + 9 : y}\t${u}`)].join('\r\n')

let sandbox: Sandbox
beforeAll(() => void (sandbox = new Sandbox()))
afterAll(() => sandbox.remove())

describe('the command line', () => {
  test("finds the example's plant, which a design file takes as it stands", async () => {
    const { models, design: fitted } = await sandbox.json('identify', HEATER, '--out', 'fitted.json')
    expect(JSON.parse(readFileSync(path.join(sandbox.directory, 'fitted.json'), 'utf8'))).toEqual(fitted)
    expect(models[0]).toMatchObject({
      kind: 'sopdt',
      parameters: { gain: expect.closeTo(0.65, 2), delay: expect.closeTo(12, 0) },
    })
    const design = sandbox.write('design.json', { plant: models[0].plant, controller: { K: 2, Ti: 100 } })
    expect(await sandbox.json('evaluate', design)).toMatchObject({ stable: true })
  })

  test('asks for what it lacks with status 2, and takes the answer', async () => {
    const file = sandbox.write('untimed.tsv', untimed)
    expect(await sandbox.run('identify', file, '--json')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('--sample-time'),
    })
    const { stdout } = await sandbox.run('identify', file, '--sample-time', '2', '--to', '120', '--input', 'cv', '--output', '1')
    expect(stdout).toMatch(/Fit\nFirst order \(fopdt\) +2\.500 +16\.00 s +4\.600 s/)
  })
})

describe('the dialog', () => {
  let close: () => Promise<void>
  let page: Page
  let errors: string[]

  beforeAll(async () => {
    ;({ page, errors, close } = await openApp(sandbox))
  })
  afterAll(() => close())

  const button = (name: string) => page.getByRole('button', { name, exact: true })
  const field = (name: string) => page.getByRole('textbox', { name, exact: true })
  const question = (name: string) => page.getByRole('region', { name })
  const slider = (name: string) => page.getByRole('slider', { name })
  const alert = () => page.getByRole('dialog').getByRole('alert').allInnerTexts()
  const best = () => page.getByRole('table', { name: 'Models, best first' }).getByRole('row').nth(1).innerText()

  async function open(file: string) {
    const chooser = page.waitForEvent('filechooser')
    await button('Open a file…').click()
    await (await chooser).setFiles(file)
  }

  test('turns pasted cells into the plant of the design', async () => {
    await button('Fit to measured data…').click()
    await field('Paste cells').evaluate((box, text) => {
      const clipboardData = new DataTransfer()
      clipboardData.setData('text/plain', text)
      box.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }))
    }, untimed)
    await question('How far apart are the rows?').waitFor()
    expect(await alert()).toEqual([])
    await field('Time between rows').fill('2')
    await button('Fit').click()
    await field('To').fill('soon')
    await expect.poll(alert).toContainEqual(expect.stringMatching(/Must be a number/))
    await field('To').fill('120')
    await expect.poll(best).toMatch(/First order\s+2\.500\s+16\.00 s\s+4\.600 s/)

    expect(await accessibilityFaults(page, '[role=dialog]')).toEqual([])

    await button('Use: First order').click()
    await expect.poll(() => page.getByRole('dialog').count()).toBe(0)
    expect(await Promise.all(['Process gain', 'First lag', 'Dead time'].map((name) => field(name).inputValue()))).toEqual([
      '2.5',
      '16',
      '4.6',
    ])
    expect(errors).toEqual([])
  })

  test("reads a workbook's chosen sheet, and keeps it when the next file is refused", async () => {
    await button('Fit to measured data…').click()
    await open(path.join(ROOT, 'test', 'fixtures', 'steptests', 'three-runs.xlsx'))
    await question('Which sheet holds the test?').getByRole('button', { name: 'Duration' }).click()
    await expect.poll(best).toMatch(/First order\s+25\.00\s+16\.00 s/)

    await open(sandbox.write('old.xls', Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1)))
    await expect.poll(alert).toEqual([expect.stringMatching(/old\.xls was not read.*CSV or xlsx/)])
    expect(await best()).toMatch(/25\.00/)
    await page.keyboard.press('Escape')
    await expect.poll(() => page.evaluate(() => document.activeElement?.textContent)).toBe('Fit to measured data…')
    expect(errors).toEqual([])
  })

  test('plots the columns to choose from, and takes the window from the plot', async () => {
    const lines = rows.map(([t, u, y]) => [t, u, t < 50 ? 5 : 7, t > 120 ? y + 9 : y, 20 + Math.sin(t / 9)].join(','))
    await button('Fit to measured data…').click()
    await open(sandbox.write('two.csv', ['Time (s),Heater 1,<b>Heater 2</b>,Temp 1,Temp 2', ...lines].join('\n')))
    const columns = question('Which columns are the input and the output?')
    await columns.getByRole('img', { name: '<b>Heater 2</b>, from 5 to 7' }).waitFor()
    expect(await alert()).toEqual([])
    expect(await accessibilityFaults(page, '[role=dialog]')).toEqual([])
    await button('Input: Heater 1').click()
    await button('Output: Temp 1').click()

    const [start, end] = [await slider('Start of the window').boundingBox(), await slider('End of the window').boundingBox()]
    await slider('End of the window').hover()
    await page.mouse.down()
    await page.mouse.move((start.x + end.x + end.width) / 2, end.y + 40, { steps: 3 })
    await page.mouse.up()
    // Half of 158 s.
    await expect.poll(async () => Number(await field('To').inputValue())).toBeCloseTo(79, 0)
    await expect.poll(best).toMatch(/First order\s+2\.500\s+16\.00 s\s+4\.600 s/)
    await slider('End of the window').press('End')
    expect(await field('To').inputValue()).toBe('')
    expect(errors).toEqual([])
  })

  test("asks for a response's unit before it can be used, and fits the order and the band that are chosen", async () => {
    const plant = { num: [4], den: times(lag(2), mode(300, 0.05)), delay: 0 }
    await open(sandbox.write('sweep.csv', csvOf(measure(plant, logSpaced(0.1, 1000, 80)), 'Frequency,Real,Imag')))
    await question('In which unit are the frequencies?').waitFor()
    expect(await button('Use: Order 3').isDisabled()).toBe(true)
    await button('rad/s').click()
    await expect.poll(best).toMatch(/Order 3\s+4\.000\s+500\.0 ms, 300 rad\/s \(ζ 0\.050\)/)
    expect(await accessibilityFaults(page, '[role=dialog]')).toEqual([])

    await page.getByRole('combobox', { name: 'Order' }).selectOption('1')
    await page.getByText(/order 1 misses the points/).waitFor()
    await field('To').fill('10')
    await expect.poll(best).toMatch(/Order 1\s+(4\.00|3\.99)\d\s+(499|500)\.\d ms/)
    expect(await page.getByText(/misses the points/).count()).toBe(0)
    expect(errors).toEqual([])
  })

  test('keeps the points with the design, shows them with their fit, and fits them again', async () => {
    await button('Use: Order 1').click()
    await button('Show the data and the fit').click()
    await page.getByRole('img', { name: /Data and fit chart: sweep\.csv, 80 points kept/ }).waitFor()
    await button('Fit these points again…').click()
    await expect.poll(best).toMatch(/Order 3\s+4\.000\s+500\.0 ms, 300 rad\/s/)
    expect(errors).toEqual([])
  })

  test("asks what a board's counter counts, and how an input that was not logged was stepped", async () => {
    const lines = rows.map(([t, , y]) => `${1000 * t},${y}`)
    await open(sandbox.write('board.csv', ['time,temp', ...lines].join('\n')))
    await field('It changed by').fill('10')
    await button('Fit').click()
    await question('What does the time column count?').waitFor()
    expect(await button('Use: First order').isDisabled()).toBe(true)
    // 160 s: the log, and a row before the stated step.
    await button('Milliseconds: 2.67 min').click()
    await field('Step time').fill('10')
    await expect.poll(best).toMatch(/First order\s+2\.500\s+16\.00 s\s+4\.600 s/)
    expect(errors).toEqual([])
  })

  test('checks the models against a second log', async () => {
    const logOf = (name: string, gain: number) => {
      const test = simulate({ step: STEP.fopdt(16), gain, delay: 4.6, times: evenly(80, 2), input: (t) => (t < 10 ? 30 : 40) })
      return sandbox.write(name, ['Time (s),CV,PV', ...test.rows].join('\n'))
    }
    await open(logOf('first.csv', 2.5))
    await page.getByRole('heading', { name: 'first.csv' }).waitFor()
    const chooser = page.waitForEvent('filechooser')
    await button('Check against a second log…').click()
    await (await chooser).setFiles(logOf('second.csv', 5))
    await page.locator('.tone-warn', { hasText: 'second.csv' }).waitFor()
    // Half of the response is missed.
    expect(await best()).toMatch(/100\.0 %\s+50\.0 %/)
    await button('Remove the second log').click()
    await expect.poll(best).not.toMatch(/50\.0 %/)
    expect(errors).toEqual([])
  })
})
