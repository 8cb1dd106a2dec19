import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { afterAll, afterEach, expect, test } from 'vitest'
import { accessibilityFaults, launchBrowser, openPage } from '../support/browser'
import { Sandbox } from '../support/cli'

const sandbox = new Sandbox()
const browser = await launchBrowser()
let server: Awaited<ReturnType<Sandbox['serve']>>
let page: Page
let errors: string[]

async function start() {
  server = await sandbox.serve()
  ;({ page, errors } = await openPage(browser, server.url, { permissions: ['clipboard-read', 'clipboard-write'] }))
}

await start()
afterEach(() => {
  if (errors.length > 0) throw new Error(`The page reported: ${errors.splice(0).join('\n')}`)
})
afterAll(async () => {
  await browser.close()
  await server.stop()
  sandbox.remove()
})

const button = (name: string) => page.getByRole('button', { name, exact: true })
const field = (name: string) => page.getByRole('textbox', { name, exact: true })
const region = (name: string) => page.getByRole('region', { name, exact: true })
const tab = (name: string) => page.getByRole('tab', { name }).click()
const verdict = () => page.locator('.verdict').innerText()
const level = () => page.locator('.verdict').getAttribute('data-level')
const figure = (key: string) => page.locator(`[data-figure=${key}] td`).allInnerTexts()
const runStatus = () => page.locator('[aria-label=Run]').innerText()
const drawing = (title: string) =>
  page
    .locator(`[aria-label="${title}"] canvas`)
    .evaluate((canvas) => canvas.toDataURL() + canvas.closest('.chart-area').querySelector('.live-curve')?.innerHTML)
const values = (...names: string[]) => Promise.all(names.map((name) => field(name).inputValue()))

const LEVITATION = {
  plant: 'maglev',
  controller: { K: 1, Ti: 0.1, Td: 0.02, Tf: 0.001 },
  constraints: { uMax: 10, phaseMarginDeg: 45 },
}
const BRIEFLY = { name: 'de', seed: 1, budget: 400 }
let opened = 0

async function open(design: object) {
  const name = `Design ${++opened}`
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Open a design file').click()])
  await chooser.setFiles(sandbox.write('design.json', { ...design, name }))
  await expect.poll(() => field('Design name').inputValue()).toBe(name)
  return name
}

async function saved(title: string) {
  await button(`Save as a picture: ${title}`).click()
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: 'Save as SVG' }).click(),
  ])
  const svg = readFileSync(await download.path(), 'utf8')
  return { name: download.suggestedFilename(), svg, texts: [...svg.matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text) }
}

test('an engineer sets a range and a limit, tunes, and finds the result after a restart', async () => {
  await expect.poll(verdict).toContain('Present gains: misses 1 of 2 limits')
  expect([await level(), (await figure('settlingTime'))[0]]).toEqual(['fail', '137.5 ms'])
  expect((await figure('gainMarginUp'))[0]).toMatch(/^5\.658 ×\s+15\.1 dB$/)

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
  const charts = {
    Frequency: ['Bode', 'Nyquist', 'Closed-loop poles'],
    Search: ['Convergence', 'Diversity'],
    Responses: ['Step response', 'Control signal', 'Load response'],
  }
  for (const [name, titles] of Object.entries(charts)) {
    await tab(name)
    for (const title of titles) expect((await drawing(title)).length, title).toBeGreaterThan(5000)
  }

  expect(await accessibilityFaults(page)).toEqual([])
  await button('Switch to the dark theme').click()
  await page.mouse.move(0, 0)
  await expect.poll(() => accessibilityFaults(page)).toEqual([])
  const picture = await saved('Step response')
  expect(picture.name).toBe('b-Rig-2-b-Step-response.svg')
  expect(picture.svg).toMatch(/<rect [^>]*fill="#ffffff"/)
  expect(picture.svg).not.toMatch(/#1d2128|#5cb0f8|#a0a9b6|<b>/)
  await button('Switch to the light theme').click()

  const screen = async () => [await values('K', 'Ti', 'Td', 'Tf'), await page.locator('.figures').innerText(), await runStatus()]
  const before = await screen()
  const [{ session }] = await sandbox.json('sessions', 'list')
  const stored = await sandbox.json('sessions', 'show', session)
  expect(stored.design).toMatchObject({ ranges: { Td: [0.001, 0.05], Tf: [0.0002, 0.01] }, constraints: { uMax: 9 } })
  expect(before[0]).toEqual(Object.values(stored.controller).map(String))

  await page.close()
  await server.stop()
  await start()
  await open(LEVITATION)
  await expect.poll(verdict).toContain('Present gains')
  await button('Sessions').click()
  await page.getByRole('gridcell', { name: '<b>Rig 2</b>' }).first().dblclick()
  await expect.poll(verdict).toContain('Tuned design')
  expect(await screen()).toEqual(before)
  expect(await field('Peak u_max limit').inputValue()).toBe('9')
})

test('a run stays visible on every tab, and Stop keeps the best so far', async () => {
  await open({ ...LEVITATION, optimizer: { name: 'de', budget: 1e9 } })
  await page.keyboard.press('ControlOrMeta+Enter')
  await expect.poll(verdict).toContain('Best so far: meets every limit')
  expect(await runStatus()).toMatch(/Generation\s+[\d,]+.*Settling time\s+[\d.]+ ms/s)
  await tab('Search')
  const early = await drawing('Diversity')
  await expect.poll(async () => (await drawing('Diversity')) === early).toBe(false)
  expect(await region('Last generation').innerText()).toMatch(/Best cost\s+-\d.*Best member of the population\s+no\. \d+/s)
  await button('Stop').click()
  await expect.poll(verdict).toContain('Best design before Stop: meets every limit')
  expect((await sandbox.json('sessions', 'list'))[0]).toMatchObject({ status: 'stopped', feasible: true })
  await tab('Responses')
})

test('a run leaves alone a plant that was opened meanwhile', async () => {
  const name = await open({ ...LEVITATION, optimizer: { name: 'de', budget: 1e9 } })
  await button('Tune').click()
  await expect.poll(verdict).toContain('Best so far')
  await open({ plant: '1/(s+1)', controller: { K: 7 } })
  await button('Stop').click()
  await page.getByText(`The run of “${name}” has ended.`).waitFor()
  expect([await field('K').inputValue(), await verdict()]).toEqual(['7', expect.stringContaining('Present gains')])
  await page.locator('.toasts').getByRole('button', { name: 'Open' }).click()
  await expect.poll(verdict).toContain('Best design before Stop')
})

test('typing or dragging a parameter redraws, and a cliff or an unstable loop is said', async () => {
  await open(LEVITATION)
  await expect.poll(verdict).toContain('Present gains')
  const before = await drawing('Step response')
  for (const [name, value] of Object.entries({ K: '1,479', Ti: '38.35 ms', Td: '0.0156', Tf: '4.76e-4' }))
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
  expect((await drawing('Step response')).length).toBeGreaterThan(5000)
})

test("a target's own numbers are typed, copied and drawn in absolute values", async () => {
  const settings = { pid_Kp: 22.2, pid_Ki: 1.08, pid_Kd: 114 }
  const hotend = {
    plant: '330 exp(-1.5s)/((70s+1)(4s+1))',
    units: { output: '°C' },
    operatingPoint: { input: 0, output: 22 },
    stepSize: 188,
    constraints: { ms: 1.6 },
  }
  await open({ ...hotend, target: { name: 'klipper', settings } })
  await expect.poll(() => values('pid_Kp', 'pid_Ki', 'pid_Kd')).toEqual(['22.2', '1.08', '114'])
  await field('pid_Ki').fill('-1')
  expect(await region('Parameters').getByRole('alert').innerText()).toBe('The gains must have one sign')
  await field('pid_Kp').fill('3000')
  await expect.poll(() => page.getByRole('status', { name: 'Verdict' }).innerText()).toContain('unstable')
  await button('Copy the gains').click()
  await page.getByText('Copied: gains that fail. Unstable.').waitFor()
  for (const [name, value] of Object.entries({ pid_Ki: '0,55', pid_Kp: '9', pid_Kd: '21.35' })) await field(name).fill(value)
  await button('Copy the gains').click()
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe('pid_Kp: 9\npid_Ki: 0.55\npid_Kd: 21.35\n')

  const typed = { ...hotend, target: { name: 'klipper', settings: { pid_Kp: 9, pid_Ki: 0.55, pid_Kd: 21.35 } } }
  const { ms } = await sandbox.json('evaluate', sandbox.write('typed.json', typed))
  await expect.poll(async () => (await figure('ms'))[0]).toBe(ms.toPrecision(4))
  expect((await saved('Step response')).texts).toEqual(
    expect.arrayContaining(['Output y (°C)', 'setpoint 210 °C', '200', 'New gains', 'Present gains']),
  )
  const quiet = await drawing('Control signal')
  await page.getByLabel('Measurement noise').check()
  await expect.poll(() => region('Step response').innerText()).toContain('noise of 1.9 °C on a reading every 300 ms')
  expect(await drawing('Control signal')).not.toBe(quiet)
  await page.getByLabel('Measurement noise').uncheck()
  expect(await accessibilityFaults(page, '.result')).toEqual([])
})

test('a chart is zoomed with the wheel, panned, and reset', async () => {
  await expect.poll(() => region('Step response').innerText()).toContain('within')
  const ticks = async () => (await saved('Step response')).texts.filter((text) => /^[\d.]+$/.test(text)).map(Number)
  const chart = region('Step response').getByRole('img', { name: /chart/ })
  const { x, y, width, height } = (await chart.boundingBox())!
  expect(await ticks()).toContain(0)
  // Around a point near the setpoint, late in the step.
  await page.mouse.move(x + 0.7 * width, y + 0.12 * height)
  for (let i = 0; i < 4; i++) await page.mouse.wheel(0, -300)
  await button('Undo the zoom: Step response').waitFor()
  const zoomed = await ticks()
  expect(zoomed).toEqual(expect.not.arrayContaining([0, 50]))
  await chart.dragTo(chart, { sourcePosition: { x: 100, y: 100 }, targetPosition: { x: width - 50, y: 100 } })
  expect(Math.min(...(await ticks()))).toBeLessThan(Math.min(...zoomed))
  await chart.dblclick()
  expect(await ticks()).toContain(0)
})

test('a new plant shows its open loop; a run without limits is no pass, and a doubt has its remedy', async () => {
  await open({ plant: 'exp(-s)/(s+1)', form: 'PI', objective: 'loadIae', optimizer: BRIEFLY })
  expect((await drawing('Open-loop response')).length).toBeGreaterThan(5000)
  await button('Tune').click()
  await expect.poll(verdict).toContain('Tuned design: stable; no limits are set')
  expect(await level()).toBe('unchecked')
  await field('K').fill('1.7')
  await page.getByRole('button', { name: /^Keep Ms/ }).click()
  await expect.poll(verdict).toContain('Tuned design: meets every limit')
  expect(await figure('ms')).toEqual([expect.any(String), expect.stringContaining('pass')])
})

test("an edit takes the last run's figures off the run bar", async () => {
  await open({ ...LEVITATION, optimizer: { budget: 200 } })
  await button('Tune').click()
  await expect.poll(runStatus).toMatch(/Done in .* saved/)
  await field('K').fill('3')
  await expect.poll(runStatus).toBe('Ready')
})

test('an icon names itself under the pointer, and no longer', async () => {
  await button('Open a design file').hover()
  await expect.poll(() => page.getByRole('tooltip').allInnerTexts()).toEqual(['Open a design file'])
  await page.keyboard.press('Escape')
  await expect.poll(() => page.getByRole('tooltip').count()).toBe(0)
  await button('Save as a design file').hover()
  await page.getByRole('tooltip').waitFor()
  await page.mouse.move(600, 10)
  await expect.poll(() => page.getByRole('tooltip').count()).toBe(0)
})

test('a result outside a limit is not shown as a success', async () => {
  await open({ ...LEVITATION, constraints: { uMax: 10, phaseMarginDeg: 80 }, optimizer: BRIEFLY })
  await button('Tune').click()
  await expect.poll(verdict).toMatch(/Tuned design: misses.*80°/s)
  expect(await level()).toBe('fail')
})

test('at 150 % zoom on 1366×768 nothing is cut off, and no cells collide', async () => {
  await page.setViewportSize({ width: 911, height: 512 })
  const overflowing = await page
    .locator('html, .result .panel-scroll, .plots, .plot-bar, .run-status, .parameter-rows')
    .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.className))
  expect(overflowing).toEqual([])
  expect((await region('Step response').boundingBox())!.height).toBeGreaterThanOrEqual(200)
  await page.setViewportSize({ width: 1280, height: 800 })
})

test("the explorer's map is saved with its colour bar", async () => {
  await button('Explorer').click()
  await region('Map').locator('canvas').waitFor()
  const { name, svg, texts } = await saved('Map')
  expect(name).toMatch(/^few-minima.*Map\.svg$/)
  expect(svg).toContain('fill="url(#colour-bar)"')
  expect(texts).toEqual(expect.arrayContaining([expect.stringMatching(/^best cell: -\d/), expect.stringMatching(/^worst: /)]))
  await button('Design').click()
})

test('a page that loses its connection says so, and recovers with the result of its run', async () => {
  await page.route('**/events?*', (route) => route.abort())
  await page.reload()
  await page.getByText('The connection to Gainsmith is lost').waitFor()
  const name = await open({ ...LEVITATION, optimizer: BRIEFLY })
  await button('Tune').click()
  await expect.poll(async () => (await sandbox.json('sessions', 'list'))[0]).toMatchObject({ name, status: 'done' })
  await page.unrouteAll()
  await expect.poll(verdict).toContain('Tuned design')
  expect(await page.getByText('The connection to Gainsmith is lost').count()).toBe(0)
  errors = errors.filter((error) => !error.includes('net::ERR_FAILED'))
})
