import { toReply, type InputOf, type Method, type OutputOf, type Reply, type WorkbenchEvent } from '../../shared/api'
import { parseDesign } from '../../shared/design/design'
import { EXAMPLE_DESIGNS } from '../../shared/design/examples'
import { tunableDesign } from '../../shared/design/tunable'
import { InputError } from '../../shared/input-error'
import { parseInput } from '../../shared/schema'
import { explorerHandlers } from './handlers/explorer'
import type { Handlers, Services } from './handlers/handler'
import { jobHandlers } from './handlers/jobs'
import { sessionHandlers } from './handlers/sessions'
import { studyHandlers } from './handlers/studies'
import { tradeOffHandlers } from './handlers/trade-off'
import { tuningHandlers } from './handlers/tuning'
import { JobList } from './jobs/job-list'
import { Pool } from './jobs/pool'
import { StoreClient } from './store/store-client'

export interface WorkbenchOptions {
  directory: string
  /** The built entries of the pool's threads, and of the database's. */
  workerFile: string
  storeFile: string
}

const WATCH_INTERVAL_MS = 1000
const REHEARSAL_SEEDS = [101, 102, 103]

/** The one dispatcher behind the desktop, the browser host and the command line. It neither computes nor waits. */
export class Workbench {
  private readonly listeners = new Set<(event: WorkbenchEvent) => void>()
  private readonly services: Services
  private readonly handlers: Handlers
  private readonly answering = new Set<Promise<unknown>>()
  private readonly watch: NodeJS.Timeout
  private isWatching = false
  private isRehearsalDue = false

  constructor({ directory, workerFile, storeFile }: WorkbenchOptions) {
    const services: Services = {
      store: new StoreClient(storeFile, directory),
      pool: new Pool(workerFile),
      jobs: new JobList((running) => services.emit('jobs.changed', running)),
      emit: (type, payload) => {
        for (const listener of this.listeners) listener({ type, payload } as WorkbenchEvent)
      },
    }
    this.services = services
    this.watch = setInterval(() => void this.followOtherProcesses(), WATCH_INTERVAL_MS).unref()
    this.handlers = {
      ...jobHandlers(services),
      ...tuningHandlers(services),
      ...sessionHandlers(services),
      ...explorerHandlers(services),
      ...studyHandlers(services),
      ...tradeOffHandlers(services),
    }
  }

  async call<M extends Method>(method: M, input: InputOf<M>): Promise<OutputOf<M>> {
    const handler: Handlers[M] = this.handlers[method]
    const answer = Promise.resolve(handler.run(parseInput(handler.input, input)))
    this.answering.add(answer)
    return answer.finally(() => this.answering.delete(answer))
  }

  /** For requests from a page: nothing is trusted, and nothing is thrown. */
  dispatch(method: unknown, input: unknown): Promise<Reply<unknown>> {
    // A page asks this once it has drawn its first view, and leaves the cores idle.
    if (this.isRehearsalDue && method === 'jobs.list') this.rehearse()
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

  /** For work that is about to come. */
  startThreads(count: number): Promise<void> {
    const { pool } = this.services
    return pool.startThreads(Math.min(count, pool.cores))
  }

  /** For a host that stays open. */
  warmUp(): void {
    this.isRehearsalDue = true
  }

  private async followOtherProcesses(): Promise<void> {
    if (this.isWatching) return
    const { store, jobs } = this.services
    this.isWatching = true
    // A database that is locked or faulty is reported by the requests that meet it.
    const news = await store.read('news', jobs.records()).catch(() => undefined)
    this.isWatching = false
    if (news?.changed) this.services.emit('sessions.changed', null)
    await jobs.stopDeleted(news?.deleted ?? [])
  }

  /** A thread needs a few searches before all of their code is compiled, which halves the first real one. */
  private rehearse(): void {
    this.isRehearsalDue = false
    const designs = REHEARSAL_SEEDS.map((seed) => tunableDesign(parseDesign({ ...EXAMPLE_DESIGNS[0], optimizer: { seed } })))
    this.services.pool.rehearse('tune', designs)
  }

  /** Running jobs are stopped, and saved with their best so far. */
  async close(): Promise<void> {
    clearInterval(this.watch)
    this.isRehearsalDue = false
    const { jobs, pool, store } = this.services
    // A request that is still being answered may start one more job.
    while (jobs.busy || this.answering.size > 0) await Promise.allSettled([jobs.stopAll(), ...this.answering])
    await Promise.all([pool.close(), store.close()])
  }
}
