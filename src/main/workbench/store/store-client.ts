import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { fromReply } from '../../../shared/api'
import { messageOf } from '../../../shared/input-error'
import type { Store } from './store'
import type { StoreReply, StoreRequest } from './store-thread'

type Operations = Record<string, (...args: never[]) => unknown>
type Caller<Of extends Operations> = <Name extends keyof Of & string>(
  name: Name,
  ...args: Parameters<Of[Name]>
) => Promise<ReturnType<Of[Name]>>

interface Waiting {
  request: StoreRequest
  deadline: number
  settle(reply: StoreReply): void
}

/** How long a request waits for another program to release the database. */
const PATIENCE_MS = 10_000

/** The `Store`, from the main thread. Requests are served in order, except that reads pass a write that is locked out. */
export class StoreClient {
  readonly read = ((name, ...args) => this.request({ kind: 'reads', name, args })) as Caller<Store['reads']>
  readonly write = ((name, ...args) => this.request({ kind: 'writes', name, args })) as Caller<Store['writes']>
  private readonly queue: Waiting[] = []
  private thread?: Worker
  private isClosed = false

  constructor(
    private readonly threadFile: string,
    private readonly directory: string,
  ) {
    this.thread = this.startThread()
  }

  /** What was asked before is still done. */
  async close(): Promise<void> {
    if (this.isClosed) return
    const closed = this.write('close')
    this.isClosed = true
    await closed.finally(() => this.thread?.terminate())
  }

  private async request(request: StoreRequest): Promise<unknown> {
    if (this.isClosed) throw new Error('Gainsmith is closing')
    const reply = await new Promise<StoreReply>((settle) => {
      if (this.queue.push({ request, deadline: performance.now() + PATIENCE_MS, settle }) === 1) void this.serve()
    })
    return fromReply(reply)
  }

  private async serve(): Promise<void> {
    for (let next = this.queue.at(0); next;) {
      const reply = await this.ask(next.request)
      const isFirst = next === this.queue[0]
      const waitsOn: boolean = reply.wasLocked && performance.now() < next.deadline
      if (!waitsOn) {
        this.queue.splice(this.queue.indexOf(next), 1)
        next.settle(reply)
      }
      const passes: boolean = isFirst ? waitsOn : !waitsOn
      next = (passes && this.queue.slice(1).find(({ request }) => request.kind === 'reads')) || this.queue.at(0)
    }
  }

  private async ask(request: StoreRequest): Promise<StoreReply> {
    const thread = (this.thread ??= this.startThread())
    try {
      // oxlint-disable-next-line unicorn/require-post-message-target-origin -- a thread's port has no origin
      thread.postMessage(request)
      // Listening keeps the process alive until the reply.
      const [reply] = (await once(thread, 'message')) as [StoreReply]
      return reply
    } catch (error) {
      return { ok: false, error: { message: `the database's thread failed (${messageOf(error)})` }, wasLocked: false }
    }
  }

  private startThread(): Worker {
    const thread = new Worker(this.threadFile, { workerData: this.directory, resourceLimits: { maxYoungGenerationSizeMb: 8 } })
    // The request under way reports it, and the next one starts another thread.
    thread.on('error', () => (this.thread = undefined))
    thread.unref()
    return thread
  }
}
