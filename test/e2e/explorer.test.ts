import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { accessibilityFaults, openApp } from '../support/browser'
import { Sandbox } from '../support/cli'

const sandbox = new Sandbox()
let close: () => Promise<void>
let page: Page
let errors: string[]

beforeAll(async () => {
  ;({ page, errors, close } = await openApp(sandbox))
  await button('Explorer').click()
})
afterEach(() => {
  if (errors.length > 0) throw new Error(`The page reported: ${errors.splice(0).join('\n')}`)
})
afterAll(async () => {
  await close()
  sandbox.remove()
})

const button = (name: string) => page.getByRole('button', { name, exact: true })
const field = (name: string) => page.getByRole('textbox', { name, exact: true })
const choice = (name: string) => page.getByRole('combobox', { name, exact: true })
const region = (name: string) => page.getByRole('region', { name, exact: true })
const textOf = (name: string) => () => region(name).innerText()
const fact = (name: string) => region('Result').locator('dt', { hasText: name }).locator('+ dd').innerText()
const drawing = (name: string) =>
  region(name)
    .locator('canvas')
    .first()
    .evaluate((canvas) => canvas.toDataURL())
const mode = (name: string) => page.getByRole('radiogroup', { name: 'Mode' }).getByText(name).click()

async function preset(name: string) {
  await button('Presets').click()
  await page.getByRole('menuitem', { name }).click()
}

test('a preset overlays three runs, and the last is played back on the map by keyboard', async () => {
  await preset('GA: the sigmoid step')
  await expect.poll(textOf('Result')).toMatch(/^.*sigmoid step on.*Done/s)
  expect(await region('Pinned runs').innerText()).toMatch(/small constant step.*big constant step/s)
  expect(await fact('Evaluations')).toBe('800')
  expect(await region('Mutation step').locator('canvas').count()).toBe(1)
  const atEnd = await drawing('Map')
  await page.getByRole('slider', { name: 'Generation on the map' }).press('Home')
  await page.getByText('Generation 1', { exact: true }).waitFor()
  await expect.poll(() => drawing('Map')).not.toBe(atEnd)
  expect(await accessibilityFaults(page, '.explorer')).toEqual([])
})

test('an expression is corrected, maximised, and a long run of it stopped', async () => {
  await choice('Function').selectOption('expression')
  await field('Expression').fill('7 - (x1 - 3)^2 - 2x2^2')
  expect(await region('Set-up of the explorer').getByRole('alert').innerText()).toContain('write * to multiply')
  await field('Expression').fill('7 - (x1 - 3)^2 - 2*x2^2')
  await page.getByRole('checkbox', { name: 'Maximise' }).check()
  await choice('Algorithm').selectOption('de')
  await field('Budget').fill('1e9')
  await field('Budget').press('Control+Enter')
  await expect.poll(() => fact('Value')).toBe('7.000000')
  await button('Stop').click()
  await expect.poll(textOf('Result')).toContain('Stopped')
  expect(await region('Best point').innerText()).toMatch(/x1\s+3\.000000/)
})

test('a wrong CEC2015 folder is refused at once, and without one the instance is called generated', async () => {
  await choice('Function').selectOption('cec2015-f4')
  await field('CEC2015 data folder').fill(sandbox.directory)
  await expect
    .poll(() => region('Set-up of the explorer').getByRole('alert').innerText())
    .toContain('shift_data_1_D10.txt: there is no such file')
  await field('CEC2015 data folder').fill('')
  await field('Budget').fill('500')
  await button('Run').click()
  await expect.poll(textOf('Result')).toMatch(/cec2015-f4 10-D, generated instance.*Done/s)
})

test('a sweep is judged, exported, reopened after a reload, and one of its runs opened by a click', async () => {
  await mode('A study')
  await button('Remove all optimizers').click()
  await button('Add another optimizer').click()
  await page.getByRole('button', { name: /^Sweep/ }).click()
  await choice('Setting').selectOption('F')
  await field('Values').fill('0,3; 1.9')
  await field('Budget').fill('2000')
  await field('Study name').fill('<b>Weights</b>')
  await button('Run the study').click()
  await expect.poll(textOf('The study')).toContain('Done: 40 of 40 runs')
  await expect.poll(textOf('Verdict')).toMatch(/^de F=0.3 tends to end lower than de F=1.9/)
  expect(await accessibilityFaults(page, '.explorer')).toEqual([])

  await button('Export CSV').click()
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('menuitem', { name: 'Every run' }).click()])
  expect(
    readFileSync(await download.path(), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(41)

  const table = await region('Errors').innerText()
  await page.reload()
  await button('Explorer').click()
  await button('Saved studies').click()
  await button('<b>Weights</b>').click()
  await expect.poll(textOf('Errors')).toBe(table)

  // The middle of the upper of two rows, where one dot or another lies.
  await page.getByRole('dialog').waitFor({ state: 'detached' })
  const chart = region('Final errors').locator('canvas').first()
  const { x: left, y: top, width, height } = await chart.boundingBox()
  for (let x = 70; x < width && (await chart.isVisible()); x += 6) await page.mouse.click(left + x, top + 10 + (height - 46) / 4)
  await expect.poll(textOf('Result')).toMatch(/de F=0.3, seed \d+.*repeated exactly/s)
})

test('tuning goes ahead beside a study that fills the cores, and Stop keeps the finished runs', async () => {
  await mode('A study')
  await page.getByRole('button', { name: /^Sweep/ }).click()
  await choice('Setting').selectOption('budget')
  await field('Values').fill('100; 1e9')
  await field('Runs').fill('1000')
  await button('Run the study').click()
  await expect.poll(textOf('The study')).toMatch(/Running: [1-9]/)
  await button('Design').click()
  await button('Tune').click()
  await expect.poll(() => page.getByRole('status', { name: 'Verdict' }).innerText()).toContain('Tuned design')
  await button('Explorer').click()
  await button('Stop').click()
  await expect.poll(textOf('The study')).toMatch(/Stopped: [1-9]\d* of 2,000 runs.*saved/)
})

test("an optimizer's settings are tuned, and then checked by a study", async () => {
  await preset("Tuning the GA's own settings")
  await expect.poll(textOf('Tuned settings')).toContain('initialStep')
  await button('Stop').click()
  await button('Check on fresh seeds').waitFor()
  await field('Runs').fill('10')
  await page.getByRole('button', { name: /^Tune its settings/ }).click()
  await field('Settings').fill('P3')
  expect(await region('Set-up of the explorer').getByRole('alert').innerText()).toContain('P3')
  await field('Settings').fill('n; P2')
  await field('Trials').fill('5')
  await button('Run the study').click()
  await expect.poll(textOf('The study')).toContain('Done: 40 of 40 runs')
  expect(await region('Tuned settings').innerText()).toMatch(/5 trials by one-plus-one on many-minima 4-D/)
  await expect.poll(textOf('Errors')).toMatch(/start.*tuned/s)
  expect(await accessibilityFaults(page, '.explorer')).toEqual([])
})

test("MVMO's mapping function follows the playback and the chosen coordinate", async () => {
  await preset("MVMO's mapping function")
  await expect.poll(textOf('Result')).toMatch(/mvmo.*Done/s)
  await expect.poll(textOf('Mapping function')).toContain('generation 1,000')
  const first = await drawing('Shape and d-factor')
  await choice('Coordinate of the mapping').selectOption('x3')
  await expect.poll(() => drawing('Shape and d-factor')).not.toBe(first)
  await page.getByRole('slider', { name: 'Generation on the map' }).press('Home')
  await expect.poll(textOf('Mapping function')).toMatch(/generation 2$/m)
})
