import { z } from 'zod'
import { RUNS_PER_PAGE, type ExplorerRequests } from '../../../shared/api/explorer'
import type { JobStates } from '../../../shared/api/jobs'
import { InputError } from '../../../shared/input-error'
import { parseStudySpec } from '../../../shared/study/spec'
import { plannedRuns, studyName, type RunRecord, type Study, type StudyUpdate } from '../../../shared/study/study'
import { APP_VERSION } from '../../../shared/version'
import { resolveFolder, sourcesOf } from '../../cec-folder'
import { ENGINE } from '../engine'
import { runStudy, type StudyServices } from '../jobs/study-job'
import { newId } from '../store/ids'
import { unpackRuns, type RunBatch } from '../store/run-batch'
import { folder, identifier, type Handlers, type Services } from './handler'

export function studyHandlers({
  pool,
  jobs,
  store,
  emit,
}: Services): Handlers<Extract<keyof ExplorerRequests, `studies.${string}`>> {
  const started = new Set<string>()
  const running = new Map<string, { study: Study; unsaved: RunBatch[] }>()
  const byId = z.object({ id: identifier })
  const page = async (id: string, from: number): Promise<RunRecord[]> =>
    unpackRuns(await store.read('studyRuns', id, from, from + RUNS_PER_PAGE))
  return {
    'studies.start': {
      input: z.object({ study: z.unknown(), cecData: folder.optional(), threads: z.number().int().min(1).optional() }),
      run: async ({ study: input, cecData, threads: asked = pool.cores }) => {
        const spec = parseStudySpec(input)
        const sources = await sourcesOf(spec.functions, cecData)
        const threads = Math.min(asked, pool.cores)
        const begun = performance.now()
        const [plan] = await Promise.all([pool.run('planStudy', { spec, sources }), pool.startThreads(threads - 1)])
        const study: Study = {
          id: newId(),
          name: studyName(spec, plan),
          createdAt: new Date().toISOString(),
          status: 'running',
          appVersion: APP_VERSION,
          spec,
          ...(cecData !== undefined && sources.some(({ cec }) => cec) && { cecData: resolveFolder(cecData) }),
          plan: { ...plan, engine: ENGINE },
          runs: [],
          seconds: (performance.now() - begun) / 1000,
        }
        const state: JobStates['study'] = {}
        const services: StudyServices = {
          pool,
          unsaved: [],
          save: (head, runs) => store.write('saveStudy', head, runs),
          onUpdate: (update: StudyUpdate) => {
            if (update.status !== 'running') {
              state.ending = update
              running.delete(study.id)
            }
            emit('studies.update', update)
          },
        }
        started.add(study.id)
        running.set(study.id, { study, unsaved: services.unsaved })
        jobs.start({ job: study.id, kind: 'study', title: study.name, state }, (signal) =>
          runStudy(services, study, sources, threads, signal),
        )
        return study
      },
    },
    'studies.stop': {
      input: byId,
      run: ({ id }) => {
        if (!started.has(id)) throw InputError.at('', 'another Gainsmith process started this study; stop it there')
        void jobs.stop(id)
        return null
      },
    },
    'studies.list': { input: z.null(), run: () => store.read('studyList') },
    'studies.get': {
      input: byId.extend({ paged: z.boolean().optional() }),
      run: async ({ id, paged }) => {
        const own = running.get(id)
        const unsaved = own?.unsaved.flatMap(unpackRuns) ?? []
        const head = own?.study ?? (await store.read('study', id))
        const runs = new Map(unsaved.map((run) => [run.index, run]))
        for (let from = 0; from < (paged ? 0 : plannedRuns(head)); from += RUNS_PER_PAGE)
          for (const run of await page(head.id, from)) runs.set(run.index, run)
        return { ...head, runs: [...runs.values()].sort((a, b) => a.index - b.index) }
      },
    },
    'studies.runs': { input: byId.extend({ from: z.number().int().min(0) }), run: ({ id, from }) => page(id, from) },
    'studies.delete': {
      input: byId,
      run: async ({ id }) => {
        const deleted = await store.write('deleteStudy', id)
        await jobs.stopDeleted([deleted.id])
        return deleted
      },
    },
  }
}
