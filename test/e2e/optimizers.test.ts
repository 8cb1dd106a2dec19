import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { OPTIMIZERS } from '../../src/shared/optimizers/registry'
import { accessibilityFaults, launchBrowser, openPage } from '../support/browser'
import { Sandbox } from '../support/cli'

const sandbox = new Sandbox()
afterAll(() => sandbox.remove())

describe('the command line', () => {
  test('lists the optimizers with their settings', async () => {
    const list = await sandbox.json('optimizers', '--dim', '3')
    expect(list.map(({ name }) => name)).toEqual(OPTIMIZERS.map(({ name }) => name))
    expect(list.filter(({ isDefault }) => isDefault)).toMatchObject([{ name: 'auto' }])
    expect(list.find(({ name }) => name === 'de').settings).toContainEqual(
      expect.objectContaining({ key: 'N', min: 4, default: 30 }),
    )
  })

  test('describes one, and names the nearest to a misspelt one', async () => {
    expect((await sandbox.run('optimizers', 'mvmo')).stdout).toMatch(/archiveSize +5 [^]*cec2015-10d[^]*maxSeconds/)
    expect(await sandbox.run('optimizers', 'cmaes')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('"cma-es"'),
    })
  })

  test('tunes with the optimizer and stopping rule of a design file, and refuses settings that clash', async () => {
    const tune = (optimizer) => sandbox.run('tune', sandbox.write('design.json', { plant: 'maglev', optimizer }), '--json')
    expect(JSON.parse((await tune({ name: 'pso', N: 12, generations: 10 })).stdout).evaluations).toBe(120)
    expect(await tune({ name: 'de', strategy: 'rand/2/exp', N: 5 })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('optimizer.N: must be at least 6'),
    })
  })
})

describe('the form', () => {
  let browser: Browser
  let server: Awaited<ReturnType<Sandbox['serve']>>
  let page: Page
  let errors: string[]

  const section = () => page.getByRole('region', { name: 'Optimizer', exact: true })
  const field = (name: string) => section().getByRole('textbox', { name, exact: true })
  const choice = (name: string) => section().getByRole('combobox', { name, exact: true })

  beforeAll(async () => {
    browser = await launchBrowser()
    server = await sandbox.serve()
    ;({ page, errors } = await openPage(browser, server.url, { bypassCSP: true }))
    await page.getByRole('button', { name: /^Optimizer/ }).click()
  })
  afterAll(async () => {
    await browser.close()
    await server.stop()
  })

  test('shows only the settings that apply, and a clash at its field', async () => {
    expect(await choice('Algorithm').inputValue()).toBe('auto')
    await choice('Algorithm').selectOption('de')
    expect(await field('Pull λ').count()).toBe(0)
    await choice('Strategy').selectOption('rand-to-best/1/exp')
    await field('Pull λ').fill('0.5')
    await choice('Strategy').selectOption('rand/2/bin')
    await field('Population N').fill('5')
    expect(await section().getByRole('alert').innerText()).toBe('Must be at least 6 for rand/2/bin')
  })

  test('a preset fills the fields, and an edit makes them your own', async () => {
    await choice('Algorithm').selectOption('mvmo')
    await choice('Settings preset').selectOption('cec2015-30d')
    expect(
      await Promise.all(['Particles N', 'Archive size', 'Local probability'].map((name) => field(name).inputValue())),
    ).toEqual(['1', '7', '0.35'])
    await field('Archive size').fill('9')
    expect(await choice('Settings preset').inputValue()).toBe('custom')
    await choice('Settings preset').selectOption('')
    expect(await field('Archive size').inputValue()).toBe('')
  })

  test('a stopping rule sets the budget, and ends the run', async () => {
    await choice('Algorithm').selectOption('ga')
    await section().getByRole('button', { name: 'Show other stopping rules' }).click()
    await field('Generations').fill('13')
    expect(await field('Budget').getAttribute('placeholder')).toBe('650')
    await page.getByRole('button', { name: 'Tune', exact: true }).click()
    await expect
      .poll(() => page.getByRole('region', { name: 'Run', exact: true }).innerText())
      .toMatch(/Done[^]*Generation\s13\sEvaluations\s650\s/)

    expect(
      await accessibilityFaults(page, 'section[aria-label=Optimizer]', ['minor', 'moderate', 'serious', 'critical']),
    ).toEqual([])
    expect(errors).toEqual([])
  })
})
