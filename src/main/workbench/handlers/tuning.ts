import { z } from 'zod'
import type { JobReport, JobStates } from '../../../shared/api/jobs'
import type { TuningRequests } from '../../../shared/api/tuning'
import { parseDesign } from '../../../shared/design/design'
import { tunableDesign } from '../../../shared/design/tunable'
import { messageOf } from '../../../shared/input-error'
import type { Session } from '../../../shared/sessions/session'
import { ENGINE } from '../engine'
import { DELETED } from '../jobs/job-list'
import { runTuning } from '../jobs/tuning-job'
import { identifier, type Handlers, type Services } from './handler'
import { newSession } from './new-session'

const SLOW_SAVE_MS = 2000

export function tuningHandlers(services: Services): Handlers<keyof TuningRequests> {
  return {
    'tuning.start': {
      input: z.object({ job: identifier, design: z.unknown(), repeats: identifier.optional() }),
      run: async ({ job, design, repeats }) => {
        const session = newSession(tunableDesign(parseDesign(design)))
        const state: JobStates['tuning'] = { session: session.id, design: session.design, history: [] }
        const listing = { job, title: session.name }
        const report: JobReport<'tuning' | 'repeat'> =
          repeats === undefined
            ? { ...listing, kind: 'tuning', state }
            : { ...listing, kind: 'repeat', state: { ...state, original: repeats } }
        let listed: Promise<unknown> | undefined
        services.jobs.start(report, (signal) => {
          // The run does not wait for this, and a failure is not fatal: the final save writes the whole session.
          listed = trySave(services, session)
          return runSession(services, report, session, signal)
        })
        await listed
        return { session: session.id }
      },
    },
  }
}

async function runSession(
  services: Services,
  { job, state }: JobReport<'tuning' | 'repeat'>,
  started: Session,
  signal: AbortSignal,
): Promise<void> {
  let session: Session
  try {
    const { result, history } = await runTuning(services.pool, started.design, {
      signal,
      isAlone: () => services.jobs.list().length === 1,
      onProgress: (progress) => {
        Object.assign(state, { history: [...state.history, ...progress.rows], controller: progress.controller })
        services.emit('tuning.progress', { job, ...progress })
      },
    })
    session = {
      ...started,
      result: { ...result, engine: ENGINE },
      history,
      status: result.stopReason === 'cancelled' ? 'stopped' : 'done',
    }
  } catch (error) {
    session = { ...started, status: 'failed', error: messageOf(error) }
  }
  const slow = setTimeout(() => services.emit('tuning.saving', { job, session }), SLOW_SAVE_MS)
  const saveError = await trySave(services, session)
  clearTimeout(slow)
  state.ending = { job, session, saveError, ...(signal.reason === DELETED && { deleted: true }) }
  services.emit('tuning.finished', state.ending)
}

/** Returns the cause if the write fails. */
async function trySave(services: Services, session: Session): Promise<string | undefined> {
  try {
    await services.store.write('saveSession', session)
  } catch (error) {
    return messageOf(error)
  }
  services.emit('sessions.changed', null)
  return undefined
}
