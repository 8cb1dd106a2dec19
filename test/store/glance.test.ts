import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { glanceAtDraft, glanceAtSession } from '../../src/main/workbench/store/glance'
import { Store } from '../../src/main/workbench/store/store'
import type { Session } from '../../src/shared/sessions/session'
import { ROOT, Sandbox } from '../support/cli'
import { databaseIn, HOSTILE, QUICK, tunedSession, withSql } from './support'

function sandboxWith(...sessions: Session[]) {
  const sandbox = new Sandbox()
  const { writes } = new Store(sandbox.dataDirectory)
  writes.saveDraft('design', HOSTILE)
  for (const session of sessions) writes.saveSession(session)
  writes.close()
  return sandbox
}

test('it reads the draft and a session as they were saved, and changes nothing', () => {
  const session = tunedSession(QUICK, { name: HOSTILE, starred: true })
  using sandbox = sandboxWith(session)
  const before = readFileSync(databaseIn(sandbox.dataDirectory))
  expect(glanceAtDraft(sandbox.dataDirectory, 'design')).toBe(HOSTILE)
  expect(glanceAtDraft(sandbox.dataDirectory, 'other')).toBeNull()
  expect(glanceAtSession(sandbox.dataDirectory, session.id)).toEqual(session)
  expect(readFileSync(databaseIn(sandbox.dataDirectory)).equals(before)).toBe(true)
})

test('without a database there is no draft, and none is made', () => {
  using sandbox = new Sandbox()
  expect(glanceAtDraft(sandbox.dataDirectory, 'design')).toBeNull()
  expect(existsSync(databaseIn(sandbox.dataDirectory))).toBe(false)
})

test('it leaves to the store a session that is deleted, running, unknown or has lists in its plant', () => {
  const [deleted, running] = [tunedSession(), tunedSession(QUICK, { status: 'running' })]
  const listed = tunedSession({ ...QUICK, plant: '[2]/[10,1]' })
  using sandbox = sandboxWith(deleted, running, listed)
  withSql(databaseIn(sandbox.dataDirectory), (database) =>
    database.prepare("UPDATE sessions SET deleted_at = '2026-01-01' WHERE id = ?").run(deleted.id),
  )
  for (const id of [deleted.id, running.id, listed.id, 'unknown'])
    expect(glanceAtSession(sandbox.dataDirectory, id)).toBeUndefined()
})

test.each<[string, (file: string) => void]>([
  ['of an earlier version', (file) => copyFileSync(path.join(ROOT, 'test/fixtures/databases/v1.db'), file)],
  ['of a later version', (file) => withSql(file, (database) => database.pragma('user_version = 99'))],
  ['damaged', (file) => writeFileSync(file, 'not a database'.repeat(100))],
])('it leaves to the store a database that is %s', (_, change) => {
  using sandbox = sandboxWith()
  change(databaseIn(sandbox.dataDirectory))
  expect(glanceAtDraft(sandbox.dataDirectory, 'design')).toBeUndefined()
})

test('it leaves to the store a database that is locked', () => {
  using sandbox = sandboxWith()
  withSql(databaseIn(sandbox.dataDirectory), (database) => {
    database.exec('BEGIN EXCLUSIVE')
    expect(glanceAtDraft(sandbox.dataDirectory, 'design')).toBeUndefined()
  })
})
