import { copyFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { MIGRATIONS } from '../../src/main/workbench/store/migrations'
import { Storage } from '../../src/main/workbench/store/storage'
import { decode } from '../../src/shared/codec'
import { readSessionFile } from '../../src/shared/sessions/session-file'
import { ROOT, Sandbox } from '../support/cli'
import { databaseIn, makeReadOnly, openWorkbench, withSql } from './support'

const CURRENT = MIGRATIONS.length
const VERSIONS = MIGRATIONS.map((_, i) => i + 1)
const fixture = (version: number, extension: string) =>
  path.join(ROOT, 'test', 'fixtures', 'databases', `v${version}.${extension}`)

function withFixture(version: number) {
  const sandbox = new Sandbox()
  mkdirSync(sandbox.dataDirectory)
  copyFileSync(fixture(version, 'db'), databaseIn(sandbox.dataDirectory))
  return sandbox
}

const backupsIn = ({ dataDirectory }: Sandbox) => readdirSync(dataDirectory).filter((name) => name.includes('backup'))

const contentOf = (file: string) =>
  withSql(file, (database) => ({
    version: database.pragma('user_version', { simple: true }),
    rows: database.prepare('SELECT * FROM sessions JOIN session_details USING (id) ORDER BY id').all(),
  }))

test.each(VERSIONS)('a database of version %i opens whole', async (version) => {
  using sandbox = withFixture(version)
  await using workbench = openWorkbench(sandbox.dataDirectory)
  expect(await workbench.call('storage.notices', null)).toEqual([])
  const { sessions } = decode(readFileSync(fixture(version, 'sessions'), 'utf8'))
  expect(await workbench.call('sessions.list', null)).toHaveLength(4)
  expect(await workbench.call('sessions.getMany', { ids: sessions.map(({ id }) => id) })).toMatchObject(sessions)
  expect(await workbench.call('drafts.get', { name: 'design' })).toContain('Half typed')
  const study = JSON.parse(readFileSync(fixture(version, 'study.json'), 'utf8'))
  expect(await sandbox.json('studies', 'show', study.study)).toMatchObject(study)
})

test.each(VERSIONS)('a session file from the time of version %i is imported with the same figures', async (version) => {
  using sandbox = new Sandbox()
  await using workbench = openWorkbench(sandbox.dataDirectory)
  const imported = await workbench.call('sessions.import', {
    sessions: readSessionFile(readFileSync(fixture(version, 'sessions'))),
  })
  expect(imported.map(({ added, corrected }) => added && !corrected)).toEqual([true, true, true, true])
})

test.each(VERSIONS)('a damaged database of version %i keeps its study and its form', async (version) => {
  using sandbox = withFixture(version)
  withSql(databaseIn(sandbox.dataDirectory), (database) => database.exec('ALTER TABLE sessions DROP COLUMN plant'))
  await using workbench = openWorkbench(sandbox.dataDirectory)
  expect(await workbench.call('storage.notices', null)).toMatchObject([{ kind: 'set-aside' }])
  expect(await workbench.call('studies.list', null)).toMatchObject([{ finishedRuns: 6 }])
  expect(await workbench.call('drafts.get', { name: 'design' })).toContain('Half typed')
})

test('a read-only database of the first version is read whole, and left as it is', async () => {
  using sandbox = withFixture(1)
  const file = databaseIn(sandbox.dataDirectory)
  makeReadOnly(file)
  const before = readFileSync(file)
  await using workbench = openWorkbench(sandbox.dataDirectory)
  expect(await workbench.call('sessions.list', null)).toHaveLength(4)
  expect(await workbench.call('studies.list', null)).toMatchObject([{ finishedRuns: 6 }])
  await expect(workbench.call('drafts.save', { name: 'design', content: '' })).rejects.toThrow('read-only')
  expect([readFileSync(file).equals(before), backupsIn(sandbox)]).toEqual([true, []])
})

test('a migration backs the database up first, and only once', () => {
  using sandbox = withFixture(CURRENT)
  const file = databaseIn(sandbox.dataDirectory)
  const before = contentOf(file)
  const migrations = [...MIGRATIONS, 'ALTER TABLE sessions ADD COLUMN colour TEXT; UPDATE sessions SET colour = upper(name)']
  for (let start = 0; start < 2; start++) new Storage(sandbox.dataDirectory, migrations).require().close()

  expect(backupsIn(sandbox)).toEqual([expect.stringMatching(`^gainsmith-backup-v${CURRENT}-.*\\.db$`)])
  expect(contentOf(path.join(sandbox.dataDirectory, backupsIn(sandbox)[0]))).toEqual(before)
  expect(contentOf(file)).toEqual({
    version: CURRENT + 1,
    rows: before.rows.map((row) => ({ ...row, colour: row.name.toUpperCase() })),
  })
})

test('a migration that fails changes nothing', () => {
  using sandbox = withFixture(CURRENT)
  const storage = new Storage(sandbox.dataDirectory, [...MIGRATIONS, 'DELETE FROM sessions; SELECT * FROM nowhere'])
  expect(storage.notices).toMatchObject([{ kind: 'unavailable', message: expect.stringContaining('nowhere') }])
  expect(readFileSync(databaseIn(sandbox.dataDirectory)).equals(readFileSync(fixture(CURRENT, 'db')))).toBe(true)
})

test('no migration runs if the backup cannot be written', () => {
  using sandbox = withFixture(CURRENT)
  const file = databaseIn(sandbox.dataDirectory)
  mkdirSync(`${file}.partial-backup`)
  const storage = new Storage(sandbox.dataDirectory, [...MIGRATIONS, 'DELETE FROM sessions'])
  expect(storage.notices).toMatchObject([{ kind: 'unavailable' }])
  expect(contentOf(file)).toMatchObject({ version: CURRENT, rows: { length: 4 } })
})
