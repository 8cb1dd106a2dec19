import { wrap, type Remote } from 'comlink'
import type { Exporter } from './export.worker'

/** The proxy is kept with its worker: once the last one is collected, comlink makes the worker stop listening. */
interface Connection {
  worker: Worker
  exporter: Remote<Exporter>
}

let idle: Connection | undefined

function connect(): Connection {
  const worker = new Worker(new URL('./export.worker.ts', import.meta.url), { type: 'module' })
  return { worker, exporter: wrap<Exporter>(worker) }
}

/** Runs `work` off the page's thread. Aborting ends it at once, and its promise then never settles. */
export function inWorker<Result>(work: (exporter: Remote<Exporter>) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
  const { worker, exporter } = idle ?? connect()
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
    work(exporter).then((result) => {
      if (signal?.aborted) return
      signal?.removeEventListener('abort', stop)
      idle?.worker.terminate()
      idle = { worker, exporter }
      resolve(result)
    }, fail)
  })
}
