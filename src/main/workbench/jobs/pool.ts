import { availableParallelism } from 'node:os'
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads'
import { Piscina } from 'piscina'
import { fromReply, type Reply } from '../../../shared/api'
import { messageOf } from '../../../shared/input-error'
import { Scheduler } from './scheduler'
import type { TaskInput, TaskName, TaskOutput, TaskProgress } from './tasks'
import type { TaskMessage } from './worker'

export interface TaskOptions<Progress> {
  /** Aborting asks the task to return early with what it has; it does not kill the thread. */
  signal?: AbortSignal
  onProgress?(progress: Progress): void
}

const IDLE_TIMEOUT_MS = 60_000

/** The threads that compute. */
export class Pool {
  readonly cores = availableParallelism()
  private readonly scheduler = new Scheduler(this.cores)
  private piscina: Piscina<TaskMessage, Reply<unknown>> | undefined
  private rehearsal?: { stop: AbortController; ended: Promise<void> }

  constructor(private readonly workerFile: string) {}

  /** No thread starts before the first task. */
  private threads(): Piscina<TaskMessage, Reply<unknown>> {
    if (!this.piscina) {
      this.piscina = new Piscina({
        filename: this.workerFile,
        minThreads: 1,
        maxThreads: this.scheduler.threads,
        idleTimeout: IDLE_TIMEOUT_MS,
        // A search makes only short-lived garbage; left alone, V8 would let each thread's nursery grow to 100 MB.
        resourceLimits: { maxYoungGenerationSizeMb: 8 },
      })
      this.piscina.on('error', (error: unknown) => console.error('An idle worker failed:', error))
    }
    return this.piscina
  }

  /** For what the user is waiting for. */
  run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    options: TaskOptions<TaskProgress<Name>> = {},
  ): Promise<TaskOutput<Name>> {
    return this.scheduler.promptly(options.signal, () => this.onThread(name, input, options))
  }

  /** For a piece of bulk work. It yields undefined if it is stopped before its turn. */
  runInTurn<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    options: TaskOptions<TaskProgress<Name>> = {},
  ): Promise<TaskOutput<Name> | undefined> {
    return this.scheduler.inTurn(options.signal, () => this.onThread(name, input, options))
  }

  /** Has that many threads load their code, side by side, for work that is about to come. */
  async startThreads(count: number): Promise<void> {
    await Promise.all(Array.from({ length: count }, () => this.run('nothing', null)))
  }

  /** Runs tasks that nobody sees, so that a thread compiles their code. The first real task ends them, and takes that thread. */
  rehearse<Name extends TaskName>(name: Name, inputs: TaskInput<Name>[]): void {
    if (this.piscina) return
    const stop = new AbortController()
    const practise = async (): Promise<void> => {
      for (const input of inputs) if (!stop.signal.aborted) await this.send(name, input, { signal: stop.signal })
    }
    // If it fails, so will the first real task, which reports it.
    this.rehearsal = { stop, ended: practise().catch(() => {}) }
  }

  private async onThread<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    options: TaskOptions<TaskProgress<Name>>,
  ): Promise<TaskOutput<Name>> {
    this.rehearsal?.stop.abort()
    await this.rehearsal?.ended
    return this.send(name, input, options)
  }

  private async send<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    options: TaskOptions<TaskProgress<Name>>,
  ): Promise<TaskOutput<Name>> {
    const cancelFlag = new Int32Array(new SharedArrayBuffer(4))
    const cancel = (): void => void Atomics.store(cancelFlag, 0, 1)
    if (options.signal?.aborted) cancel()
    options.signal?.addEventListener('abort', cancel)
    const { port1, port2: progressPort } = new MessageChannel()
    port1.on('message', (progress: TaskProgress<Name>) => options.onProgress?.(progress))
    try {
      const reply = await this.threads()
        .run({ name, input, cancelFlag, progressPort }, { transferList: [progressPort] })
        .catch((cause: unknown) => {
          // A task's own errors come back as a reply, so this is the end of its thread. Piscina starts another.
          throw new Error(`its worker thread crashed (${messageOf(cause)})`, { cause })
        })
      const output = fromReply(reply) as TaskOutput<Name>
      // Piscina holds on to a reply until a full collection, and every minor one would stall this thread to copy it.
      if (reply.ok) reply.value = undefined
      return output
    } finally {
      options.signal?.removeEventListener('abort', cancel)
      // The outcome may have overtaken the last reports.
      for (let late; (late = receiveMessageOnPort(port1));) options.onProgress?.(late.message as TaskProgress<Name>)
      port1.removeAllListeners('message').close()
    }
  }

  async close(): Promise<void> {
    this.rehearsal?.stop.abort()
    await this.piscina?.destroy()
  }
}
