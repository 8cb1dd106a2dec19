import { availableParallelism } from 'node:os'
import { z } from 'zod'
import type { ExplorerRequests } from '../../../shared/api/explorer'
import { functionSpecSchema } from '../../../shared/functions/spec'
import { InputError, messageOf, parseInput } from '../../../shared/input-error'
import { parseRunSpec, parseStudySpec, type RunSpec } from '../../../shared/study/spec'
import { planStudy, studyName, type Study, type StudyUpdate } from '../../../shared/study/study'
import { APP_VERSION } from '../../../shared/version'
import { checkCecFolder, resolveFolder, sourceOf, sourcesOf } from '../../cec-folder'
import { Slots } from '../jobs/slots'
import { runStudy } from '../jobs/study-job'
import { newId } from '../store/ids'
import { StudyStore } from '../store/study-store'
import { identifier, type Handlers, type Services } from './handler'

type Methods<Prefix extends string> = Handlers<Extract<keyof ExplorerRequests, `${Prefix}.${string}`>>

const folder = z.string().min(1).max(4096)

export function explorerHandlers(services: Services): Handlers<keyof ExplorerRequests> {
  // All explorer work together fills the cores and no more, which leaves the pool's spare thread to a tuning job.
  const slots = new Slots(availableParallelism())
  return { ...runHandlers(services, slots), ...studyHandlers(services, slots) }
}

function runHandlers(services: Services, slots: Slots): Methods<'explorer'> {
  const runLive = async (job: string, spec: RunSpec, cecData: string | undefined, signal: AbortSignal): Promise<void> => {
    try {
      const input = { source: await sourceOf(spec.function, cecData), optimizer: spec.optimizer }
      const outcome = await slots.use(signal, () =>
        services.pool.run('liveRun', input, {
          signal,
          onProgress: (progress) => services.emit('explorer.progress', { job, ...progress }),
        }),
      )
      services.emit('explorer.finished', { job, outcome })
    } catch (error) {
      services.emit('explorer.finished', { job, error: messageOf(error) })
    }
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
        const spec = parseRunSpec(run)
        services.jobs.start(job, (signal) => runLive(job, spec, cecData, signal))
        return null
      },
    },
    'explorer.stop': {
      input: z.object({ job: identifier }),
      run: ({ job }) => {
        services.jobs.stop(job)
        return null
      },
    },
  }
}

function studyHandlers(services: Services, slots: Slots): Methods<'studies'> {
  const store = new StudyStore(services.database, services.owners)
  const started = new Set<string>()
  const byId = z.object({ id: identifier })
  return {
    'studies.start': {
      input: z.object({ study: z.unknown(), cecData: folder.optional(), threads: z.number().int().min(1).optional() }),
      run: async ({ study: input, cecData, threads = slots.count }) => {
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
        const onUpdate = (update: StudyUpdate): void => services.emit('studies.update', update)
        started.add(study.id)
        services.jobs.start(study.id, (signal) =>
          runStudy({ pool: services.pool, slots, store, onUpdate }, study, sources, Math.min(threads, slots.count), signal),
        )
        return study
      },
    },
    'studies.stop': {
      input: byId,
      run: ({ id }) => {
        if (!started.has(id)) throw InputError.at('', 'another Gainsmith process started this study; stop it there')
        services.jobs.stop(id)
        return null
      },
    },
    'studies.list': { input: z.null(), run: () => store.list() },
    'studies.get': { input: byId, run: ({ id }) => store.get(id) },
    'studies.delete': { input: byId, run: ({ id }) => store.delete(id) },
  }
}
