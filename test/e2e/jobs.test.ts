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
  // Lets a test play the desktop's menu, and hold the events back as a lost connection does.
  await page.addInitScript(() => {
    window.EventSource = class extends EventSource {
      constructor(url) {
        super(url)
        window.stream = this
        this.addEventListener('message', (event) => window.isCutOff && event.stopImmediatePropagation())
      }
    }
  })
  await page.reload()
})
afterEach(() => {
  if (errors.length > 0) throw new Error(`The page reported: ${errors.splice(0).join('\n')}`)
})
afterAll(async () => {
  await close()
  sandbox.remove()
})

const ENDLESS = { plant: 'maglev', optimizer: { name: 'de', budget: 1e9 } }
const STUDY = {
  name: 'Long',
  functions: [{ name: 'rastrigin', dimension: 8 }],
  optimizers: [{ name: 'de' }],
  budget: 1e8,
  runs: 4,
}

const button = (name: string) => page.getByRole('button', { name, exact: true })
const field = (name: string) => page.getByRole('textbox', { name, exact: true })
const textOf = (name: string) => () => page.getByRole('region', { name, exact: true }).innerText()
const menu = (payload: string) =>
  page.evaluate(
    (data) => window.stream.dispatchEvent(new MessageEvent('message', { data })),
    JSON.stringify({ type: 'host.command', payload }),
  )
const cutOff = (isCutOff: boolean) =>
  page.evaluate((value) => {
    window.isCutOff = value
    window.stream.dispatchEvent(new Event(value ? 'error' : 'ready'))
  }, isCutOff)

async function request(method: string, input: unknown) {
  const { origin, search } = new URL(page.url())
  const reply = await (await fetch(`${origin}/api/${method}${search}`, { method: 'POST', body: JSON.stringify(input) })).json()
  if (!reply.ok) throw new Error(reply.error.message)
  return reply.value
}

const running = async () => (await request('jobs.list', null)).map(({ kind }) => kind)

test("the desktop menu's Help item opens the manual", async () => {
  const help = page.getByRole('dialog', { name: 'Help' })
  await button('Tune').waitFor()
  await menu('help')
  expect(await help.getByRole('heading', { level: 1 }).innerText()).toBe('From a log to gains')
  await page.keyboard.press('F1')
  await help.waitFor({ state: 'detached' })
})

test('a reloaded page follows its tuning, and stops it', async () => {
  await page.getByRole('button', { name: /^Optimizer/ }).click()
  await page.getByRole('combobox', { name: 'Algorithm', exact: true }).selectOption('de')
  await field('Budget').fill('1e9')
  await button('Tune').click()
  await button('1 in progress').waitFor()
  await page.reload()
  await expect.poll(textOf('Run')).toMatch(/^Generation\s+\d/)
  await menu('stop')
  await expect.poll(textOf('Run')).toMatch(/Stopped after .* saved/)
  expect(await running()).toEqual([])
})

test("a tuning from elsewhere leaves the form alone, and is stopped from the header's list", async () => {
  await request('tuning.start', { job: 'foreign', design: { ...ENDLESS, name: '<b>Oven</b>', plant: '1/(s+1)^3' } })
  const form = () => request('drafts.get', { name: 'design' })
  await page.reload()
  const before = await form()
  await button('1 in progress').click()
  await button('Stop Tuning: <b>Oven</b>').waitFor()
  expect(await accessibilityFaults(page)).toEqual([])
  await button('Stop Tuning: <b>Oven</b>').click()
  await page.getByText('The run of “<b>Oven</b>” has ended.').waitFor()
  expect(await form()).toBe(before)
})

test('a sweep is found again, and shows as ended if it ended while the connection was down', async () => {
  await request('tradeOff.start', { job: 'sweep', design: ENDLESS, sweep: { figure: 'uMax', from: 5, to: 10, points: 3 } })
  await button('1 in progress').click()
  await page.getByRole('button', { name: /^Show Sweep/ }).click()
  await button('Stop the sweep').waitFor()
  await cutOff(true)
  await request('tradeOff.stop', { job: 'sweep' })
  await expect.poll(running).toEqual([])
  expect(await button('Stop the sweep').count()).toBe(1)
  await cutOff(false)
  await button('Stop the sweep').waitFor({ state: 'detached' })
  await button('1 in progress').waitFor({ state: 'detached' })
})

test('the Run menu acts on the open view, and the explorer finds its study and its run again', async () => {
  await request('studies.start', { study: STUDY, threads: 1 })
  await page.reload()
  await button('Explorer').click()
  await expect.poll(textOf('The study')).toMatch(/Long\s+Running/)
  await menu('stop')
  await expect.poll(textOf('The study')).toContain('Stopped')

  await page.getByRole('radiogroup', { name: 'Mode' }).getByText('One run').click()
  await field('Budget').fill('1e9')
  await menu('tune')
  await expect.poll(running).toEqual(['run'])
  await page.reload()
  await button('Explorer').click()
  await expect.poll(textOf('Result')).toContain('Evaluations')
  await menu('stop')
  await expect.poll(textOf('Result')).toContain('Stopped')
})
