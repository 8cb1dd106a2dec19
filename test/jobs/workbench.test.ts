import Database from 'better-sqlite3'
import { expect, test } from 'vitest'
import { databaseIn, ENDLESS, openWorkbench, QUICK, runJob } from '../store/support'
import { Sandbox } from '../support/cli'

const SWEEP = { figure: 'uMax', from: 5, to: 10, points: 40 }
const ENDLESS_STUDY = {
  name: 'Long',
  functions: [{ name: 'rastrigin', dimension: 8 }],
  optimizers: [{ name: 'de' }],
  budget: 1e8,
  runs: 40,
}

test('a tuning starts beside a sweep and a study that fill the cores, and all are listed and stopped alike', async () => {
  using sandbox = new Sandbox()
  await using workbench = openWorkbench(sandbox.dataDirectory)
  await workbench.call('tradeOff.start', { job: 'sweep', design: ENDLESS, sweep: SWEEP })
  const study = await workbench.call('studies.start', { study: ENDLESS_STUDY })
  const { session } = await runJob(workbench, QUICK, 'quick')
  expect(session.status).toBe('done')
  await expect
    .poll(() => workbench.call('jobs.list', null))
    .toMatchObject([
      { job: 'sweep', kind: 'sweep' },
      { job: study.id, kind: 'study', title: 'Long' },
    ])

  for (const job of ['sweep', study.id]) await workbench.call('jobs.stop', { job })
  await expect.poll(() => workbench.call('jobs.list', null)).toEqual([])
  const endings = await Promise.all(['sweep', study.id, 'quick', 'unknown'].map((job) => workbench.call('jobs.get', { job })))
  expect(endings.map((report) => report?.state.ending)).toMatchObject([
    { job: 'sweep' },
    { status: 'stopped' },
    { session },
    undefined,
  ])
})

test('deleting a running session or study stops it, and nothing comes back', async () => {
  using sandbox = new Sandbox()
  await using workbench = openWorkbench(sandbox.dataDirectory)
  const { session } = await workbench.call('tuning.start', { job: 'endless', design: ENDLESS })
  const study = await workbench.call('studies.start', { study: ENDLESS_STUDY, threads: 1 })
  await workbench.call('sessions.delete', { ids: [session.slice(0, 5)] })
  await workbench.call('studies.delete', { id: study.id.slice(0, 5) })
  expect(await workbench.call('jobs.list', null)).toEqual([])
  expect(await workbench.call('jobs.get', { job: 'endless' })).toMatchObject({ state: { ending: { deleted: true } } })
  expect(await workbench.call('sessions.list', null)).toEqual([])
  expect(await workbench.call('sessions.list', { search: '', shelf: 'deleted' })).toMatchObject([{ status: 'stopped' }])
  expect(await workbench.call('studies.list', null)).toEqual([])
})

test('a run that another process deletes is stopped, and stays deleted', async () => {
  using sandbox = new Sandbox()
  await using workbench = openWorkbench(sandbox.dataDirectory)
  await using other = openWorkbench(sandbox.dataDirectory)
  const { session } = await workbench.call('tuning.start', { job: 'endless', design: ENDLESS })
  const { id } = await workbench.call('studies.start', { study: ENDLESS_STUDY, threads: 1 })
  await expect.poll(() => other.call('studies.list', null)).toHaveLength(1)
  await other.call('sessions.delete', { ids: [session] })
  await other.call('sessions.purge', { ids: [session] })
  await other.call('studies.delete', { id })
  await expect.poll(() => workbench.busy).toBe(false)
  await expect(other.call('sessions.get', { id: session })).rejects.toThrow('there is no session')
  expect(await other.call('studies.list', null)).toEqual([])
})

test('a study that is opened while it runs has every run reported so far, saved or not', async () => {
  using sandbox = new Sandbox()
  await using workbench = openWorkbench(sandbox.dataDirectory)
  await workbench.call('storage.notices', null)
  const lock = new Database(databaseIn(sandbox.dataDirectory)).exec('BEGIN IMMEDIATE')
  const reported = []
  workbench.subscribe(({ type, payload }) => type === 'studies.update' && reported.push(...payload.runs))
  const { id } = await workbench.call('studies.start', { study: { ...ENDLESS_STUDY, budget: 50, runs: 1200 } })
  await expect.poll(() => reported.length).toBe(1200)
  reported.sort((a, b) => a.index - b.index)
  const runs = async () => (await workbench.call('studies.get', { id })).runs.toSorted((a, b) => a.index - b.index)
  expect(await runs()).toEqual(reported)
  lock.close()
  await expect.poll(() => workbench.busy).toBe(false)
  expect(await runs()).toEqual(reported)
})

// The lock is held on this thread, so a workbench that waited on it would never see it released.
test('while the database is locked, reads and tunings go on, and the writes follow in order', async () => {
  using sandbox = new Sandbox()
  await using workbench = openWorkbench(sandbox.dataDirectory)
  await workbench.call('drafts.save', { name: 'design', content: 'old' })
  const lock = new Database(databaseIn(sandbox.dataDirectory)).exec('BEGIN IMMEDIATE')
  const saves = ['first', 'second'].map((content) => workbench.call('drafts.save', { name: 'design', content }))
  const shown = new Promise((resolve) => workbench.subscribe(({ type, payload }) => type === 'tuning.saving' && resolve(payload)))
  const finished = runJob(workbench, QUICK)
  expect(await workbench.call('drafts.get', { name: 'design' })).toBe('old')
  expect(await shown).toMatchObject({ session: { status: 'done' } })
  lock.close()
  await Promise.all(saves)
  const { session, saveError } = await finished
  expect([saveError, await workbench.call('drafts.get', { name: 'design' })]).toEqual([undefined, 'second'])
  expect(await workbench.call('sessions.get', { id: session.id })).toEqual(session)
})

test('a sweep with a limit that is not valid is refused, and leaves no job', async () => {
  using sandbox = new Sandbox()
  await using workbench = openWorkbench(sandbox.dataDirectory)
  const sweep = { figure: 'phaseMarginDeg', from: 30, to: 200, points: 3 }
  await expect(workbench.call('tradeOff.start', { job: 'sweep', design: QUICK, sweep })).rejects.toThrow('at most 180')
  await expect.poll(() => workbench.busy).toBe(false)
})
