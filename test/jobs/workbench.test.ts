import { expect, test } from 'vitest'
import { ENDLESS, openWorkbench, QUICK, runJob } from '../store/support'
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
