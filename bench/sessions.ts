// The sessions view in Chromium on the browser host, over a real database: tsx bench/sessions.ts [COUNT...]
import { existsSync, readFileSync, statSync } from 'node:fs'
import path from 'node:path'
import type { Page } from 'playwright-core'
import { median } from 'simple-statistics'
import { formatTable } from '../src/main/cli/output'
import { newSession } from '../src/main/workbench/handlers/new-session'
import { DATABASE_FILE } from '../src/main/workbench/store/database'
import { newId } from '../src/main/workbench/store/ids'
import { writeSession } from '../src/main/workbench/store/session-rows'
import { Storage } from '../src/main/workbench/store/storage'
import { parseDesign } from '../src/shared/design/design'
import { tunableDesign } from '../src/shared/design/tunable'
import { tune } from '../src/shared/design/tune'
import { formatCount, formatSeconds } from '../src/shared/format'
import { MAX_COMPARED } from '../src/shared/sessions/comparison'
import type { Session } from '../src/shared/sessions/session'
import { launchBrowser } from '../test/support/browser'
import { Sandbox } from '../test/support/cli'

const REPEATS = 5
const COUNTS = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1000, 10_000]

const STEPS = [
  ['Open the list, the first time', '300 ms'],
  ['Sort by a figure', ''],
  ['Search', ''],
  ['Compare two, the first time', '200 ms'],
  ['Compare eight', '200 ms'],
]

/** Default levitation runs under different limits, each with its whole history. */
function realRuns(): Session[] {
  return Array.from({ length: MAX_COMPARED }, (_, i) => {
    const design = tunableDesign(parseDesign({ plant: 'maglev', constraints: { uMax: 8 + i, phaseMarginDeg: 45 - 2 * i } }))
    return { ...newSession(design), ...tune(design), status: 'done' }
  })
}

/** Repeats the runs under other names. Returns the size of the file. */
function fill(directory: string, runs: Session[], count: number): number {
  const database = new Storage(directory).require()
  database.transaction(() => {
    for (let i = 0; i < count; i++) {
      const createdAt = new Date(Date.UTC(2026, 0, 1, 0, i)).toISOString()
      writeSession(database, { ...runs[i % runs.length], id: newId(), name: `Trial ${i}`, createdAt }, null)
    }
  })()
  database.close()
  return statSync(path.join(directory, DATABASE_FILE)).size
}

/** After a second's pause, in which the page may prepare: from a click on the button `label`, or from typing it
 * as a search, until the frame after `ready` matches. */
async function timed(page: Page, action: 'click' | 'search', label: string, ready: string): Promise<number> {
  await page.waitForTimeout(1000)
  return page.evaluate(
    async ([kind, text, selector]) => {
      const start = performance.now()
      if (kind === 'search') {
        document.querySelector<HTMLElement>('input[type=search]')?.focus()
        document.execCommand('insertText', false, text)
      } else {
        Array.from(document.querySelectorAll<HTMLElement>('nav button, .sessions-view button'))
          .find((button) => button.textContent === text)
          ?.click()
      }
      do await new Promise(requestAnimationFrame)
      while (!document.querySelector(selector))
      await new Promise((resolve) => setTimeout(resolve))
      return (performance.now() - start) / 1000
    },
    [action, label, ready],
  )
}

async function visit(page: Page, url: string, count: number): Promise<number[]> {
  await page.goto(url)
  await page.waitForSelector('canvas')
  const firstRow = (name: string): string => `[aria-rowindex="2"] [title="${name}"]`
  const drawn = `.overlays${[1, 2, 3, 4].map((place) => `:has(> :nth-child(${place}) canvas)`).join('')}`
  const compare = async (sessions: number): Promise<number> => {
    for (let row = 0; row < sessions; row++) await page.locator(`[aria-rowindex="${row + 2}"] input`).check()
    const seconds = await timed(page, 'click', 'Compare', drawn)
    await page.getByRole('button', { name: 'Back to the list' }).click()
    return seconds
  }
  const newest = firstRow(`Trial ${count - 1}`)
  const open = await timed(page, 'click', 'Sessions', newest)
  const [two, eight] = [await compare(2), await compare(MAX_COMPARED)]
  const sort = await timed(page, 'click', 'Peak u_max', `.list-scroll:not(:has(${newest})) [aria-rowindex="2"] [title]`)
  const search = await timed(page, 'search', 'trial 100', '[aria-rowindex="2"] [title*="100"]')
  return [open, sort, search, two, eight]
}

function peakMemory(pid: number | undefined): string {
  const file = `/proc/${pid}/status`
  const kilobytes = existsSync(file) ? /VmHWM:\s*(\d+)/.exec(readFileSync(file, 'utf8'))?.[1] : undefined
  return kilobytes ? `${Math.round((Number(kilobytes) * 1024) / 1e6)} MB` : 'not known'
}

const runs = realRuns()
const browser = await launchBrowser()
const columns: string[][] = []
for (const count of COUNTS) {
  const sandbox = new Sandbox()
  const bytes = fill(sandbox.dataDirectory, runs, count)
  const server = await sandbox.serve()
  try {
    const visits: number[][] = []
    for (let i = 0; i < REPEATS; i++) {
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 } })
      visits.push(await visit(page, server.url, count))
      await page.close()
    }
    const medians = STEPS.map((_, step) => formatSeconds(median(visits.map((seconds) => seconds[step]))))
    columns.push([...medians, `${formatCount(Math.round(bytes / 1e6))} MB`, peakMemory(server.pid)])
  } finally {
    await server.stop()
    sandbox.remove()
  }
}
await browser.close()
console.log(
  formatTable(
    [`Median of ${REPEATS}`, 'Required', ...COUNTS.map((count) => `${formatCount(count)} sessions`)],
    [...STEPS, ['Database file', ''], ['Peak memory of the host', '']].map((step, row) => [
      ...step,
      ...columns.map((column) => column[row]),
    ]),
  ),
)
