import type { Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { accessibilityFaults, openApp } from '../support/browser'
import { Sandbox } from '../support/cli'

describe('on the command line', () => {
  test('a plant alone is enough to tune', async () => {
    using sandbox = new Sandbox()
    const result = await sandbox.json('tune', sandbox.write('plant.json', { plant: '−2000/(0.001s+1)**3' }))
    expect(result).toMatchObject({ feasible: true, design: { ranges: { K: [expect.any(Number), expect.any(Number)] } } })
    expect(result.controller.K).toBeLessThan(0)
    // The plant alone takes 6.3 ms to settle.
    expect(result.figures.settlingTime).toBeLessThan(0.003)
    expect(result.figures.ms).toBeLessThan(2)
  })

  test('a search that finds nothing stable says so', async () => {
    using sandbox = new Sandbox()
    const { status, stdout } = await sandbox.run(
      'tune',
      sandbox.write('plant.json', { plant: '1/s^4', optimizer: { budget: 500 } }),
    )
    expect(stdout).toContain('No stabilising controller was found.')
    expect(status).toBe(1)
  })

  test('the rules stand beside the present gains', async () => {
    using sandbox = new Sandbox()
    const file = sandbox.write('plant.json', { plant: 'exp(-s)/(s+1)', controller: { K: 0.2, Ti: 2 } })
    const { baselines } = await sandbox.json('evaluate', '--rules', file)
    expect(baselines[2]).toMatchObject({ rule: 'simc', controller: { K: 0.5, Ti: 1 }, figures: { ms: expect.closeTo(1.59, 2) } })
    expect((await sandbox.run('evaluate', '--rules', file)).stdout).toMatch(
      /Present gains +Ziegler–Nichols +SIMC +AMIGO\nK +0\.2 +1\.018 +0\.5 +0\.25\n/,
    )
  })
})

describe('in the app', () => {
  const sandbox = new Sandbox()
  let close: () => Promise<void>
  let page: Page
  let errors: string[]

  beforeAll(async () => {
    ;({ page, errors, close } = await openApp(sandbox))
  })
  afterAll(async () => {
    await close()
    sandbox.remove()
  })

  const field = (name: string) => page.getByRole('textbox', { name, exact: true })
  const button = (name: string) => page.getByRole('button', { name, exact: true })
  const verdict = () => page.getByRole('status', { name: 'Verdict' }).innerText()
  const nominal = (key: string) => page.locator(`[data-figure=${key}] td`).first().innerText()
  const chooseModel = (kind: string) => page.getByRole('combobox', { name: 'Model' }).selectOption(kind)

  test('an engineer types a plant, mends it, looks at it and compares a rule', async () => {
    await chooseModel('expression')
    await field('Transfer function').fill('e^(-s)/(x+1)')
    expect(await page.locator('.fault-place mark').innerText()).toBe('x')
    expect(await accessibilityFaults(page)).toEqual([])

    await field('Transfer function').fill('e^(-s)/(s+1)')
    await page.getByRole('button', { name: /^Tuning rules/ }).click()
    await page.getByRole('radio', { name: 'SIMC' }).click()
    await expect.poll(verdict).toContain('Rule gains')
    expect(await page.getByRole('button', { name: /^Present gains/ }).innerText()).toContain('none')
    expect(await Promise.all(['gainMarginUp', 'phaseMarginDeg', 'ms'].map(nominal))).toEqual([
      '3.142 ×\n9.9 dB',
      '61.35°',
      '1.590',
    ])
    expect(await accessibilityFaults(page)).toEqual([])

    await button('Poles and zeros').click()
    await page.getByRole('img', { name: 'Open-loop step response chart' }).locator('canvas').waitFor()
    expect(await page.getByRole('dialog').innerText()).toMatch(
      /static gain of 1\s+Poles \(1\/s\)\s+−1\s+Zeros \(1\/s\)\s+none\s+Dead time\s+1 s/,
    )
    await page.keyboard.press('Escape')
    await expect.poll(() => page.locator(':focus').innerText()).toBe('Poles and zeros')
    expect(errors).toEqual([])
  })

  test('pasted coefficients with an uncertain gain are tuned as a PI', async () => {
    await chooseModel('coefficients')
    await field('Numerator').fill('np.array([-2.])')
    await field('Denominator').fill('[1 3 3 1];')
    await field('Dead time').fill('')
    await page.getByRole('radiogroup', { name: 'Controller form' }).getByText('PI', { exact: true }).click()
    await page.getByRole('button', { name: /^Uncertainty/ }).click()
    await field('Uncertainty of plant gain').fill('20')
    await button('Tune').click()
    await expect.poll(verdict).toContain('Tuned design: meets every limit')
    expect(Number(await field('K').inputValue())).toBeLessThan(0)
    expect(await field('Td').inputValue()).toBe('')
    expect(errors).toEqual([])
  })

  test('a search that finds nothing stable says so', async () => {
    await chooseModel('expression')
    await field('Transfer function').fill('1/s^4')
    await button('Tune').click()
    await expect.poll(verdict).toContain('no stabilising controller was found')
  })
})
