import { spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { RunOwners } from '../../src/main/workbench/store/run-owners'
import { SessionStore } from '../../src/main/workbench/store/session-store'
import { Storage } from '../../src/main/workbench/store/storage'
import { ROOT, Sandbox } from '../support/cli'
import { databaseIn, makeReadOnly, openWorkbench, QUICK, runJob, tunedSession, withSql } from './support'

const PAGE = 4096

async function filled(sandbox: Sandbox, count = 1) {
  const original = tunedSession()
  const sessions = Array.from({ length: count }, (_, i) => ({ ...original, id: `s${String(i).padStart(9, '0')}`, name: `S${i}` }))
  await using workbench = openWorkbench(sandbox.dataDirectory)
  await workbench.call('sessions.import', { sessions })
  await workbench.call('drafts.save', { name: 'design', content: 'typed' })
  return { sessions, file: databaseIn(sandbox.dataDirectory) }
}

function setAsideIn({ dataDirectory }: Sandbox) {
  return readdirSync(dataDirectory)
    .filter((name) => /^gainsmith-damaged-.*\.db$/.test(name))
    .map((name) => path.join(dataDirectory, name))
}

describe('a write that fails', () => {
  test.skipIf(process.platform === 'win32')('on a disk that takes no byte, the command line still lists and tunes', async () => {
    using sandbox = new Sandbox()
    const { file } = await filled(sandbox)
    const before = readFileSync(file)
    const withoutRoom = (...args: string[]) =>
      spawnSync('sh', ['-c', 'ulimit -f 0; exec "$@"', 'sh', process.execPath, path.join(ROOT, 'bin', 'gainsmith.js'), ...args], {
        env: { ...process.env, GAINSMITH_DATA_DIR: sandbox.dataDirectory },
        encoding: 'utf8',
      })
    const tuned = withoutRoom('tune', sandbox.write('design.json', QUICK), '--json')
    expect(JSON.parse(tuned.stdout).controller).toEqual(tunedSession().result.controller)
    expect(tuned.stderr).toMatch(/could not be saved: .*full/)
    expect(tuned.status).toBe(3)
    expect(JSON.parse(withoutRoom('sessions', 'list', '--json').stdout)).toMatchObject([{ name: 'S0' }])
    expect(readFileSync(file).equals(before)).toBe(true)
  })

  test('a disk that fills during a save leaves no half of a session, and the save can be repeated', () => {
    using sandbox = new Sandbox()
    const storage = new Storage(sandbox.dataDirectory)
    const store = new SessionStore(storage, new RunOwners(storage.database, sandbox.dataDirectory))
    // Its first row fits in a page that exists already; its second does not.
    const session = tunedSession(QUICK, { error: 'x'.repeat(2 * PAGE) })
    storage.database.pragma('max_page_count = 1')
    expect(() => store.save(session)).toThrow(expect.toSatisfy((error) => storage.explain(error) === 'the disk is full'))
    expect(storage.database.prepare('SELECT id FROM sessions').all()).toEqual([])
    storage.database.pragma('max_page_count = 100000')
    store.save(session)
    expect(store.get(session.id)).toEqual(session)
    storage.database.close()
  })

  test('a read-only database is read, and a result that it refuses is delivered with the cause', async () => {
    using sandbox = new Sandbox()
    const { file, sessions } = await filled(sandbox)
    makeReadOnly(file)
    await using workbench = openWorkbench(sandbox.dataDirectory)
    expect(await workbench.call('sessions.get', { id: 's' })).toEqual(sessions[0])
    expect(await runJob(workbench, QUICK)).toMatchObject({
      session: { status: 'done', result: { controller: sessions[0].result.controller } },
      saveError: expect.stringContaining('read-only'),
    })
    await expect(workbench.call('sessions.delete', { ids: ['s'] })).rejects.toThrow('read-only')
  })

  test('without any data folder, tuning goes on', async () => {
    using sandbox = new Sandbox()
    await using workbench = openWorkbench(path.join(sandbox.write('a-file', ''), 'data'))
    expect(await workbench.call('storage.notices', null)).toMatchObject([{ kind: 'unavailable' }])
    expect(await runJob(workbench, QUICK)).toMatchObject({
      session: { status: 'done' },
      saveError: expect.stringContaining('cannot be used'),
    })
  })
})

test('every commit is flushed, also from the cache of a Mac', () => {
  using sandbox = new Sandbox()
  const { database } = new Storage(sandbox.dataDirectory)
  expect(['synchronous', 'fullfsync'].map((name) => database.pragma(name, { simple: true }))).toEqual([2, 1])
  database.close()
})

test('a database from a newer version is refused, and left byte for byte', async () => {
  using sandbox = new Sandbox()
  const { file } = await filled(sandbox)
  withSql(file, (database) => database.pragma('user_version = 999'))
  const before = readFileSync(file)
  const tuned = await sandbox.run('tune', sandbox.write('design.json', QUICK), '--json')
  expect(tuned).toMatchObject({ status: 3, stderr: expect.stringContaining('a newer version of Gainsmith wrote it') })
  expect(JSON.parse(tuned.stdout).figures.stable).toBe(true)
  await using workbench = openWorkbench(sandbox.dataDirectory)
  await expect(workbench.call('sessions.list', null)).rejects.toThrow('a newer version')
  expect(readFileSync(file).equals(before)).toBe(true)
  expect(setAsideIn(sandbox)).toEqual([])
})

describe('a damaged database', () => {
  const COUNT = 30
  const middleOf = (bytes: Buffer) => PAGE * Math.floor(bytes.length / PAGE / 2)

  test.each([
    ['a ruined header', (bytes) => bytes.fill('x', 0, 100), 0],
    ['a cut-off end', (bytes) => bytes.subarray(0, middleOf(bytes)), 5],
    ['pages of noise', (bytes) => bytes.fill(0xa5, middleOf(bytes), middleOf(bytes) + 4 * PAGE), 20],
  ])('with %s is set aside as it is, and what can be read is recovered', async (_kind, damage, atLeast) => {
    using sandbox = new Sandbox()
    const { file, sessions } = await filled(sandbox, COUNT)
    const damaged = damage(readFileSync(file))
    writeFileSync(file, damaged)

    await using workbench = openWorkbench(sandbox.dataDirectory)
    const [{ kind, message }] = await workbench.call('storage.notices', null)
    const [kept] = setAsideIn(sandbox)
    expect(readFileSync(kept).equals(damaged)).toBe(true)
    const ids = (await workbench.call('sessions.list', null)).map(({ id }) => id).toSorted()
    expect(ids.length).toBeGreaterThanOrEqual(atLeast)
    expect(ids.length).toBeLessThan(COUNT)
    expect(await workbench.call('sessions.getMany', { ids })).toEqual(sessions.filter(({ id }) => ids.includes(id)))
    expect(await workbench.call('drafts.get', { name: 'design' })).toBe(atLeast > 0 ? 'typed' : null)
    expect([kind, message.includes(kept), message.includes(`${ids.length} recovered`)]).toEqual(['set-aside', true, true])
  })

  test('is reported by the command line, and never replaces one that was set aside before', async () => {
    using sandbox = new Sandbox()
    mkdirSync(sandbox.dataDirectory)
    writeFileSync(databaseIn(sandbox.dataDirectory), 'first'.repeat(100))
    await openWorkbench(sandbox.dataDirectory).close()
    writeFileSync(databaseIn(sandbox.dataDirectory), 'second'.repeat(100))
    const listed = await sandbox.run('sessions', 'list', '--json')
    expect(listed).toMatchObject({ status: 0, stdout: '[]\n', stderr: expect.stringContaining('has been set aside as') })
    expect(
      setAsideIn(sandbox)
        .map((file) => readFileSync(file).length)
        .toSorted((a, b) => a - b),
    ).toEqual([500, 600])
  })

  test('that is too large to check at every start is checked after a read has met the damage', async () => {
    using sandbox = new Sandbox()
    const { file } = await filled(sandbox, 3)
    const root = withSql(file, (database) => {
      database.prepare("INSERT INTO drafts VALUES ('ballast', ?)").run(randomBytes(9e6).toString('hex'))
      return database.prepare("SELECT rootpage FROM sqlite_schema WHERE name = 'session_details'").pluck().get()
    })
    writeFileSync(file, readFileSync(file).fill(0xa5, (root - 1) * PAGE, root * PAGE))
    {
      await using workbench = openWorkbench(sandbox.dataDirectory)
      await expect(workbench.call('sessions.get', { id: 's000000001' })).rejects.toThrow(/damaged.*Restart/)
    }
    await using workbench = openWorkbench(sandbox.dataDirectory)
    expect(await workbench.call('storage.notices', null)).toMatchObject([{ kind: 'set-aside' }])
  })
})
