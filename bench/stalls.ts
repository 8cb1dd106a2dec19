// The longest that the workbench holds up its thread, which in Electron is also the window's.
// Every reply and event is serialised here too, as Electron's IPC would do.
// The stall is by the clock, so it needs an idle machine; the CPU time beside it does not.
import { monitorEventLoopDelay } from 'node:perf_hooks'
import { setTimeout } from 'node:timers/promises'
import { deserialize, serialize } from 'node:v8'
import Database from 'better-sqlite3'
import { formatTable } from '../src/main/cli/output'
import { newId } from '../src/main/workbench/store/ids'
import { fromReply, type InputOf, type Method, type OutputOf } from '../src/shared/api'
import { RUNS_PER_PAGE } from '../src/shared/api/explorer'
import { SESSIONS_PER_REQUEST } from '../src/shared/api/sessions'
import { formatSeconds } from '../src/shared/format'
import { InputError } from '../src/shared/input-error'
import { readSessionFile } from '../src/shared/sessions/session-file'
import { STUDY_LIMITS } from '../src/shared/study/limits'
import { rubbishFiles } from '../test/sessions/rubbish'
import { databaseIn, openWorkbench, QUICK, runJob, tunedSession } from '../test/store/support'
import { Sandbox } from '../test/support/cli'

const IMPORTED = 1000
const DEAD_TIME = { plant: 'exp(-s)/((s+1)^3*(s^2+0.02*s+9))' }

const sandbox = new Sandbox()
const workbench = openWorkbench(sandbox.dataDirectory)
workbench.subscribe(serialize)

async function request<M extends Method>(method: M, input: InputOf<M>): Promise<OutputOf<M>> {
  const reply = await workbench.dispatch(method, input)
  serialize(reply)
  return fromReply(reply) as OutputOf<M>
}

function cpuSeconds(): number {
  const { user, system } = process.threadCpuUsage()
  return (user + system) / 1e6
}

async function untilIdle(): Promise<void> {
  while (workbench.busy) await setTimeout(20)
}

async function lockedDatabase(): Promise<void> {
  const lock = new Database(databaseIn(sandbox.dataDirectory)).exec('BEGIN EXCLUSIVE')
  const [saved, tuned] = await Promise.allSettled([
    request('drafts.save', { name: 'design', content: 'x' }),
    runJob(workbench, QUICK),
  ])
  lock.close()
  if (saved.status !== 'rejected' || tuned.status !== 'fulfilled')
    throw new Error('The lock had no effect, or stopped the tuning')
}

const levitation = tunedSession({ plant: 'maglev' })
const copies = (count: number): unknown[] => Array.from({ length: count }, () => ({ ...levitation, id: newId() }))

async function importInBatches(): Promise<void> {
  // As the page sends them; each message is unpacked on this thread.
  for (let sent = 0; sent < IMPORTED; sent += SESSIONS_PER_REQUEST) {
    const sessions = copies(SESSIONS_PER_REQUEST).map((session): unknown => deserialize(serialize(session)))
    await request('sessions.import', { sessions })
  }
}

async function study(budget: number, runs: number): Promise<void> {
  const spec = { functions: [{ name: 'sphere', dimension: 2 }], optimizers: [{ name: 'de' }], budget, runs }
  const { id } = await request('studies.start', { study: spec })
  await untilIdle()
  let opened = (await request('studies.get', { id, paged: true })).runs.length
  for (let from = 0; from < runs; from += RUNS_PER_PAGE) opened += (await request('studies.runs', { id, from })).length
  if (opened !== runs) throw new Error(`${opened} of ${runs} runs were saved`)
}

async function sweep(): Promise<void> {
  const design = { ...DEAD_TIME, optimizer: { budget: 30 } }
  await request('tradeOff.start', { job: 'sweep', design, sweep: { figure: 'ms', from: 1.2, to: 2, points: 50 } })
  await untilIdle()
}

const CASES: Record<string, () => Promise<unknown>> = {
  'Nothing (the floor of this machine)': () => setTimeout(2000),
  'A draft and a tuning, with the database locked': lockedDatabase,
  'Saving a dead-time design by hand': () => request('sessions.saveManual', { design: DEAD_TIME, controller: { K: 2, Ti: 3 } }),
  'Importing 1,000 sessions, as the page does': importInBatches,
  'Importing 1,000 sessions in one request': () => request('sessions.import', { sessions: copies(IMPORTED) }),
  'A study of 50,000 short runs, and opening it': () => study(200, STUDY_LIMITS.runs),
  'A study of 3,000 runs with long traces, and opening it': () => study(5000, 3000),
  'A sweep of 50 points': sweep,
}

try {
  await request('storage.notices', null)
  const rows: string[][] = []
  for (const [name, work] of Object.entries(CASES)) {
    const delays = monitorEventLoopDelay({ resolution: 1 })
    delays.enable()
    let [used, busiest] = [cpuSeconds(), 0]
    const ticks = setInterval(() => {
      busiest = Math.max(busiest, cpuSeconds() - used)
      used = cpuSeconds()
    }, 1)
    // The monitor sees a stall only between two of its ticks.
    await setTimeout(10)
    const start = performance.now()
    await work()
    const seconds = (performance.now() - start) / 1000
    await setTimeout(10)
    delays.disable()
    clearInterval(ticks)
    rows.push([name, formatSeconds(seconds), formatSeconds(delays.max / 1e9), formatSeconds(busiest)])
  }
  console.log(formatTable(['During', 'Which takes', 'Longest stall (required: under 50 ms)', 'Most CPU in one turn'], rows))
} finally {
  await workbench.close()
  sandbox.remove()
}

const refusals = Object.entries(rubbishFiles(24_000_000)).map(([kind, make]) => {
  const bytes = make()
  const [start, used] = [performance.now(), cpuSeconds()]
  try {
    readSessionFile(bytes)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return [kind, formatSeconds((performance.now() - start) / 1000), formatSeconds(cpuSeconds() - used)]
  }
  throw new Error(`A file of ${kind} was accepted`)
})
console.log(`\n${formatTable(['24 MB of', 'Refused in (required: under 1 s)', 'CPU'], refusals)}`)
