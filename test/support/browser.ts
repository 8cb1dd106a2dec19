import axe from 'axe-core'
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core'
import type { Sandbox } from './cli'

export function launchBrowser() {
  const executablePath = process.env.GAINSMITH_CHROMIUM
  if (!executablePath) throw new Error('Run the tests with `npm test`, or name a Chromium in GAINSMITH_CHROMIUM')
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] })
}

/** A fresh page at 1280×800. `errors` collects what its console and its scripts report. */
export async function openPage(browser: Browser, url: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options })
  const errors: string[] = []
  page.on('pageerror', (error) => errors.push(error.message))
  page.on('console', (message) => {
    if (message.type() === 'error') errors.push(message.text())
  })
  await page.goto(url)
  return { page, errors }
}

/** A server on the sandbox's database, a browser, and a page on it. `close` ends them all. */
export async function openApp(sandbox: Sandbox) {
  const [browser, server] = await Promise.all([launchBrowser(), sandbox.serve()])
  return { ...(await openPage(browser, server.url)), close: () => browser.close().finally(() => server.stop()) }
}

/** What axe-core finds within `selector`, of the given impacts. */
export async function accessibilityFaults(page: Page, selector = 'html', impacts = ['serious', 'critical']) {
  await page.evaluate(axe.source)
  const { violations } = await page.evaluate<axe.AxeResults>(`axe.run(${JSON.stringify(selector)})`)
  return violations
    .filter(({ impact }) => impacts.includes(impact!))
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`)
}
