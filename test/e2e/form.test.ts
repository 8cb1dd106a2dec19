import { readFileSync } from 'node:fs'
import path from 'node:path'
import type { Browser, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { accessibilityFaults, launchBrowser, openPage } from '../support/browser'
import { ROOT, Sandbox } from '../support/cli'

const sandbox = new Sandbox()
let browser: Browser
let server: Awaited<ReturnType<Sandbox['serve']>>
let page: Page
let errors: string[]

beforeAll(async () => {
  ;[browser, server] = await Promise.all([launchBrowser(), sandbox.serve()])
  ;({ page, errors } = await openPage(browser, server.url))
})
afterEach(() => {
  if (errors.length > 0) throw new Error(`The page reported: ${errors.splice(0).join('\n')}`)
})
afterAll(async () => {
  await browser.close()
  await server.stop()
  sandbox.remove()
})

const setup = (on = page) => on.getByRole('region', { name: 'Set-up' })
const button = (name: string | RegExp) => setup().getByRole('button', { name, exact: true })
const field = (name: string, on = page) => setup(on).getByRole('textbox', { name, exact: true })
const choose = (name: string, value: string) => setup().getByRole('combobox', { name, exact: true }).selectOption(value)
const faultAt = (name: string) =>
  field(name).locator('xpath=ancestor::div[contains(@class, "field") or @class="range-row"][1]').getByRole('alert').innerText()

async function preset(name: string) {
  await button('Presets').click()
  await page.getByRole('menuitem', { name }).click()
}

async function savedFile() {
  const [download] = await Promise.all([page.waitForEvent('download'), button('Save as a design file').click()])
  return readFileSync(await download.path(), 'utf8')
}

async function tuned() {
  const before = (await sandbox.json('sessions', 'list')).length
  await button('Tune').click()
  await expect.poll(() => button('Tune').getAttribute('aria-disabled'), { timeout: 60_000 }).toBe('false')
  const sessions = await sandbox.json('sessions', 'list')
  expect(sessions).toHaveLength(before + 1)
  return sandbox.json('sessions', 'show', sessions[0].session)
}

test("levitation's ranges, limits and λ are in view without scrolling", async () => {
  // A click on something that still moves is tried again, and that scrolls.
  await field('Actuator gain').waitFor()
  await page.evaluate(() => document.fonts.ready.then(() => undefined))
  await setup().getByText('Penalty', { exact: true }).click()
  const view = (await setup().locator('.panel-scroll').boundingBox())!
  for (const name of ['Actuator gain', 'Peak u_max limit', 'Phase margin limit', 'Penalty λ', 'K from', 'Tf to']) {
    const { y, height } = (await field(name).boundingBox())!
    expect([y >= view.y, y + height <= view.y + view.height], name).toEqual([true, true])
  }
})

test('bad input is marked at its field, keeps its text, and starts nothing', async () => {
  await choose('Controller', 'arduino-pid-v1')
  await button(/^Present gains/).click()
  const faults = [
    ['K from', '200', /reversed/],
    ['Ti from', '-1', /crosses zero/],
    ['Penalty λ', '0', /above 0/],
    ['Actuator lag', 'fast', /must be a number/i],
    ['Sample time', '2 mm', /100 ms or 2 min/],
    ['Present Ki', 'x', /must be a number/i],
  ] as const
  for (const [name, text] of faults) await field(name).fill(text)
  await button('Tune').click()
  for (const [name, text, message] of faults) {
    expect([await field(name).inputValue(), await field(name).getAttribute('aria-invalid')]).toEqual([text, 'true'])
    expect(await faultAt(name)).toMatch(message)
  }
  expect(await accessibilityFaults(page, '.setup')).toEqual([])
  expect(await sandbox.json('sessions', 'list')).toEqual([])

  await preset('Hotend')
  await field('Setpoint step').fill('400')
  expect(await faultAt('Setpoint step')).toMatch(/422 cannot be reached.*the output limits are 0 and 1/)
})

test('a preset is undone with the keys, and each tab keeps its own form over a reload', async () => {
  await preset('Levitation, both limits')
  await field('K to').fill('50')
  await preset('Motor')
  await page.keyboard.press('ControlOrMeta+Z')
  expect(await field('K to').inputValue()).toBe('50')

  const other = await openPage(browser, server.url)
  const stored = other.page.waitForResponse((response) => response.url().includes('drafts.save'))
  await field('Design name', other.page).fill('The other tab')
  await stored
  await other.page.close()
  await page.reload()
  expect([await field('Design name').inputValue(), await field('K to').inputValue()]).toEqual(['Levitation, both limits', '50'])
})

test('a design goes to a file and comes back, and a broken file changes nothing', async () => {
  await page.getByRole('slider', { name: 'K from, slider' }).press('ArrowRight')
  await field('Sensor gain').fill('8000')
  await field('Td to').fill('50 ms')
  const saved = await savedFile()
  expect(JSON.parse(saved)).toMatchObject({ plant: { constants: { beta: 8000 } }, ranges: { K: [0.112, 50], Td: [0.001, 0.05] } })
  const open = async (content: string) => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Open a design file').click()])
    await chooser.setFiles(sandbox.write('design.json', content))
  }
  await field('K to').fill('70')
  await open(saved.replace('"band"', '"bnad"'))
  await page.getByText(/unknown key "bnad"/).waitFor()
  expect(await field('K to').inputValue()).toBe('70')
  await open(saved)
  await expect.poll(() => field('K to').inputValue()).toBe('50')
})

test('a heater log is tuned for a PLC at 1 s and 0–100 % in six actions, and its evidence is kept', async () => {
  await button(/^Fit to/).click()
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Open a file…' }).click(),
  ])
  await chooser.setFiles(path.join(ROOT, 'resources', 'examples', 'heater-step-test.csv'))
  await page.getByRole('button', { name: /^Use/ }).first().click()
  await choose('Controller', 'siemens-pid-compact')
  const { design, feasible, settings } = await tuned()

  expect(design).toMatchObject({
    target: { name: 'siemens-pid-compact', sampleTime: 1, outputMin: 0, outputMax: 100 },
    units: { input: '%', output: '°C' },
    evidence: { fileName: 'heater-step-test.csv', log: expect.anything() },
  })
  expect([feasible, settings.Gain > 0]).toEqual([true, true])
  // The log was simulated with a gain of 0.65.
  expect(Number(await field('Process gain').inputValue())).toBeCloseTo(0.65, 2)
  expect(await setup().innerText()).toContain('Modelled from documents')
}, 90_000)

test('F1 opens the guide with its pictures, in a manual that can be searched and whose links stay inside it', async () => {
  const help = page.getByRole('dialog', { name: 'Help' })
  const title = () => help.getByRole('heading', { level: 1 }).innerText()
  await field('Design name').press('F1')
  expect(await title()).toBe('From a log to gains')
  const loaded = () => help.locator('article img').evaluateAll((images) => images.map((image) => image.naturalWidth > 0))
  await expect.poll(loaded).toEqual([true, true])
  await help.getByRole('link', { name: 'modelled from documents only' }).click()
  expect(await title()).toBe('Real controllers')
  const heading = help.getByRole('heading', { name: 'The targets' })
  const drop = async () => (await heading.boundingBox())!.y - (await help.locator('article').boundingBox())!.y
  await expect.poll(drop).toBeCloseTo(0, -1)

  await help.getByRole('textbox', { name: 'Search the help' }).fill('drafts typing amber')
  await help.getByRole('navigation').getByRole('button').click()
  expect(await title()).toBe('The design form')
  await help.getByRole('link', { name: 'design file' }).click()
  expect(await title()).toMatch(/design file/)
  expect(await accessibilityFaults(page, '[role=dialog]')).toEqual([])
  await page.keyboard.press('Escape')
  await expect.poll(() => page.locator(':focus').getAttribute('aria-label')).toBe('Design name')
})

test('a worker that does not load is reported instead of awaited, and the next offer starts another', async () => {
  const own = await browser.newPage()
  await own.route('**/plant.worker-*.js', (route) => route.abort())
  await own.goto(server.url)
  const model = setup(own).getByRole('combobox', { name: 'Model', exact: true })
  await model.selectOption('heater')
  await own.getByText(/No goal could be offered.*did not load/).waitFor()
  await own.unrouteAll()
  await model.selectOption('integrator')
  await own.locator('.offered[aria-busy="false"]').waitFor()
  await expect.poll(() => field('K to', own).inputValue()).not.toBe('100')
  await own.close()
})
