import { z } from 'zod'
import type { JobRequests } from '../../../shared/api/jobs'
import { identifier, type Handlers, type Services } from './handler'

export function jobHandlers({ jobs }: Services): Handlers<keyof JobRequests> {
  const byName = z.object({ job: identifier })
  const stop: Handlers['jobs.stop'] = {
    input: byName,
    run: ({ job }) => {
      void jobs.stop(job)
      return null
    },
  }
  return {
    'jobs.list': { input: z.null(), run: () => jobs.list() },
    'jobs.get': { input: byName, run: ({ job }) => jobs.get(job) ?? null },
    'jobs.stop': stop,
    'tuning.stop': stop,
    'tradeOff.stop': stop,
    'explorer.stop': stop,
  }
}
