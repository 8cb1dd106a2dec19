import { z } from 'zod'
import type { JobStates } from '../../../shared/api/jobs'
import type { TradeOffRequests } from '../../../shared/api/trade-off'
import { FIGURES } from '../../../shared/control/figures'
import { parseDesign } from '../../../shared/design/design'
import { sweepSchema, tradeOffPoint, type sweptDesigns } from '../../../shared/design/trade-off'
import { messageOf } from '../../../shared/input-error'
import { identifier, type Handlers, type Services } from './handler'

export function tradeOffHandlers(services: Services): Handlers<keyof TradeOffRequests> {
  return {
    'tradeOff.start': {
      input: z.object({ job: identifier, design: z.unknown(), sweep: sweepSchema }),
      run: ({ job, design, sweep }) =>
        new Promise((resolve, reject) => {
          const state: JobStates['sweep'] = { design: parseDesign(design), sweep, expected: sweep.points, points: [] }
          // The job is listed before its designs are checked, so that it can be stopped from the first moment.
          services.jobs.start({ job, kind: 'sweep', title: FIGURES[sweep.figure].label, state }, async (signal) => {
            const designs = await services.pool
              .run('sweptDesigns', { design: state.design, sweep }, { signal })
              .catch((error: unknown) => {
                state.ending = { job, error: messageOf(error) }
                reject(error)
              })
            if (!designs) return
            state.expected = designs.length
            resolve({ points: designs.length })
            await runSweep(services, job, state, designs, signal)
          })
        }),
    },
  }
}

async function runSweep(
  services: Services,
  job: string,
  state: JobStates['sweep'],
  waiting: ReturnType<typeof sweptDesigns>,
  signal: AbortSignal,
): Promise<void> {
  // Queueing one point per core, not all of them, lets other bulk work take turns with the sweep.
  const work = async (): Promise<void> => {
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      const outcome = await services.pool.runInTurn('tune', next.design, { signal })
      // A search that was cut short would bend the curve.
      if (!outcome || outcome.result.stopReason === 'cancelled') return
      const point = tradeOffPoint(next.design, next.limit, outcome.result)
      state.points = [...state.points, point]
      services.emit('tradeOff.point', { job, point })
    }
  }
  const outcomes = await Promise.allSettled(Array.from({ length: services.pool.cores }, work))
  const failure = outcomes.find((outcome) => outcome.status === 'rejected')
  state.ending = { job, error: failure && messageOf(failure.reason) }
  services.emit('tradeOff.finished', state.ending)
}
