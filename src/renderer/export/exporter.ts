import type { Remote } from 'comlink'
import { WorkerCalls } from '../host/worker-calls'
import type { Exporter } from './export.worker'

let idle: WorkerCalls<Exporter> | undefined

/** Runs `work` on a thread of its own, so that aborting ends it at once and nothing else; it then fails. */
export async function inWorker<Result>(
  work: (exporter: Remote<Exporter>) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  const thread =
    idle ?? new WorkerCalls<Exporter>(() => new Worker(new URL('./export.worker.ts', import.meta.url), { type: 'module' }))
  idle = undefined
  const stop = (): void => thread.stop()
  signal?.addEventListener('abort', stop)
  try {
    const result = await thread.run(work)
    keep(thread)
    return result
  } catch (error) {
    // A module that failed to load stays failed in this thread.
    stop()
    throw error
  } finally {
    signal?.removeEventListener('abort', stop)
  }
}

function keep(thread: WorkerCalls<Exporter>): void {
  idle?.stop()
  idle = thread
}
