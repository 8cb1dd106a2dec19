import { toReply, type InputOf, type Method, type OutputOf, type Reply, type WorkbenchEvent } from '../../shared/api'
import { parseDesign } from '../../shared/design/design'
import { EXAMPLE_DESIGNS } from '../../shared/design/examples'
import { tunableDesign } from '../../shared/design/tunable'
import { InputError, parseInput } from '../../shared/input-error'
import { explorerHandlers } from './handlers/explorer'
import type { Handlers, Services } from './handlers/handler'
import { jobHandlers } from './handlers/jobs'
import { sessionHandlers } from './handlers/sessions'
import { tradeOffHandlers } from './handlers/trade-off'
import { tuningHandlers } from './handlers/tuning'
import { JobList } from './jobs/job-list'
import { Pool } from './jobs/pool'
import { codeOf, isDamage } from './store/faults'
import { RunOwners } from './store/run-owners'
import { SessionStore } from './store/session-store'
import { Storage } from './store/storage'

export interface WorkbenchOptions {
  directory: string
  workerFile: string
}

const WATCH_INTERVAL_MS = 1000
/** Long enough to leave the cores to the window as it opens. */
const REHEARSAL_DELAY_MS = 1500

/** The one dispatcher behind the desktop, the browser host and the command line. */
export class Workbench {
  private readonly listeners = new Set<(event: WorkbenchEvent) => void>()
  private readonly services: Services
  private readonly handlers: Handlers
  private watch?: NodeJS.Timeout
  private rehearsal?: NodeJS.Timeout

  constructor({ directory, workerFile }: WorkbenchOptions) {
    const storage = new Storage(directory)
    const { database } = storage
    const owners = new RunOwners(database, directory)
    const services: Services = {
      database,
      storage,
      sessions: new SessionStore(storage, owners),
      owners,
      pool: new Pool(workerFile),
      jobs: new JobList((running) => services.emit('jobs.changed', running)),
      emit: (type, payload) => {
        for (const listener of this.listeners) listener({ type, payload } as WorkbenchEvent)
      },
    }
    owners.markInterrupted('sessions')
    this.services = services
    this.handlers = {
      ...jobHandlers(services),
      ...tuningHandlers(services),
      ...sessionHandlers(services),
      ...explorerHandlers(services),
      ...tradeOffHandlers(services),
    }
  }

  async call<M extends Method>(method: M, input: InputOf<M>): Promise<OutputOf<M>> {
    const handler: Handlers[M] = this.handlers[method]
    try {
      return await handler.run(parseInput(handler.input, input))
    } catch (error) {
      if (!isDamage(error) && !codeOf(error).startsWith('SQLITE_')) throw error
      throw new Error(this.services.storage.explain(error), { cause: error })
    }
  }

  /** For requests from a page: nothing is trusted, and nothing is thrown. */
  dispatch(method: unknown, input: unknown): Promise<Reply<unknown>> {
    return toReply(() => {
      if (typeof method !== 'string' || !Object.hasOwn(this.handlers, method)) throw InputError.at('', 'unknown request')
      return this.call(method as Method, input as InputOf<Method>)
    })
  }

  subscribe(listener: (event: WorkbenchEvent) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  get busy(): boolean {
    return this.services.jobs.busy
  }

  /** For a host that stays open: readies a thread, and follows what other processes do to the sessions. */
  warmUp(): void {
    const { storage, owners } = this.services
    this.rehearsal ??= setTimeout(() => this.rehearse(), REHEARSAL_DELAY_MS).unref()
    this.watch ??= setInterval(() => {
      if (storage.withoutWaiting(() => storage.changedElsewhere() || owners.markInterrupted('sessions')))
        this.services.emit('sessions.changed', null)
    }, WATCH_INTERVAL_MS).unref()
  }

  /** A short search that nobody sees starts a thread and compiles the evaluator, which halves the first real one. */
  private rehearse(): void {
    if (this.busy) return
    const design = tunableDesign(parseDesign({ ...EXAMPLE_DESIGNS[0], optimizer: { budget: 3000 } }))
    // If it fails, so will the first real run, which reports it.
    this.services.pool.run('tune', design).catch(() => {})
  }

  /** Running jobs are stopped, and saved with their best so far. */
  async close(): Promise<void> {
    clearInterval(this.watch)
    clearTimeout(this.rehearsal)
    await this.services.jobs.stopAll()
    await this.services.pool.close()
    this.services.owners.close()
    this.services.database.close()
  }
}
