import { InputError } from '../../../shared/input-error'

/** The running jobs, by the names that their callers gave them. */
export class JobList {
  private readonly running = new Map<string, { controller: AbortController; done: Promise<void> }>()

  /** `work` must report its own failures. */
  start(name: string, work: (signal: AbortSignal) => Promise<void>): void {
    if (this.running.has(name)) throw InputError.at('job', 'a job of this name is running')
    const controller = new AbortController()
    const done = work(controller.signal)
      .catch((error: unknown) => console.error('A job failed:', error))
      .finally(() => this.running.delete(name))
    this.running.set(name, { controller, done })
  }

  get busy(): boolean {
    return this.running.size > 0
  }

  stop(name: string): void {
    this.running.get(name)?.controller.abort()
  }

  /** Resolves once each has saved what it had. */
  async stopAll(): Promise<void> {
    for (const name of this.running.keys()) this.stop(name)
    await Promise.all(Array.from(this.running.values(), ({ done }) => done))
  }
}
