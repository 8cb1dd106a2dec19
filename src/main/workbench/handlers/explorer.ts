import { z } from 'zod'
import type { ExplorerRequests } from '../../../shared/api/explorer'
import type { JobStates } from '../../../shared/api/jobs'
import { functionSpecSchema } from '../../../shared/functions/spec'
import { InputError, messageOf, parseInput } from '../../../shared/input-error'
import { parseRunSpec, parseStudySpec } from '../../../shared/study/spec'
import { planStudy, studyName, type Study, type StudyUpdate } from '../../../shared/study/study'
import { APP_VERSION } from '../../../shared/version'
import { checkCecFolder, resolveFolder, sourceOf, sourcesOf } from '../../cec-folder'
import { runStudy } from '../jobs/study-job'
import { newId } from '../store/ids'
import { StudyStore } from '../store/study-store'
import { identifier, type Handlers, type Services } from './handler'

type Methods<Prefix extends string> = Handlers<Extract<keyof ExplorerRequests, `${Prefix}.${string}`>>

const folder = z.string().min(1).max(4096)

export function explorerHandlers(services: Services): Handlers<keyof ExplorerRequests> {
  return { ...runHandlers(services), ...studyHandlers(services) }
}

function runHandlers(services: Services): Methods<'explorer'> {
  const runLive = async (job: string, state: JobStates['run'], signal: AbortSignal): Promise<void> => {
    try {
      const input = { source: await sourceOf(state.spec.function, state.cecData), optimizer: state.spec.optimizer }
      const outcome = await services.pool.run('liveRun', input, {
        signal,
        onProgress: (progress) => {
          state.history = [...state.history, ...progress.rows]
          services.emit('explorer.progress', { job, ...progress })
        },
      })
      state.ending = { job, outcome }
    } catch (error) {
      state.ending = { job, error: messageOf(error) }
    }
    services.emit('explorer.finished', state.ending)
  }
  return {
    'explorer.checkCecData': { input: z.object({ cecData: folder }), run: ({ cecData }) => checkCecFolder(cecData) },
    'explorer.source': {
      input: z.object({ function: z.unknown(), cecData: folder.optional() }),
      run: (input) => sourceOf(parseInput(functionSpecSchema, input.function), input.cecData),
    },
    'explorer.start': {
      input: z.object({ job: identifier, run: z.unknown(), cecData: folder.optional() }),
      run: ({ job, run, cecData }) => {
        const state: JobStates['run'] = { spec: parseRunSpec(run), cecData, history: [] }
        const title = `${state.spec.optimizer.name} on ${state.spec.function.name}`
        services.jobs.start({ job, kind: 'run', title, state }, (signal) => runLive(job, state, signal))
        return null
      },
    },
  }
}

function studyHandlers(services: Services): Methods<'studies'> {
  const { pool, jobs } = services
  const store = new StudyStore(services.database, services.owners)
  const started = new Set<string>()
  const byId = z.object({ id: identifier })
  return {
    'studies.start': {
      input: z.object({ study: z.unknown(), cecData: folder.optional(), threads: z.number().int().min(1).optional() }),
      run: async ({ study: input, cecData, threads = pool.cores }) => {
        const spec = parseStudySpec(input)
        const sources = await sourcesOf(spec.functions, cecData)
        const plan = planStudy(spec, sources)
        const study: Study = {
          id: newId(),
          name: studyName(spec, plan),
          createdAt: new Date().toISOString(),
          status: 'running',
          appVersion: APP_VERSION,
          spec,
          ...(cecData !== undefined && sources.some(({ cec }) => cec) && { cecData: resolveFolder(cecData) }),
          plan,
          runs: [],
          seconds: 0,
        }
        const state: JobStates['study'] = {}
        const onUpdate = (update: StudyUpdate): void => {
          if (update.status !== 'running') state.ending = { ...update, runs: [] }
          services.emit('studies.update', update)
        }
        started.add(study.id)
        jobs.start({ job: study.id, kind: 'study', title: study.name, state }, (signal) =>
          runStudy({ pool, store, onUpdate }, study, sources, Math.min(threads, pool.cores), signal),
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
    'studies.list': { input: z.null(), run: () => store.list() },
    'studies.get': { input: byId, run: ({ id }) => store.get(id) },
    'studies.delete': {
      input: byId,
      run: async ({ id }) => {
        await jobs.stop(store.idOf(id))
        return store.delete(id)
      },
    },
  }
}
