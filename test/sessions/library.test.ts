import { afterEach, beforeEach, expect, test } from 'vitest'
import { checkRepeat, designToRepeat } from '../../src/shared/sessions/repeat'
import { ENDLESS, HOSTILE, openWorkbench, QUICK, runJob } from '../store/support'
import { Sandbox } from '../support/cli'

let sandbox: Sandbox
let workbench: ReturnType<typeof openWorkbench>

beforeEach(() => {
  sandbox = new Sandbox()
  workbench = openWorkbench(sandbox.dataDirectory)
})

afterEach(async () => {
  await workbench.close()
  sandbox.remove()
})

/** The loop is K/s, which settles in ln(20)/K with u_max = K. */
const save = (name: string, K: number, design = {}) =>
  workbench.call('sessions.saveManual', { design: { name, plant: '1/(s+1)', ...design }, controller: { K, Ti: 1 } })

async function names({ search = '', shelf = 'all', by = 'name', descending = false } = {}) {
  const ids = await workbench.call('sessions.find', { filter: { search, shelf }, order: { by, descending } })
  const rows = await workbench.call('sessions.summaries', { ids })
  return ids.map((id) => rows.find((row) => row.id === id).name)
}

test('a controller set by hand is saved with its own figures, even with nothing to tune', async () => {
  const { id } = await save('By hand', 2, { ranges: {} })
  const session = await workbench.call('sessions.get', { id })
  expect(session).toMatchObject({ status: 'manual', result: { controller: { K: 2, Ti: 1 }, evaluations: 0 } })
  expect(session.result.figures.settlingTime).toBeCloseTo(Math.log(20) / 2, 9)
  expect(() => designToRepeat(session)).toThrow('set by hand')
})

test('the search takes every word literally, without case or accents', async () => {
  await save(HOSTILE, 2)
  await save('Über rig', 20, { constraints: { uMax: 10 } })
  await workbench.call('sessions.relabel', { id: (await save('Plain', 3)).id, notes: 'for the RIG\nin Zürich' })
  expect(await names({ search: 'rig' })).toEqual(['Plain', 'Über rig'])
  expect(await names({ search: ' zurich  plain ' })).toEqual(['Plain'])
  expect(await names({ search: 'ÜBER fail' })).toEqual(['Über rig'])
  for (const search of ['%', '_', "'); drop table", HOSTILE]) expect(await names({ search })).toEqual([HOSTILE])
})

test('sorting puts numbers in order, infinity on top and what does not exist last', async () => {
  await save('run 10', 2)
  await save('Run 2', 10, { plant: 'exp(-0.01s)/(s+1)' })
  await save('run 3', -1)
  await save('run 20', 4, { plant: 'exp(-0.1s)/(s+1)' })
  expect(await names()).toEqual(['Run 2', 'run 3', 'run 10', 'run 20'])
  expect(await names({ by: 'settlingTime' })).toEqual(['Run 2', 'run 20', 'run 10', 'run 3'])
  expect(await names({ by: 'gainMarginUp', descending: true })).toEqual(['run 10', 'Run 2', 'run 20', 'run 3'])
  const points = await workbench.call('sessions.points', { filter: { search: '', shelf: 'all' }, x: 'gainMarginUp', y: 'ms' })
  expect(points.map(({ name, x }) => [name, x])).toEqual([
    ['Run 2', expect.closeTo(Math.PI / 2 / 0.1, 6)],
    ['run 20', expect.closeTo(Math.PI / 2 / 0.4, 6)],
  ])
})

test('a deleted session comes back whole, and only a deleted one can be removed for good', async () => {
  const { id } = await save('Doomed', 2)
  const starred = await workbench.call('sessions.relabel', { id, starred: true, notes: 'keep' })
  expect(await workbench.call('sessions.purge', { ids: [id] })).toBe(0)
  await expect(workbench.call('sessions.delete', { ids: [id, 'nonesuch'] })).rejects.toThrow('no session "nonesuch"')
  expect(await names({ shelf: 'starred' })).toEqual(['Doomed'])

  await workbench.call('sessions.delete', { ids: [id] })
  expect([await names(), await names({ shelf: 'starred' }), await names({ shelf: 'deleted' })]).toEqual([[], [], ['Doomed']])
  await expect(workbench.call('sessions.get', { id })).rejects.toThrow('is deleted')
  await workbench.call('sessions.restore', { ids: [id] })
  expect(await workbench.call('sessions.get', { id })).toEqual(starred)

  await workbench.call('sessions.delete', { ids: [id] })
  expect(await workbench.call('sessions.purge', { ids: [id] })).toBe(1)
  expect(await names({ shelf: 'deleted' })).toEqual([])
})

test('a name and notes given during a run outlast its end', async () => {
  const finished = runJob(workbench, ENDLESS, 'job')
  const [{ id }] = await workbench.call('sessions.list', null)
  await expect(workbench.call('sessions.relabel', { id, name: '  ' })).rejects.toThrow('must not be empty')
  await workbench.call('sessions.relabel', { id, name: 'Renamed', notes: 'early' })
  await workbench.call('tuning.stop', { job: 'job' })
  await finished
  expect(await workbench.call('sessions.get', { id })).toMatchObject({ name: 'Renamed', notes: 'early', status: 'stopped' })
})

test.each([
  { ...QUICK, optimizer: { budget: 400, seed: 5 } },
  { plant: 'exp(-0.2s)/(s+1)^2', form: 'PI', objective: 'iae', optimizer: { budget: 60, seed: 9 } },
])('running a stored session again gives the same result: $plant', async (design) => {
  const original = await workbench.call('sessions.get', { id: (await runJob(workbench, design)).session.id })
  const { session: repeat } = await runJob(workbench, designToRepeat(original))
  expect({ ...repeat.result, seconds: 0 }).toEqual({ ...original.result, seconds: 0 })
  expect(repeat.history).toEqual(original.history)
  expect(checkRepeat(original, repeat).same).toBe(true)
  expect(checkRepeat(original, { ...repeat, result: { ...repeat.result, controller: { K: 1 } } }).same).toBe(false)
})
