// Retakes the manual's pictures from the built page, by following the guide. Run with `npm run bench -- pictures`.
import path from 'node:path'
import type { Locator } from 'playwright-core'
import { openApp } from '../test/support/browser'
import { ROOT, Sandbox } from '../test/support/cli'

/** Charts are drawn after the figures, and nothing in the page says when they are done. */
const DRAWING_MS = 3000

using sandbox = new Sandbox()
const { page, errors, close } = await openApp(sandbox)
page.setDefaultTimeout(120_000)

const button = (name: string | RegExp): Locator => page.getByRole('button', { name, exact: true })

async function take(name: string, part?: Locator): Promise<void> {
  await page.mouse.move(640, 4)
  await page.locator('[aria-busy="true"]:visible').first().waitFor({ state: 'hidden' })
  await page.waitForTimeout(DRAWING_MS)
  // By now the slider's positions have shown up as a job.
  await page.getByText(/\d in progress/).waitFor({ state: 'hidden' })
  await (part ?? page).screenshot({ path: path.join(ROOT, 'docs', 'images', `${name}.png`) })
}

async function preset(name: string): Promise<void> {
  await button('Presets').click()
  await page.getByRole('menuitem', { name }).click()
}

async function tune(): Promise<void> {
  await button('Tune').click()
  await button('Saved as a session').waitFor()
}

try {
  await tune()
  await take('levitation')
  for (const name of ['Levitation, sampled at 1 ms', 'Levitation, with setpoint weights']) {
    await preset(name)
    await tune()
  }

  await button('Sessions').click()
  for (const name of ['both limits', 'sampled at 1 ms', 'with setpoint weights'])
    await page.getByRole('checkbox', { name: `Tick Levitation, ${name}` }).check()
  await button('Compare').click()
  await page.getByRole('region', { name: 'Step response' }).locator('canvas').waitFor()
  await take('compare')

  await button('Design').click()
  await button('Fit to measured data…').click()
  await button('Try an example').click()
  await button(/^Use/).first().waitFor()
  await take('fit', page.getByRole('dialog'))
  await button(/^Use/).first().click()
  await page.getByRole('combobox', { name: 'Controller', exact: true }).selectOption('siemens-pid-compact')
  await page.getByRole('textbox', { name: 'Design name' }).fill('Heater')
  await tune()
  await take('heater')

  await button('Explorer').click()
  await preset('GA: the sigmoid step')
  await page.getByRole('region', { name: 'Result', exact: true }).getByText('Done').waitFor()
  await take('explorer')
  if (errors.length > 0) throw new Error(`The page reported: ${errors.join('\n')}`)
} finally {
  await close()
}
