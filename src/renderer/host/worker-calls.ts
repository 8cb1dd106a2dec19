import { wrap, type Remote } from 'comlink'

/** The proxy is kept with its worker: once the last one is collected, comlink makes the worker stop listening. */
interface Connection<Tasks> {
  worker: Worker
  tasks: Remote<Tasks>
  /** How to end each call that is under way. */
  pending: Set<(error: Error) => void>
}

/** Calls to the tasks that a worker exposes. Its thread starts when first needed, and again after it has failed or was stopped. */
export class WorkerCalls<Tasks> {
  private connection: Connection<Tasks> | undefined

  /** The bundler finds a worker by its `new Worker(new URL(…))`, so that stays with the caller. */
  constructor(
    private readonly create: () => Worker,
    /** Tells that the thread has failed, and that what it held is lost. */
    private readonly onFailure?: () => void,
  ) {}

  /** Starts the thread ahead of the first call. */
  start(): Connection<Tasks> {
    if (this.connection) return this.connection
    const worker = this.create()
    worker.addEventListener('error', ({ message }) => {
      this.onFailure?.()
      this.stop(message || 'its script did not load')
    })
    return (this.connection = { worker, tasks: wrap<Tasks>(worker), pending: new Set() })
  }

  run<Result>(work: (tasks: Remote<Tasks>) => Promise<Result>): Promise<Result> {
    const { tasks, pending } = this.start()
    return new Promise((resolve, reject) => {
      pending.add(reject)
      void work(tasks)
        .then(resolve, reject)
        .finally(() => pending.delete(reject))
    })
  }

  /** Ends the thread at once. The calls under way fail with `reason`. */
  stop(reason = 'it was stopped'): void {
    const { connection } = this
    this.connection = undefined
    connection?.worker.terminate()
    for (const fail of connection?.pending ?? []) fail(new Error(reason))
  }
}
