import { _electron } from 'playwright-core'
import { expect, test } from 'vitest'
import { installedElectron } from '../../scripts/electron-binary.js'
import { ROOT, Sandbox } from '../support/cli'

const executablePath = installedElectron(ROOT)
const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)

// GAINSMITH_REQUIRE_ELECTRON turns the skip into a failure, for a machine that is meant to run it.
const skipped = !(executablePath && hasDisplay) && !process.env.GAINSMITH_REQUIRE_ELECTRON

test.skipIf(skipped)('real Electron opens the app, tunes and saves', async () => {
  expect(executablePath).toBeDefined()
  using sandbox = new Sandbox()
  const app = await _electron.launch({
    executablePath,
    args: [ROOT],
    // Otherwise Playwright passes --no-sandbox, which only root needs.
    chromiumSandbox: process.getuid?.() !== 0,
    env: { ...process.env, GAINSMITH_DATA_DIR: sandbox.dataDirectory },
  })
  try {
    const page = await app.firstWindow()
    await page.getByRole('button', { name: 'Tune', exact: true }).click()
    await page.getByText('Tuned design: meets every limit').waitFor()
    expect(await page.evaluate(() => [location.href, typeof require, typeof process])).toEqual([
      'app://bundle/',
      'undefined',
      'undefined',
    ])
  } finally {
    await app.close()
  }
  expect(await sandbox.json('sessions', 'list')).toMatchObject([{ status: 'done', feasible: true }])
})
