import { readFileSync, writeFileSync } from 'node:fs'
import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { manualSession } from '../../src/main/workbench/handlers/new-session'
import { parseDesign } from '../../src/shared/design/design'
import { databaseIn, HOSTILE, makeReadOnly, openWorkbench, QUICK, tunedSession, withSql } from '../store/support'
import { accessibilityFaults, launchBrowser, openPage } from '../support/browser'
import { Sandbox } from '../support/cli'

let browser: Browser
const sandbox = new Sandbox()
let server: Awaited<ReturnType<Sandbox['serve']>>
let page: Page
let errors: string[]

// The loop is K/s, which settles in ln(20)/K.
const lag = (name: string, K: number, constraints = {}) =>
  manualSession(parseDesign({ name, plant: '1/(s+1)', constraints }), { K, Ti: 1 })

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
afterAll(() => stop().finally(() => browser.close().finally(() => sandbox.remove())))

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

function redPoint(canvas: HTMLCanvasElement) {
  const { data, width } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height)
  const red = []
  for (let i = 17 * width; i < data.length / 4; i++)
    if (data[4 * i + 3] > 150 && data[4 * i] > 2 * data[4 * i + 1] + 50) red.push(i)
  const mean = (of) => red.reduce((sum, i) => sum + of(i), 0) / red.length
  return red.length > 0 ? { x: mean((i) => i % width), y: mean((i) => i / width) } : undefined
}

test('an engineer labels, finds, compares, deletes, carries and repeats sessions', async () => {
  const tuned = tunedSession(QUICK, { name: 'Tuned' })
  await store(tuned, lag('Slow', 2, { uMax: 1 }), lag('Fast', 4))
  await start()
  await button('Sessions').click()
  await button('Name').click()
  await expect.poll(names).toEqual(['Fast', 'Slow', 'Tuned'])

  const row = (name: string) => grid().getByRole('row', { name: new RegExp(name) })
  expect(await row('Fast').innerText()).toMatch(/1\/\(s\+1\)\s+continuous\s+K 4\s+Ti 1\s.*no limits/s)

  // Slow misses its limit, so it is the one red point under the scatter's legend.
  const scatter = page.getByRole('region', { name: 'The listed sessions' })
  await page.getByRole('gridcell', { name: 'Fast', exact: true }).click()
  await expect.poll(() => field('Name').inputValue()).toBe('Fast')
  await expect.poll(() => scatter.locator('canvas').evaluate(redPoint)).toBeDefined()
  await scatter.locator('canvas').click({ position: await scatter.locator('canvas').evaluate(redPoint) })
  await expect.poll(() => field('Name').inputValue()).toBe('Slow')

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
  // The redraw for the new baseline would take a tooltip away.
  const step = comparison.getByRole('region', { name: 'Step response' })
  await expect.poll(() => step.innerText()).toContain('with the band of B')
  await step.locator('canvas').hover()
  await expect.poll(() => step.innerText()).toContain('B: <img src=x')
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
  await expect.poll(names).toEqual(expect.arrayContaining([`${HOSTILE} #1 for the rig`, `${HOSTILE} #2 from elsewhere`]))

  await page.getByRole('gridcell', { name: 'Tuned', exact: true }).click()
  await expect.poll(() => field('Name').inputValue()).toBe('Tuned')
  await button('Run again').click()
  await expect.poll(toasts).toContain('The repeat gave the same result')
  await button('Duplicate').click()
  expect(await field('Design name').inputValue()).toBe('Tuned (copy)')
  expect(await field('K').inputValue()).toBe(String(tuned.result.controller.K))
})

// This goes on from the quick design that the last test left in the form.
test('a result that cannot be saved stays on screen, is exported, and is saved once the database allows', async () => {
  const file = databaseIn(sandbox.dataDirectory)
  const before = stored('SELECT status FROM sessions ORDER BY rowid')
  withSql(file, (database) =>
    database.exec("CREATE TRIGGER refuse BEFORE INSERT ON sessions BEGIN SELECT raise(FAIL, 'no room'); END"),
  )
  await button('Design').click()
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
  expect(stored('SELECT status FROM sessions ORDER BY rowid')).toEqual([...before, 'done'])
})

test('a result whose session a command deletes is no longer called saved', async () => {
  await field('Design name').fill('Deleted elsewhere')
  await field('K').fill('1.25')
  await button('Save as session').click()
  await button('Saved as a session').waitFor()
  const [id] = stored("SELECT id FROM sessions WHERE name = 'Deleted elsewhere'")
  await sandbox.json('sessions', 'delete', String(id))
  await expect.poll(() => button('Save as session').count()).toBe(1)
  expect(await field('K').inputValue()).toBe('1.25')
})

test('undo does not show a deleted session as saved', async () => {
  await field('Design name').fill('Doomed')
  await field('K').fill('1.5')
  await button('Save as session').click()
  await button('Saved as a session').waitFor()
  await field('Design name').fill('Edited')
  await button('Sessions').click()
  await page.getByRole('gridcell', { name: 'Doomed', exact: true }).click()
  await expect.poll(() => field('Name').inputValue()).toBe('Doomed')
  await button('Delete this session').click()
  await expect.poll(names).not.toContain('Doomed')
  await button('Design').click()
  await page.keyboard.press('Control+z')
  await expect.poll(() => field('Design name').inputValue()).toBe('Doomed')
  expect(await button('Save as session').isEnabled()).toBe(true)
})

test('a damaged database is set aside, the form survives a kill as it was typed, and a read-only database is told of', async () => {
  await stop()
  writeFileSync(databaseIn(sandbox.dataDirectory), 'not a database'.repeat(50))
  await start()
  await page.getByText(/was damaged .* set aside as .*gainsmith-damaged/).waitFor()
  await field('K').fill('1.25')
  await button('Save as session').click()
  await expect.poll(verdict).toContain('Design set by hand')
  await field('Design name').fill('Half done')
  await field('Td to').fill('0,0x')
  await expect.poll(() => stored('SELECT content FROM drafts').join()).toContain('0,0x')
  await stop('SIGKILL')
  makeReadOnly(databaseIn(sandbox.dataDirectory))

  await start()
  // The first values that the fields ever have: the default form never shows.
  expect([await field('Design name').inputValue(), await field('Td to').inputValue()]).toEqual(['Half done', '0,0x'])
  expect(await field('Td to').getAttribute('aria-invalid')).toBe('true')
  await field('Td to').fill('0.1')
  await expect.poll(verdict).toContain('Design set by hand')
  expect(await field('K').inputValue()).toBe('1.25')
  await expect.poll(toasts).toMatch(/will not be kept .* read-only/)
})
