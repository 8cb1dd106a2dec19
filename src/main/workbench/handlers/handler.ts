import type { Database } from 'better-sqlite3'
import { z } from 'zod'
import type { Events, InputOf, Method, OutputOf } from '../../../shared/api'
import type { JobList } from '../jobs/job-list'
import type { Pool } from '../jobs/pool'
import type { RunOwners } from '../store/run-owners'
import type { SessionStore } from '../store/session-store'
import type { Storage } from '../store/storage'

export interface Services {
  /** That of `storage`: it refuses every write if the user's database cannot be used. */
  database: Database
  storage: Storage
  sessions: SessionStore
  owners: RunOwners
  pool: Pool
  jobs: JobList
  emit<Type extends keyof Events>(type: Type, payload: Events[Type]): void
}

/** The dispatcher validates a request's input against `input` before it calls `run`. */
export type Handlers<Methods extends Method = Method> = {
  [M in Methods]: {
    input: z.ZodType<InputOf<M>>
    run(input: InputOf<M>): OutputOf<M> | Promise<OutputOf<M>>
  }
}

export const identifier = z.string().min(1).max(100)
