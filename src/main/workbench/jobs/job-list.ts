import { setMaxListeners } from 'node:events'
import type { JobListing, JobReport } from '../../../shared/api/jobs'
import { InputError } from '../../../shared/input-error'

interface RunningJob {
  report: JobReport
  controller: AbortController
  done: Promise<void>
}

/** The reason on the signal of a job that is stopped because its record was deleted. */
export const DELETED = 'deleted'

/** For a page that was cut off when they ended. */
const KEPT_ENDINGS = 16

/** The jobs of this process, by the names that their callers gave them. No job depends on the page that started it. */
export class JobList {
  private readonly running = new Map<string, RunningJob>()
  private ended: JobReport[] = []

  constructor(private readonly onChange: (running: JobListing[]) => void = () => {}) {}

  /** `work` keeps `report.state` up to date, and reports its own failures. */
  start(report: JobReport, work: (signal: AbortSignal) => Promise<void>): void {
    if (this.running.has(report.job)) throw InputError.at('job', 'a job of this name is running')
    const controller = new AbortController()
    setMaxListeners(0, controller.signal)
    const done = work(controller.signal)
      .catch((error: unknown) => console.error('A job failed:', error))
      .finally(() => {
        this.running.delete(report.job)
        this.ended = [report, ...this.ended].slice(0, KEPT_ENDINGS)
        this.onChange(this.list())
      })
    this.running.set(report.job, { report, controller, done })
    this.onChange(this.list())
  }

  get busy(): boolean {
    return this.running.size > 0
  }

  list(): JobListing[] {
    return Array.from(this.running.values(), ({ report: { job, kind, title } }) => ({ job, kind, title }))
  }

  get(job: string): JobReport | undefined {
    return this.running.get(job)?.report ?? this.ended.find((report) => report.job === job)
  }

  /** Resolves once the job has saved what it had. */
  async stop(job: string, reason?: typeof DELETED): Promise<void> {
    const running = this.running.get(job)
    running?.controller.abort(reason)
    await running?.done
  }

  /** The IDs of the sessions and studies that are being written. */
  records(): { sessions: string[]; studies: string[] } {
    const reports = Array.from(this.running.values(), ({ report }) => report)
    return {
      sessions: reports.flatMap(({ state }) => ('session' in state ? state.session : [])),
      studies: reports.flatMap(({ kind, job }) => (kind === 'study' ? job : [])),
    }
  }

  /** Stops the jobs that write these sessions or studies. */
  async stopDeleted(ids: readonly string[]): Promise<void> {
    const writers = Array.from(this.running.values(), ({ report }) => report).filter(({ kind, job, state }) =>
      'session' in state ? ids.includes(state.session) : kind === 'study' && ids.includes(job),
    )
    await Promise.all(writers.map(({ job }) => this.stop(job, DELETED)))
  }

  async stopAll(): Promise<void> {
    await Promise.all(this.list().map(({ job }) => this.stop(job)))
  }
}
