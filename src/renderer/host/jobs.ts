import { create } from 'zustand'
import type { JobKind, JobListing, JobReport, JobStates } from '../../shared/api/jobs'
import type { HistoryRow } from '../../shared/optimizers/history'
import { attempt } from '../shell/messages'
import { call, onEvent } from './client'

/** How a store shows the jobs of one kind. */
export interface Follower<Kind extends JobKind> {
  /** The jobs that it shows as running. */
  followed(): string[]
  /** Offered each job that was running when the page came, newest first, and any that the user has `asked` to see. */
  adopt(job: string, state: JobStates[Kind], asked: boolean): void | Promise<void>
  /** Takes in what it may have missed, some of it for the second time. Without a state, the job has ended long ago. */
  catchUp(job: string, state?: JobStates[Kind]): void | Promise<void>
}

/** `wanted` waits for the store that can show it, which may not be loaded yet. */
export const useJobs = create<{ running: JobListing[]; wanted?: JobListing }>(() => ({ running: [] }))

/** The error of a job that ended unheard, too long ago to be looked up. */
export const RESULT_LOST = 'its result was lost with the connection. Run it again: the same seed gives the same result.'

const found = Promise.withResolvers<void>()
let changesHeard = 0
let isCutOff = false
const reconnections = new Set<() => void>()

/** Call it once the design form is back, since a tuning is compared with it. */
export function findJobs(): void {
  const heard = changesHeard
  call('jobs.list', null).then(
    (running) => {
      if (changesHeard === heard) useJobs.setState({ running })
      found.resolve()
    },
    // The lost connection has its own notice, and its return tries again.
    () => {},
  )
}

export function stopJob(job: string): void {
  attempt('It could not be stopped', () => call('jobs.stop', { job }))
}

export function followJobs<Kind extends JobKind>(kind: Kind, follower: Follower<Kind>): void {
  const stateOf = async (job: string): Promise<JobStates[Kind] | undefined> =>
    ((await call('jobs.get', { job })) as JobReport<Kind> | null)?.state
  const catchUp = async (job: string): Promise<void> => {
    if (follower.followed().includes(job)) await follower.catchUp(job, await stateOf(job))
  }
  const offer = (jobs: JobListing[], asked: boolean): void =>
    attempt('A job could not be looked up', async () => {
      for (const { job } of jobs.filter((listing) => listing.kind === kind)) {
        const state = await stateOf(job)
        if (state) await follower.adopt(job, state, asked)
        // The store ignored the job's events until now.
        await catchUp(job)
      }
    })
  const takeWanted = (): boolean => {
    const { wanted } = useJobs.getState()
    if (wanted?.kind !== kind) return false
    useJobs.setState({ wanted: undefined })
    offer([wanted], true)
    return true
  }
  void found.promise.then(() => {
    if (!takeWanted()) offer(useJobs.getState().running.toReversed(), false)
    useJobs.subscribe(takeWanted)
  })
  reconnections.add(() => attempt('A job could not be looked up', () => Promise.all(follower.followed().map(catchUp))))
}

/** Joins two stretches of one run's history, which may overlap. */
export function joinedHistory(earlier: HistoryRow[], later: HistoryRow[]): HistoryRow[] {
  const reached = earlier.at(-1)?.generation ?? -1
  return [...earlier, ...later.filter(({ generation }) => generation > reached)]
}

onEvent('jobs.changed', (running) => {
  changesHeard++
  useJobs.setState({ running })
})

onEvent('host.connection', ({ connected }) => {
  if (connected && isCutOff) {
    findJobs()
    for (const reconnection of reconnections) reconnection()
  }
  isCutOff = !connected
})
