// What the user waits for, in Chromium on the browser host with the real pool and database.
import { cpSync } from 'node:fs'
import path from 'node:path'
import type { Browser, Page } from 'playwright-core'
import { max, median } from 'simple-statistics'
import { formatTable } from '../src/main/cli/output'
import { formatSeconds } from '../src/shared/format'
import type { Design } from '../src/shared/design/design'
import { launchBrowser } from '../test/support/browser'
import { ROOT, Sandbox } from '../test/support/cli'

const REPEATS = 7
/** Each follows as soon as the last is drawn, as in a drag. */
const DRAG_STEPS = 120
/** Each follows a pause, as when an arrow key is tapped. */
const PAUSED_STEPS = 40
const SAVING_MS = 500
const DEAD_TIME_DESIGN = { name: 'Dead time', plant: 'exp(-s)/(s+1)', objective: 'loadIae', constraints: { ms: 1.6 } }

/** Notes when the first frame that holds the form and its figures is finished. */
const NOTE_USABLE = `requestAnimationFrame(function look() {
  if (!document.querySelector('.figures')) return requestAnimationFrame(look)
  setTimeout(() => (window.usableAt = performance.timeOrigin + performance.now()))
})`

/** Clicks a button, and times the page until the verdict holds `final` and no run is under way. */
function timeClick(page: Page, label: string, final: string): Promise<number> {
  return page.evaluate(
    async ([name, text]) => {
      const start = performance.now()
      Array.from(document.querySelectorAll('button'))
        .find((button) => button.textContent === name)
        ?.click()
      do await new Promise(requestAnimationFrame)
      while (
        document.querySelector('.run-status [role=progressbar]') ||
        !document.querySelector('.result')?.textContent.includes(text)
      )
      return (performance.now() - start) / 1000
    },
    [label, final],
  )
}

/** From a step of the gain's slider until the new figures are in the page and every chart is drawn. */
function timeRedraw(page: Page, key: string): Promise<number> {
  return page.evaluate(
    (arrow) =>
      new Promise<number>((resolve) => {
        const start = performance.now()
        // The charts are drawn in the same task as the figures, or in one queued by it.
        const observer = new MutationObserver(() => {
          observer.disconnect()
          setTimeout(() => resolve((performance.now() - start) / 1000))
        })
        observer.observe(document.querySelector('.figures')!, { subtree: true, characterData: true, childList: true })
        document
          .querySelector('[aria-label="K, slider"], [aria-label="Gain, slider"]')
          ?.dispatchEvent(new KeyboardEvent('keydown', { key: arrow, bubbles: true }))
      }),
    key,
  )
}

async function repeat(times: number, measure: (index: number) => Promise<number>, pauseMs = 150): Promise<number[]> {
  const seconds: number[] = []
  for (let i = 0; i < times; i++) {
    seconds.push(await measure(i))
    await new Promise((resolve) => setTimeout(resolve, pauseMs))
  }
  return seconds
}

/** Starts a server and a page with an empty cache. `work` gets the seconds until the form and the figures were painted, and until the charts were. */
async function withApp<Result>(
  browser: Browser,
  work: (page: Page, started: number[], sandbox: Sandbox) => Promise<Result>,
  sandbox = new Sandbox(),
): Promise<Result> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } })
  await page.addInitScript(NOTE_USABLE)
  // The browser is open and idle, as a user's is.
  await page.waitForTimeout(1500)
  const start = performance.now()
  const server = await sandbox.serve()
  try {
    await page.goto(server.url, { waitUntil: 'commit' })
    await page.waitForFunction(() => document.querySelectorAll('canvas').length >= 3)
    const drawn = (performance.now() - start) / 1000
    const usable = (Number(await page.evaluate('window.usableAt')) - performance.timeOrigin - start) / 1000
    return await work(page, [usable, drawn], sandbox)
  } finally {
    await page.close()
    await server.stop()
    sandbox.remove()
  }
}

async function timeOfRestoring(page: Page, [usable]: number[]): Promise<number> {
  await page.getByText('Tuned design').waitFor()
  return usable
}

async function openDesign<Named extends { name: string }>(page: Page, sandbox: Sandbox, design: Named): Promise<void> {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.getByLabel('Open a design file').click()])
  await chooser.setFiles(sandbox.write('design.json', design))
  await page.waitForFunction(
    (name) => document.querySelector<HTMLInputElement>('[aria-label="Design name"]')?.value === name,
    design.name,
  )
}

/** What Use gives for the example log on a PLC at 1 s, with the next two models as its alternatives. */
async function fittedHeater(sandbox: Sandbox): Promise<Design & { name: string }> {
  const log = path.join(ROOT, 'resources', 'examples', 'heater-step-test.csv')
  const target = ['--target', 'siemens-pid-compact', '--target-sample-time', '1']
  const { design, models } = (await sandbox.json('identify', log, ...target)) as {
    design: Design
    models: { expression: string }[]
  }
  return { ...design, name: 'Fitted heater', alternatives: models.slice(1, 3).map(({ expression }) => expression) }
}

const rows: [string, number[]][] = []
const browser = await launchBrowser()
try {
  const launches: number[][] = []
  const returns: number[] = []
  const firstRuns = await repeat(REPEATS, async () => {
    const later = new Sandbox()
    const seconds = await withApp(browser, async (page, started, sandbox) => {
      launches.push(started)
      await page.waitForTimeout(1500)
      const first = await timeClick(page, 'Tune', 'Tuned design')
      await page.waitForTimeout(SAVING_MS)
      cpSync(sandbox.dataDirectory, later.dataDirectory, { recursive: true })
      return first
    })
    returns.push(await withApp(browser, timeOfRestoring, later))
    return seconds
  })
  rows.push(
    ['Start to a usable view: form and figures', launches.map(([usable]) => usable)],
    ['Start to every chart drawn', launches.map(([, drawn]) => drawn)],
    ['Start to a usable view, with the last result restored', returns],
    ['Levitation, click to result, first run', firstRuns],
  )

  await withApp(browser, async (page, _started, sandbox) => {
    const tune = (): Promise<number> => timeClick(page, 'Tune', 'Tuned design')
    const step = (i: number): Promise<number> => timeRedraw(page, i % 40 < 20 ? 'ArrowRight' : 'ArrowLeft')
    const redraws = (): Promise<number[]> => repeat(DRAG_STEPS, step, 0)
    const pausedRedraws = (): Promise<number[]> => repeat(PAUSED_STEPS, step)
    await tune()
    rows.push(
      ['Levitation, click to result, later runs', await repeat(REPEATS, tune)],
      ['Redraw after moving a gain', await redraws()],
      ['Redraw after one step, with pauses', await pausedRedraws()],
    )
    await openDesign(page, sandbox, DEAD_TIME_DESIGN)
    rows.push(
      ['Dead time, click to result', await repeat(REPEATS, tune)],
      ['Redraw with dead time', await redraws()],
      ['Redraw with dead time, with pauses', await pausedRedraws()],
    )
    await openDesign(page, sandbox, await fittedHeater(sandbox))
    rows.push(
      ['Fitted heater with two alternatives and a target, click to result', await repeat(REPEATS, tune)],
      ['Redraw of that heater, with pauses', await pausedRedraws()],
    )

    await openDesign(page, sandbox, { name: 'Endless', plant: 'maglev', optimizer: { name: 'de', budget: 1e9 } })
    const stops = await repeat(REPEATS, async () => {
      await page.getByRole('button', { name: 'Tune', exact: true }).click()
      await page.waitForTimeout(700)
      return timeClick(page, 'Stop', 'before Stop')
    })
    rows.push(['Stop, click to result', stops])
  })
} finally {
  await browser.close()
}

console.log(
  formatTable(
    ['What', 'Median', 'Slowest'],
    rows.map(([name, seconds]) => [name, formatSeconds(median(seconds)), formatSeconds(max(seconds))]),
  ),
)
