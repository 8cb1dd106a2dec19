import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { statSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { build } from 'vite'
import { expect, test } from 'vitest'
import { decode, encode } from '../../src/shared/codec'
import { Random } from '../../src/shared/numeric/random'
import { Sandbox } from '../support/cli'
import { databaseIn, openWorkbench, tunedSession, withSql } from './support'

const KILLS = 50

async function bundleWriter(outDir: string) {
  const sqlite = pathToFileURL(createRequire(import.meta.url).resolve('better-sqlite3')).href
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: {
      ssr: path.join(import.meta.dirname, 'endless-writer.ts'),
      outDir,
      rolldownOptions: {
        external: ['better-sqlite3'],
        output: { entryFileNames: 'writer.mjs', paths: { 'better-sqlite3': sqlite } },
      },
    },
  })
  return path.join(outDir, 'writer.mjs')
}

test('after 50 kills every finished session is intact, and every cut-off run is interrupted', async () => {
  using sandbox = new Sandbox()
  const writer = await bundleWriter(path.join(sandbox.directory, 'writer'))
  const random = new Random(1)
  const { result, history } = tunedSession()
  const outcome = sandbox.write('outcome.json', encode({ result, history }))
  const env = { ...process.env, NODE_COMPILE_CACHE: path.join(sandbox.directory, 'cache') }
  const reports = []
  let withinCommit = 0
  for (let kill = 0; kill < KILLS; kill++) {
    const searches = kill % 5 === 0
    const args = [writer, sandbox.dataDirectory, ...(searches ? [] : [outcome])]
    const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] })
    const closed = once(child, 'close')
    let output = ''
    child.stdout.setEncoding('utf8').on('data', (text) => (output += text))
    const awaited = searches ? 'started' : 'history'
    while (!output.includes(awaited) && child.exitCode === null) await Promise.race([once(child.stdout, 'data'), closed])
    await setTimeout(30 * random.uniform())
    child.kill('SIGKILL')
    expect((await closed)[1]).toBe('SIGKILL')
    if (statSync(`${databaseIn(sandbox.dataDirectory)}-journal`).size > 0) withinCommit++
    reports.push(...output.split('\n').slice(0, -1).map(decode))
  }

  await using workbench = openWorkbench(sandbox.dataDirectory)
  expect([...(await workbench.call('storage.notices', null)), ...reports.flatMap(({ notices = [] }) => notices)]).toEqual([])
  expect(withSql(databaseIn(sandbox.dataDirectory), (database) => database.pragma('integrity_check', { simple: true }))).toBe(
    'ok',
  )

  const ids = (await workbench.call('sessions.list', null)).map(({ id }) => id)
  const stored = new Map((await workbench.call('sessions.getMany', { ids })).map((session) => [session.id, session]))
  const finished = reports.filter(({ session }) => session)
  expect(finished.length).toBeGreaterThanOrEqual(40)
  for (const { session, saveError } of finished) {
    expect(saveError).toBeUndefined()
    expect(stored.get(session.id)).toEqual(session)
  }
  expect(reports.filter(({ started }) => started && !stored.has(started))).toEqual([])
  const states = new Set([...stored.values()].map(({ status, result, history }) => `${status} ${!!result} ${history.length > 0}`))
  expect(states).toEqual(new Set(['done true true', 'interrupted false false']))
  console.info(
    `${withinCommit} kills within a write; ${finished.length} finished; ${[...stored.values()].filter(({ result }) => !result).length} interrupted`,
  )
})
