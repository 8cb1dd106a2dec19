import { availableParallelism } from 'node:os'
import { z } from 'zod'
import type { TradeOffRequests } from '../../../shared/api/trade-off'
import { parseDesign } from '../../../shared/design/design'
import { sweepSchema, sweptDesigns, tradeOffPoint } from '../../../shared/design/trade-off'
import { messageOf } from '../../../shared/input-error'
import { identifier, type Handlers, type Services } from './handler'

export function tradeOffHandlers(services: Services): Handlers<keyof TradeOffRequests> {
  return {
    'tradeOff.start': {
      input: z.object({ job: identifier, design: z.unknown(), sweep: sweepSchema }),
      run: ({ job, design, sweep }) => {
        const designs = sweptDesigns(parseDesign(design), sweep)
        services.jobs.start(job, (signal) => runSweep(services, job, [...designs], signal))
        return { points: designs.length }
      },
    },
    'tradeOff.stop': {
      input: z.object({ job: identifier }),
      run: ({ job }) => {
        services.jobs.stop(job)
        return null
      },
    },
  }
}

async function runSweep(
  services: Services,
  job: string,
  waiting: ReturnType<typeof sweptDesigns>,
  signal: AbortSignal,
): Promise<void> {
  const work = async (): Promise<void> => {
    for (let next = waiting.shift(); next && !signal.aborted; next = waiting.shift()) {
      const { result } = await services.pool.run('tune', next.design, { signal })
      // A search that was cut short would bend the curve.
      if (result.stopReason !== 'cancelled')
        services.emit('tradeOff.point', { job, point: tradeOffPoint(next.design, next.limit, result) })
    }
  }
  const outcomes = await Promise.allSettled(Array.from({ length: availableParallelism() }, work))
  const failure = outcomes.find((outcome) => outcome.status === 'rejected')
  services.emit('tradeOff.finished', { job, error: failure && messageOf(failure.reason) })
}
