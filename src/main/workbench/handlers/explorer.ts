import { z } from 'zod'
import type { ExplorerRequests } from '../../../shared/api/explorer'
import type { JobStates } from '../../../shared/api/jobs'
import { functionSpecSchema } from '../../../shared/functions/spec'
import type { FunctionSource } from '../../../shared/functions/test-function'
import { messageOf } from '../../../shared/input-error'
import { parseInput } from '../../../shared/schema'
import { parseSettingsSearch } from '../../../shared/study/settings-search'
import { parseRunSpec } from '../../../shared/study/spec'
import { checkCecFolder, sourceOf, sourcesOf } from '../../cec-folder'
import { ENGINE } from '../engine'
import { folder, identifier, type Handlers, type Services } from './handler'

export function explorerHandlers(services: Services): Handlers<Extract<keyof ExplorerRequests, `explorer.${string}`>> {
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
      state.ending = { job, outcome, engine: ENGINE }
    } catch (error) {
      state.ending = { job, error: messageOf(error) }
    }
    services.emit('explorer.finished', state.ending)
  }
  const tuneSettings = async (
    job: string,
    state: JobStates['settings'],
    source: FunctionSource,
    signal: AbortSignal,
  ): Promise<void> => {
    try {
      const found = await services.pool.run(
        'searchSettings',
        { spec: state.spec, source },
        {
          signal,
          onProgress: (progress) => {
            state.found = progress
            services.emit('explorer.settingsProgress', { job, found: progress })
          },
        },
      )
      state.ending = { job, found, stopped: signal.aborted }
    } catch (error) {
      state.ending = { job, error: messageOf(error) }
    }
    services.emit('explorer.settingsFinished', state.ending)
  }
  return {
    'explorer.checkCecData': { input: z.object({ cecData: folder }), run: ({ cecData }) => checkCecFolder(cecData) },
    'explorer.source': {
      input: z.object({ function: z.unknown(), cecData: folder.optional() }),
      run: (input) => sourceOf(parseInput(functionSpecSchema, input.function), input.cecData),
    },
    'explorer.tuneSettings': {
      input: z.object({ job: identifier, search: z.unknown(), cecData: folder.optional() }),
      run: async ({ job, search, cecData }) => {
        const state: JobStates['settings'] = { spec: parseSettingsSearch(search), cecData }
        const { optimizers, functions } = state.spec.study
        const [source] = await sourcesOf(functions, cecData)
        const title = `${optimizers[0].name} on ${functions[0].name}`
        services.jobs.start({ job, kind: 'settings', title, state }, (signal) => tuneSettings(job, state, source, signal))
        return null
      },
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
