import { expect, test } from 'vitest'
import { manualSession } from '../../src/main/workbench/handlers/new-session'
import { parseDesign } from '../../src/shared/design/design'
import { HOSTILE, openWorkbench, QUICK, tunedSession } from '../store/support'
import { Sandbox } from '../support/cli'

async function sandboxWith(...sessions) {
  const sandbox = new Sandbox()
  await using workbench = openWorkbench(sandbox.dataDirectory)
  await workbench.call('sessions.import', { sessions })
  return sandbox
}

test('compare prints the table, with names that cannot steer the terminal', async () => {
  const slow = manualSession(parseDesign({ name: HOSTILE, plant: '1/(s+1)' }), { K: 2, Ti: 1 })
  const fast = manualSession(parseDesign({ plant: '2/(s+1)' }), { K: 2, Ti: 1 })
  using sandbox = await sandboxWith(slow, fast)
  const { stdout, status } = await sandbox.run('sessions', 'compare', slow.id, fast.id, '--baseline', fast.id.slice(0, 9))
  expect(status).toBe(0)
  expect(stdout).toMatch(/Settling time +1\.498 s \(\+100 %\) +748\.9 ms \*\n/)
  expect(stdout).toContain('! The plants differ')
  expect(stdout).toContain(HOSTILE.replace('\u001B', ' '))
  expect(await sandbox.run('sessions', 'compare', slow.id)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('2 to 8'),
  })
})

test('a session is edited, carried to another machine and run again there', async () => {
  const session = tunedSession(QUICK)
  using here = await sandboxWith(session)
  using there = new Sandbox()
  const edited = await here.run('sessions', 'edit', session.id, '--name', HOSTILE, '--notes', 'a\n\u001B[2Jb', '--star')
  expect(edited.stdout).toContain('★\n  | a\n  |  [2Jb\n')
  const file = there.write('carried.json', (await here.run('sessions', 'export')).stdout)
  expect((await there.run('sessions', 'import', file)).stdout).toBe('Imported 1 session.\n')
  const repeat = await there.run('sessions', 'rerun', session.id, '--json')
  expect(JSON.parse(repeat.stdout).controller).toEqual(session.result.controller)
  expect(repeat.stderr).toBe('The repeat gave the same result.\n')
  await using workbench = openWorkbench(there.dataDirectory)
  expect(await workbench.call('sessions.get', { id: session.id })).toEqual({
    ...session,
    name: HOSTILE,
    notes: 'a\n\u001B[2Jb',
    starred: true,
  })
})
