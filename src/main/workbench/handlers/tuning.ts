import { z } from 'zod'
import type { JobReport, JobStates } from '../../../shared/api/jobs'
import type { TuningRequests } from '../../../shared/api/tuning'
import { parseDesign } from '../../../shared/design/design'
import { tunableDesign } from '../../../shared/design/tunable'
import { messageOf } from '../../../shared/input-error'
import type { Session } from '../../../shared/sessions/session'
import { DELETED } from '../jobs/job-list'
import { identifier, type Handlers, type Services } from './handler'
import { newSession } from './new-session'

export function tuningHandlers(services: Services): Handlers<keyof TuningRequests> {
  return {
    'tuning.start': {
      input: z.object({ job: identifier, design: z.unknown(), repeats: identifier.optional() }),
      run: ({ job, design, repeats }) => {
        const session = newSession(tunableDesign(parseDesign(design)))
        const state: JobStates['tuning'] = { session: session.id, design: session.design, history: [] }
        const listing = { job, title: session.name }
        const report: JobReport<'tuning' | 'repeat'> =
          repeats === undefined
            ? { ...listing, kind: 'tuning', state }
            : { ...listing, kind: 'repeat', state: { ...state, original: repeats } }
        services.jobs.start(report, (signal) => runSession(services, report, session, signal))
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
  // A failure here is not fatal: the final save writes the whole session, and reports if it cannot.
  trySave(services, started)
  let session: Session
  try {
    const outcome = await services.pool.run('tune', started.design, {
      signal,
      onProgress: (progress) => {
        Object.assign(state, { history: [...state.history, ...progress.rows], controller: progress.controller })
        services.emit('tuning.progress', { job, ...progress })
      },
    })
    session = { ...started, ...outcome, status: outcome.result.stopReason === 'cancelled' ? 'stopped' : 'done' }
  } catch (error) {
    session = { ...started, status: 'failed', error: messageOf(error) }
  }
  state.ending = { job, session, saveError: trySave(services, session), ...(signal.reason === DELETED && { deleted: true }) }
  services.emit('tuning.finished', state.ending)
}

/** Returns the cause if the write fails. */
function trySave(services: Services, session: Session): string | undefined {
  try {
    services.sessions.save(session)
  } catch (error) {
    return services.storage.explain(error)
  }
  services.emit('sessions.changed', null)
  return undefined
}
