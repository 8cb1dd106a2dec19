import { wrap, type Remote } from 'comlink'
import type { Exporter } from './export.worker'

let idle: Worker | undefined

/** Runs `work` off the page's thread. Aborting ends it at once, and its promise then never settles. */
export function inWorker<Result>(work: (exporter: Remote<Exporter>) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
  const worker = idle ?? new Worker(new URL('./export.worker.ts', import.meta.url), { type: 'module' })
  idle = undefined
  const stop = (): void => worker.terminate()
  signal?.addEventListener('abort', stop)
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void => {
      // A module that failed to load stays failed in this worker.
      stop()
      reject(error)
    }
    worker.onerror = ({ message }) => fail(new Error(message || 'its script did not load'))
    work(wrap<Exporter>(worker)).then((result) => {
      if (signal?.aborted) return
      signal?.removeEventListener('abort', stop)
      idle?.terminate()
      idle = worker
      resolve(result)
    }, fail)
  })
}
