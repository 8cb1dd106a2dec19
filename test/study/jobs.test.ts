import path from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { EXPLORER_TASKS } from '../../src/main/workbench/jobs/explorer-tasks'
import { Scheduler } from '../../src/main/workbench/jobs/scheduler'
import { runStudy } from '../../src/main/workbench/jobs/study-job'
import { openDatabase } from '../../src/main/workbench/store/database'
import { RunPacker, unpackRuns } from '../../src/main/workbench/store/run-batch'
import { RunOwners } from '../../src/main/workbench/store/run-owners'
import { StudyStore } from '../../src/main/workbench/store/study-store'
import { updatedStudy } from '../../src/shared/study/study'
import { Sandbox } from '../support/cli'
import { finishedStudy, newStudy, studyWithValues } from './support'

function packRuns(runs) {
  const packer = new RunPacker()
  runs.forEach((run) => packer.add(run))
  return packer.take()
}

const SMALL = { budget: 100, runs: 6 }

/** Runs a study with the real task, in this thread. `cancelled` is polled at each evaluation. */
async function run({
  scheduler = new Scheduler(2),
  save = () => {},
  stop = new AbortController(),
  cancelled = () => false,
  around = (task) => task(),
} = {}) {
  const { study: planned, sources } = newStudy(SMALL)
  const seen = { study: planned, saveError: undefined }
  const pool = {
    runInTurn: (_name, slice, { signal, onProgress }) =>
      scheduler.inTurn(signal, async () => around(() => EXPLORER_TASKS.studySlice(slice, { cancelled, onProgress }))),
  }
  const onUpdate = (update) => Object.assign(seen, { study: updatedStudy(seen.study, update), saveError: update.saveError })
  await runStudy(
    { pool, save: async (...args) => save(...args), unsaved: [], onUpdate },
    { ...planned, id: crypto.randomUUID() },
    sources,
    2,
    stop.signal,
  )
  return seen
}

describe('a study job', () => {
  test('keeps the finished runs when stopped, and drops the one cut short', async () => {
    const stop = new AbortController()
    let evaluations = 0
    const cancelled = () => {
      if (++evaluations > 250) stop.abort()
      return stop.signal.aborted
    }
    const { study } = await run({ stop, cancelled })
    expect(study.status).toBe('stopped')
    expect(study.runs).toEqual(finishedStudy(SMALL).runs.slice(0, 2))
  })

  test('reports a full disk, and still delivers every run', async () => {
    const save = () => {
      throw new Error('disk is full')
    }
    expect(await run({ save })).toMatchObject({ saveError: 'disk is full', study: { status: 'done', runs: { length: 6 } } })
  })

  test('saves everything at the end if only an earlier write failed', async () => {
    const saved = []
    const save = ({ status }, runs) => {
      if (status === 'running') throw new Error('busy')
      saved.push(...runs.flatMap(unpackRuns))
    }
    expect((await run({ save })).saveError).toBeUndefined()
    expect(saved).toHaveLength(6)
  })

  test('fails with the cause if a thread does', async () => {
    const { study } = await run({ around: () => Promise.reject(new Error('out of memory')) })
    expect(study).toMatchObject({ status: 'failed', error: 'out of memory' })
  })

  test('shares the cores with other studies', async () => {
    const scheduler = new Scheduler(2)
    let inFlight = 0
    let most = 0
    const around = async (task) => {
      most = Math.max(most, ++inFlight)
      await nextTurn()
      inFlight--
      return task()
    }
    const studies = await Promise.all([1, 2, 3].map(() => run({ scheduler, around })))
    expect(studies.map(({ study }) => study.runs.length)).toEqual([6, 6, 6])
    expect(most).toBe(2)
  })
})

test('a batch keeps runs of any length and any text, and the next one leaves it alone', () => {
  const [first] = finishedStudy(SMALL).runs
  const values = Array.from({ length: 30_000 }, (_, n) => 1 / (n + 3))
  const runs = [
    { ...first, minimum: '−π\n𝛑' },
    { ...first, index: 7, trace: { evaluations: values.map((_, n) => n), values } },
    { ...first, index: 9, value: -Infinity },
  ]
  const packer = new RunPacker()
  const fullness = runs.map((record) => (packer.add(record), packer.isFull))
  const batch = packer.take()
  packer.add(runs[2])
  expect(fullness).toEqual([false, true, true])
  expect(packer.take()).toMatchObject({ position: 9, count: 1 })
  expect(packer.take()).toBeUndefined()
  expect(unpackRuns(batch)).toEqual(runs)
  expect(unpackRuns({ records: new Uint8Array() })).toEqual([])
})

test('the store returns a study whole, marks it when its process is gone, and deletes its runs with it', () => {
  using sandbox = new Sandbox()
  const database = openDatabase(path.join(sandbox.directory, 'studies.db'))
  const owners = new RunOwners(database, sandbox.dataDirectory)
  const store = new StudyStore(database, owners)
  const study = { ...studyWithValues({ runs: 3 }, (_f, _o, n) => [0.1, Infinity, 1e-300][n]), name: `'); DROP TABLE studies; --` }
  store.save(study, [packRuns(study.runs.slice(0, 1))])
  store.save(study, [packRuns(study.runs.slice(1))])
  expect({ ...store.get('ab'), runs: unpackRuns(store.runs('abc', 0, 3)) }).toEqual(study)
  owners.close()
  expect(store.list()).toMatchObject([{ status: 'interrupted', finishedRuns: 3, plannedRuns: 3 }])
  store.delete('abc')
  // Its job may save once more before it hears of that.
  store.save(study, [packRuns(study.runs)])
  expect(database.prepare('SELECT count(*) FROM study_runs').pluck().get()).toBe(0)
  expect(() => store.get('abc')).toThrow('there is no study "abc"')
  database.close()
})
