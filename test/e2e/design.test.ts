import { readFileSync } from 'node:fs'
import type { Browser, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest'
import { accessibilityFaults, launchBrowser, openPage } from '../support/browser'
import { Sandbox } from '../support/cli'

let browser: Browser
let sandbox: Sandbox
let server: Awaited<ReturnType<Sandbox['serve']>>
let page: Page
let errors: string[]

async function start() {
  server = await sandbox.serve()
  ;({ page, errors } = await openPage(browser, server.url))
}

async function stop() {
  const reported = [...errors]
  await page.close()
  await server.stop()
  if (reported.length > 0) throw new Error(`The page reported: ${reported.join('\n')}`)
}

beforeAll(async () => void (browser = await launchBrowser()))
afterAll(() => browser.close())
beforeEach(() => {
  sandbox = new Sandbox()
  return start()
})
afterEach(() => stop().finally(() => sandbox.remove()))

const button = (name: string) => page.getByRole('button', { name, exact: true })
const field = (name: string) => page.getByRole('textbox', { name, exact: true })
const verdict = () => page.getByRole('status', { name: 'Verdict' }).innerText()
const figure = (key: string) => page.locator(`[data-figure=${key}] td`).allInnerTexts()
const runStatus = () => page.getByRole('region', { name: 'Run', exact: true }).innerText()
const drawing = (title: string) =>
  page
    .getByRole('region', { name: title })
    .locator('canvas')
    .evaluate((canvas) => canvas.toDataURL())
const parameters = () => Promise.all(['K', 'Ti', 'Td', 'Tf'].map((name) => field(name).inputValue()))

async function useEndlessSearch() {
  await page.getByRole('button', { name: /^Optimizer/ }).click()
  await page.getByRole('combobox', { name: 'Algorithm' }).selectOption('de')
  await field('Budget').fill('1e9')
}

test('an engineer sets a range and a limit, tunes, and finds the result after a restart', async () => {
  await expect.poll(verdict).toContain('Baseline C0: misses 1 of 2 limits')
  expect((await figure('settlingTime'))[0]).toBe('137.5 ms')

  await field('Design name').fill('<b>Rig 2</b>')
  await field('Td to').fill(' 0,05 ')
  await field('Tf from').fill('2e-4')
  await field('Peak u_max limit').fill('9')
  await button('Tune').click()
  await expect.poll(verdict).toContain('Tuned design: meets every limit')
  expect(await runStatus()).toMatch(/Done in .* saved/)
  expect(await figure('phaseMarginDeg')).toEqual([
    expect.any(String),
    expect.stringContaining('pass'),
    expect.stringMatching(/44\.27°\s+fail/),
  ])
  for (const title of ['Step response', 'Control signal', 'Bode', 'Nyquist', 'Closed-loop poles', 'Convergence', 'Diversity']) {
    expect((await drawing(title)).length, title).toBeGreaterThan(5000)
  }

  expect(await accessibilityFaults(page)).toEqual([])
  await button('Switch to the dark theme').click()
  await page.mouse.move(0, 0)
  await expect.poll(() => accessibilityFaults(page)).toEqual([])

  const screen = async () => [await parameters(), await page.locator('.figures').innerText(), await runStatus()]
  const before = await screen()
  const [{ session }] = await sandbox.json('sessions', 'list')
  const saved = await sandbox.json('sessions', 'show', session)
  expect(saved.design).toMatchObject({ ranges: { Td: [0.001, 0.05], Tf: [0.0002, 0.01] }, constraints: { uMax: 9 } })
  expect(before[0]).toEqual(Object.values(saved.controller).map(String))

  await stop()
  await start()
  await button('Presets').click()
  await page.getByRole('menuitem', { name: /f1/ }).click()
  await expect.poll(verdict).toContain('Baseline C0')
  await button('Sessions').click()
  await page.getByRole('gridcell', { name: '<b>Rig 2</b>', exact: true }).dblclick()
  await expect.poll(verdict).toContain('Tuned design')
  expect(await screen()).toEqual(before)
  expect(await field('Peak u_max limit').inputValue()).toBe('9')
})

test('a run shows its progress, and Stop keeps the best so far', async () => {
  await useEndlessSearch()
  await page.keyboard.press('ControlOrMeta+Enter')
  await expect.poll(verdict).toContain('Best so far: meets every limit')
  expect(await runStatus()).toMatch(/Generation\s+[\d,]+.*Best cost\s+-\d.*Index\s+\d+/s)
  const early = await drawing('Diversity')
  await expect.poll(async () => (await drawing('Diversity')) === early).toBe(false)
  await button('Stop').click()
  await expect.poll(verdict).toContain('Best design before Stop: meets every limit')
  expect(await sandbox.json('sessions', 'list')).toMatchObject([{ status: 'stopped', feasible: true }])
})

test('typing or dragging a parameter redraws, and a cliff or an unstable loop is said', async () => {
  const before = await drawing('Step response')
  for (const [name, value] of Object.entries({ K: '1,479', Ti: '0.03835', Td: '0.0156', Tf: '4.76e-4' }))
    await field(name).fill(value)
  await expect.poll(async () => (await figure('settlingTime'))[0]).toBe('57.94 ms')
  expect(await verdict()).toMatch(/Edited design.*misses.*u_max.* by 0\.20\d V.*cliff/s)
  expect(await drawing('Step response')).not.toBe(before)

  const thumb = page.getByRole('slider', { name: 'K, slider' })
  await thumb.press('ArrowRight')
  await expect.poll(async () => Number(await field('K').inputValue())).toBeGreaterThan(1.479)
  await thumb.dragTo(field('K'))
  await expect.poll(verdict).toContain('The loop is unstable')
  expect(await field('K').inputValue()).toBe('100')
})

test('physical constants and range sliders feed the design', async () => {
  // Doubling the sensor gain halves both gain margins.
  await field('Sensor gain').fill('8000')
  await expect.poll(async () => (await figure('gainMarginUp'))[0]).toBe('2.829 ×')
  await page.getByRole('slider', { name: 'K to, slider' }).press('ArrowLeft')
  expect([await field('K from').inputValue(), await field('K to').inputValue()]).toEqual(['0.1', '89.1'])
})

test('bad input is marked at its field, keeps its text, and starts nothing', async () => {
  await page.getByText('Penalty', { exact: true }).click()
  await useEndlessSearch()
  const faults = [
    ['K from', '200', /reversed/],
    ['Ti from', '-1', /crosses zero/],
    ['Penalty λ', '0', /above 0/],
    ['Population N', '3', /at least 4/],
    ['Actuator lag', 'fast', /must be a number/i],
  ] as const
  for (const [name, text] of faults) await field(name).fill(text)
  await button('Tune').click()
  for (const [name, text, message] of faults) {
    expect([await field(name).inputValue(), await field(name).getAttribute('aria-invalid')]).toEqual([text, 'true'])
    expect(
      await field(name).locator('xpath=ancestor::div[contains(@class, "field") or @class="range-row"][1]').innerText(),
    ).toMatch(message)
  }
  expect(await verdict()).toContain('not valid')
  expect(await accessibilityFaults(page)).toEqual([])
  expect(await sandbox.json('sessions', 'list')).toEqual([])
})

test('a result outside a limit is not shown as a success', async () => {
  await field('Phase margin limit').fill('80')
  await button('Tune').click()
  await expect.poll(verdict).toMatch(/Tuned design: misses.*\(≥ 80°\) by \d.*edge of its range/s)
})

test('a design goes to a file and comes back, and a broken file changes nothing', async () => {
  await field('K to').fill('50')
  const [download] = await Promise.all([page.waitForEvent('download'), button('Save as a design file').click()])
  const saved = readFileSync(await download.path(), 'utf8')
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

test('a page that loses its connection says so, and recovers with the result of its run', async () => {
  await page.route('**/events?*', (route) => route.abort())
  await page.reload()
  await page.getByText('The connection to Gainsmith is lost').waitFor()
  await button('Tune').click()
  await expect.poll(() => sandbox.json('sessions', 'list')).toMatchObject([{ status: 'done' }])
  await page.unrouteAll()
  await expect.poll(verdict).toContain('Tuned design')
  expect(await page.getByText('The connection to Gainsmith is lost').count()).toBe(0)
  errors = errors.filter((error) => !error.includes('net::ERR_FAILED'))
})
