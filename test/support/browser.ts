import { chromium, type Browser, type BrowserContextOptions } from 'playwright-core'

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
