import { z } from 'zod'
import type { TuningRequests } from '../../../shared/api/tuning'
import { parseDesign } from '../../../shared/design/design'
import { tunableDesign } from '../../../shared/design/tunable'
import { messageOf } from '../../../shared/input-error'
import type { Session } from '../../../shared/sessions/session'
import { identifier, type Handlers, type Services } from './handler'
import { newSession } from './new-session'

export function tuningHandlers(services: Services): Handlers<keyof TuningRequests> {
  return {
    'tuning.start': {
      input: z.object({ job: identifier, design: z.unknown() }),
      run: ({ job, design }) => {
        const session = newSession(tunableDesign(parseDesign(design)))
        services.jobs.start(job, (signal) => runSession(services, job, session, signal))
        return { session: session.id }
      },
    },
    'tuning.stop': {
      input: z.object({ job: identifier }),
      run: ({ job }) => {
        services.jobs.stop(job)
        return null
      },
    },
  }
}

async function runSession(services: Services, job: string, started: Session, signal: AbortSignal): Promise<void> {
  // A failure here is not fatal: the final save writes the whole session, and reports if it cannot.
  trySave(services, started)
  let session: Session
  try {
    const outcome = await services.pool.run('tune', started.design, {
      signal,
      onProgress: (progress) => services.emit('tuning.progress', { job, ...progress }),
    })
    session = { ...started, ...outcome, status: outcome.result.stopReason === 'cancelled' ? 'stopped' : 'done' }
  } catch (error) {
    session = { ...started, status: 'failed', error: messageOf(error) }
  }
  services.emit('tuning.finished', { job, session, saveError: trySave(services, session) })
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
