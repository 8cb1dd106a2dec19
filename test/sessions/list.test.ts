import { copyFileSync, mkdirSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { listText } from '../../src/main/cli/session-tables'
import { manualSession } from '../../src/main/workbench/handlers/new-session'
import { baselineOf, parseDesign } from '../../src/shared/design/design'
import { EVERY_SESSION } from '../../src/shared/sessions/query'
import { databaseIn, openWorkbench } from '../store/support'
import { ROOT, Sandbox } from '../support/cli'

function byHand(file, day: number) {
  const design = parseDesign({ name: 'Rig', plant: '1/(s+1)', ...file })
  return { ...manualSession(design, baselineOf(design)), createdAt: `2026-01-0${day}T00:00:00.000Z` }
}

test('the list has the controller, its gains and an honest verdict, and numbers the runs of one name', async () => {
  using sandbox = new Sandbox()
  await using workbench = openWorkbench(sandbox.dataDirectory)
  const klipper = { name: 'klipper', settings: { pid_Kp: 10.2, pid_Ki: 0.5 } }
  const sessions = [
    byHand({ controller: { K: 2, Ti: 1 }, constraints: { uMax: 1 } }, 3),
    byHand({ controller: { K: 2, Ti: 1 } }, 1),
    byHand({ plant: '300/(60s+1)', stepSize: 10, target: klipper, constraints: { ms: 2 } }, 2),
    byHand({ name: 'Other', controller: { K: 3, Ti: 1 } }, 4),
  ]
  await workbench.call('sessions.import', { sessions })
  await workbench.call('sessions.delete', { ids: [sessions[1].id] })
  const list = await workbench.call('sessions.list', null)
  expect(listText(list).split('\n').slice(1)).toEqual([
    expect.stringMatching(/ no limits .* 1\/\(s\+1\) +continuous +K 3, Ti 1 +Other$/),
    expect.stringMatching(/ FAIL .* Rig #3$/),
    expect.stringMatching(/ pass .* klipper, 300 ms +pid_Kp 10.2, pid_Ki 0.5, pid_Kd 0 +Rig #2$/),
  ])
  const find = (search, by = 'name') =>
    workbench.call('sessions.find', { filter: { search, shelf: 'all' }, order: { by, descending: true } })
  expect([await find('pass'), await find('klipper')]).toEqual([[sessions[2].id], [sessions[2].id]])
  expect(await find('', 'feasible')).toEqual([2, 3, 0].map((i) => sessions[i].id))
})

test('the sessions of release 0.1 have them too', async () => {
  using sandbox = new Sandbox()
  mkdirSync(sandbox.dataDirectory)
  copyFileSync(path.join(ROOT, 'test', 'fixtures', 'databases', 'v1.db'), databaseIn(sandbox.dataDirectory))
  await using workbench = openWorkbench(sandbox.dataDirectory)
  const list = await workbench.call('sessions.list', null)
  const [manual, tuned, failed] = ['By hand', 'Levitation', 'Failed'].map((name) => list.find((row) => row.name === name))
  const { result } = await workbench.call('sessions.get', { id: tuned.id })
  expect(manual.summary).toMatchObject({ level: 'unchecked', gains: { K: 2, Ti: 1 } })
  expect(tuned.summary).toMatchObject({ level: result.notices.length > 0 ? 'doubt' : 'pass', gains: result.controller })
  expect(failed.summary).toBeUndefined()
  const points = await workbench.call('sessions.points', { filter: EVERY_SESSION, x: 'settlingTime', y: 'uMax' })
  expect(points.map(({ level }) => level)).toEqual([tuned.summary.level, 'unchecked'])
})
