import { readFileSync, writeFileSync } from 'node:fs'
import type { Browser, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest'
import { manualSession } from '../../src/main/workbench/handlers/new-session'
import { parseDesign } from '../../src/shared/design/design'
import { databaseIn, HOSTILE, makeReadOnly, openWorkbench, QUICK, tunedSession, withSql } from '../store/support'
import { accessibilityFaults, launchBrowser, openPage } from '../support/browser'
import { Sandbox } from '../support/cli'

let browser: Browser
let sandbox: Sandbox
let server: Awaited<ReturnType<Sandbox['serve']>>
let page: Page
let errors: string[]

// The loop is K/s, which settles in ln(20)/K.
const lag = (name: string, K: number) => manualSession(parseDesign({ name, plant: '1/(s+1)' }), { K, Ti: 1 })

async function store(...sessions) {
  await using workbench = openWorkbench(sandbox.dataDirectory)
  await workbench.call('sessions.import', { sessions })
}

async function start() {
  server = await sandbox.serve()
  ;({ page, errors } = await openPage(browser, server.url))
}

async function stop(signal?: NodeJS.Signals) {
  const reported = [...errors]
  await page.close()
  await server.stop(signal)
  if (reported.length > 0) throw new Error(`The page reported: ${reported.join('\n')}`)
}

beforeAll(async () => void (browser = await launchBrowser()))
afterAll(() => browser.close())
beforeEach(() => void (sandbox = new Sandbox()))
afterEach(() => stop().finally(() => sandbox.remove()))

const button = (name: string) => page.getByRole('button', { name, exact: true })
const field = (name: string) => page.getByRole('textbox', { name, exact: true })
const grid = () => page.getByRole('grid')
const names = () =>
  grid()
    .locator('td:nth-child(3)')
    .allTextContents()
    .then((texts) => texts.map((text) => text.trim()))
const verdict = () => page.getByRole('status', { name: 'Verdict' }).innerText()
const toasts = () => page.locator('.toasts').innerText()
const stored = (sql: string) => withSql(databaseIn(sandbox.dataDirectory), (database) => database.prepare(sql).pluck().all())

async function download(trigger: () => Promise<void>) {
  const [file] = await Promise.all([page.waitForEvent('download'), trigger()])
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') }
}

test('an engineer labels, finds, compares, deletes, carries and repeats sessions', async () => {
  const tuned = tunedSession(QUICK, { name: 'Tuned' })
  await store(tuned, lag('Slow', 2), lag('Fast', 4))
  await start()
  await button('Sessions').click()
  await button('Name').click()
  await expect.poll(names).toEqual(['Fast', 'Slow', 'Tuned'])

  const row = (name: string) => grid().getByRole('row', { name: new RegExp(name) })
  expect(await row('Fast').innerText()).toMatch(/1\/\(s\+1\)\s+continuous\s+K 4\s+Ti 1\s.*no limits/s)

  // By keyboard: tick Fast and Slow, which leaves Slow in the details.
  await grid().focus()
  for (const key of ['Home', 'Space', 'ArrowDown', 'Space']) await page.keyboard.press(key)
  await expect.poll(() => field('Name').inputValue()).toBe('Slow')
  await field('Name').fill(HOSTILE)
  await field('Notes').fill('for the rig')
  await button('Add a star').click()
  await page.getByRole('searchbox').fill('RIG')
  await expect.poll(names).toEqual([`${HOSTILE} for the rig`])
  await expect.poll(() => stored('SELECT name FROM sessions WHERE starred')).toEqual([HOSTILE])
  const scatter = page.getByRole('region', { name: 'The listed sessions' })
  await scatter.locator('canvas').waitFor()
  expect(await accessibilityFaults(page)).toEqual([])

  await button('Compare').click()
  const comparison = page.getByRole('region', { name: 'Comparison' })
  const settling = () =>
    comparison
      .getByRole('row', { name: /^Settling time/ })
      .getByRole('cell')
      .allInnerTexts()
  await expect.poll(settling).toEqual(['748.9 ms ★', '1.498 s +100 %'])
  await page.getByLabel('Changes against').selectOption('1')
  await expect.poll(settling).toEqual(['748.9 ms ★ -50.0 %', '1.498 s'])
  await comparison.getByRole('region', { name: 'Step response' }).locator('canvas').hover()
  await expect.poll(() => comparison.getByRole('region', { name: 'Step response' }).innerText()).toContain('B: <img src=x')
  expect(await page.locator('main img').count()).toBe(0)
  expect(await accessibilityFaults(page)).toEqual([])
  await button('Back to the list').click()

  const file = await download(() => button('Save this session to a file').click())
  expect(file.name).toMatch(/^img-src-x-[\w-]+\.sessions\.json$/)
  await page.getByRole('searchbox').fill('')
  await button('Delete ticked').click()
  await expect.poll(names).toEqual(['Tuned'])
  await button('Undo').click()
  await expect.poll(names).toHaveLength(3)

  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Import file…').click()])
  await chooser.setFiles(sandbox.write('carried.json', file.text.replace('for the rig', 'from elsewhere')))
  await expect.poll(names).toContain(`${HOSTILE} from elsewhere`)

  await page.getByRole('gridcell', { name: 'Tuned', exact: true }).click()
  await expect.poll(() => field('Name').inputValue()).toBe('Tuned')
  await button('Run again').click()
  await expect.poll(toasts).toContain('The repeat gave the same result')
  await button('Duplicate').click()
  expect(await field('Design name').inputValue()).toBe('Tuned (copy)')
  expect(await field('K').inputValue()).toBe(String(tuned.result.controller.K))
})

test('the form survives a kill as it was typed, with the session on show', async () => {
  await start()
  await field('K').fill('1.25')
  await button('Save as session').click()
  await expect.poll(verdict).toContain('Design set by hand')
  await field('Design name').fill('Half done')
  await field('Td to').fill('0,0x')
  await expect.poll(() => stored('SELECT content FROM drafts').join()).toContain('0,0x')
  await stop('SIGKILL')

  await start()
  // The first values that the fields ever have: the default form never shows.
  expect([await field('Design name').inputValue(), await field('Td to').inputValue()]).toEqual(['Half done', '0,0x'])
  expect(await field('Td to').getAttribute('aria-invalid')).toBe('true')
  await field('Td to').fill('0.1')
  await expect.poll(verdict).toContain('Design set by hand')
  expect(await field('K').inputValue()).toBe('1.25')
})

test('a result that cannot be saved stays on screen, is exported, and is saved once the database allows', async () => {
  await store()
  const file = databaseIn(sandbox.dataDirectory)
  await start()
  withSql(file, (database) =>
    database.exec("CREATE TRIGGER refuse BEFORE INSERT ON sessions BEGIN SELECT raise(FAIL, 'no room'); END"),
  )
  await button('Tune').click()
  await expect.poll(verdict).toMatch(/could not be saved: no room.*Tuned design/s)
  await button('Export').click()
  await page.getByRole('tab', { name: 'Design file' }).click()
  const exported = await download(() => page.getByRole('dialog').getByRole('button', { name: /^Save/ }).click())
  await page.keyboard.press('Escape')
  expect(String(JSON.parse(exported.text).controller.K)).toBe(await field('K').inputValue())

  withSql(file, (database) => database.exec('DROP TRIGGER refuse'))
  await button('Save as session').click()
  await button('Saved as a session').waitFor()
  expect(stored('SELECT status FROM sessions')).toEqual(['done'])
})

test('the page tells of a database that was set aside, and of one that is read-only', async () => {
  await store()
  writeFileSync(databaseIn(sandbox.dataDirectory), 'not a database'.repeat(50))
  await start()
  await page.getByText(/was damaged .* set aside as .*gainsmith-damaged/).waitFor()
  makeReadOnly(databaseIn(sandbox.dataDirectory))
  await stop()
  await start()
  await field('Design name').fill('Lost?')
  await expect.poll(toasts).toMatch(/will not be kept .* read-only/)
})
