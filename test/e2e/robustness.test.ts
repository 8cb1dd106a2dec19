import { afterAll, expect, test } from 'vitest'
import { accessibilityFaults, openApp } from '../support/browser'
import { Sandbox } from '../support/cli'

const sandbox = new Sandbox()
const { page, errors, close } = await openApp(sandbox)

afterAll(async () => {
  await close()
  sandbox.remove()
})

const field = (name: string) => page.getByRole('textbox', { name, exact: true })
const region = (name: string) => page.getByRole('region', { name, exact: true })
const drawing = (name: string) =>
  region(name)
    .locator('canvas')
    .evaluate((canvas) => canvas.toDataURL())

test('the sensitivities, the corners and saturation are drawn', async () => {
  await page.getByRole('tab', { name: 'Robustness' }).click()
  // The baseline's figures are in the reference loops.
  await expect.poll(() => region('Sensitivities').innerText()).toContain('Ms 1.575, Mt 1.565')
  expect(await region('Output at the corners').innerText()).toContain('K ± 2 %')

  // Holding 1 V of output takes 0.25 V, so 0.2 V cannot do it.
  const before = await drawing('Saturated control')
  await field('Step into the limit').fill('1')
  await field('Actuator limit ±').fill('0,2')
  await expect.poll(() => region('Saturated output').innerText()).toContain('control is lost')
  expect(await drawing('Saturated control')).not.toBe(before)
  expect(await accessibilityFaults(page)).toEqual([])
  expect(errors).toEqual([])
})

test('a limit is swept, and a click on a point takes its design', async () => {
  await page.getByRole('tab', { name: 'Trade-off' }).click()
  // The present gains miss the phase margin, so that is the limit on offer.
  const choice = page.getByRole('combobox', { name: 'Limit to sweep' })
  expect(await choice.inputValue()).toBe('phaseMarginDeg')
  await choice.selectOption('uMax')
  for (const [name, value] of Object.entries({ From: '6', To: '14', Points: '3' })) await field(name).fill(value)
  await page.getByRole('button', { name: 'Sweep', exact: true }).click()
  const times = async () =>
    (await region('Points of the trade-off').locator('td:nth-child(2)').allInnerTexts()).map(Number.parseFloat)
  await expect.poll(times, { timeout: 90_000 }).toHaveLength(3)
  const [tight, known, loose] = await times()
  expect(Math.abs(known / 59.65 - 1)).toBeLessThan(0.01)
  expect(tight).toBeGreaterThan(known)
  expect(loose).toBeLessThan(known)

  // The first point is the highest spot of the series' colour.
  const canvas = region('Trade-off').locator('canvas')
  const position = await canvas.evaluate((element) => {
    const { data, width } = element.getContext('2d').getImageData(0, 0, element.width, element.height)
    const first = data.findIndex((red, i) => i % 4 === 0 && data[i + 2] - red > 100) / 4
    return { x: first % width, y: Math.floor(first / width) + 4 }
  })
  await canvas.click({ position })
  await expect.poll(() => field('Peak u_max limit').inputValue()).toBe('6')
  await expect.poll(() => page.getByRole('status', { name: 'Verdict' }).innerText()).toContain('meets every limit')
  await expect
    .poll(async () => Number.parseFloat(await page.locator('[data-figure=settlingTime] td').nth(1).innerText()))
    .toBe(tight)

  await field('Sensor gain').fill('3000')
  await page.getByText('The set-up has changed since this sweep').waitFor()
  expect(await accessibilityFaults(page)).toEqual([])
  expect(errors).toEqual([])
})

test('the slider goes from safer to faster through optimal designs', async () => {
  const design = { name: 'Lag', plant: '1/(s+1)^4', form: 'PI', objective: 'loadIae', constraints: { ms: 1.6 }, gainTolerance: 0 }
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.getByLabel('Open a design file').click()])
  await chooser.setFiles(sandbox.write('lag.json', design))
  await page.getByRole('tab', { name: 'Responses' }).click()
  await region('Open-loop response').waitFor()
  await page.getByRole('button', { name: 'Tune', exact: true }).click()
  const verdict = () => page.getByRole('status', { name: 'Verdict' }).innerText()
  await expect.poll(verdict).toContain('Tuned design')
  const thumb = page.getByRole('slider', { name: 'From safer to faster' })
  const nominal = async (key: string) => Number.parseFloat(await page.locator(`[data-figure=${key}] td`).first().innerText())
  const loads: number[] = []
  for (const [key, limit] of [
    ['Home', 1.2],
    ['ArrowRight', 1.3],
    ['End', 2],
  ] as const) {
    await thumb.press(key)
    // The limit binds, so the optimum lies on it.
    await expect.poll(() => nominal('ms'), { timeout: 90_000 }).toBeCloseTo(limit, 2)
    expect(await field('Ms limit').inputValue()).toBe(String(limit))
    loads.push(await nominal('loadIae'))
  }
  expect(loads[0]).toBeGreaterThan(1.1 * loads[1])
  expect(loads[1]).toBeGreaterThan(1.1 * loads[2])
  expect(await verdict()).toContain('Tuned for this limit, not saved: meets')
  for (let i = 0; i < 4; i++) await thumb.press('ArrowLeft')
  await expect.poll(verdict).toContain('Tuned design')
  await thumb.press('End')
  await page.getByRole('button', { name: 'Back to the tuned values' }).click()
  await expect.poll(verdict).toContain('Tuned design')
  expect(await field('Ms limit').inputValue()).toBe('1.6')
  expect(errors).toEqual([])
})
