import { z } from 'zod'
import type { Events, InputOf, Method, OutputOf } from '../../../shared/api'
import type { JobList } from '../jobs/job-list'
import type { Pool } from '../jobs/pool'
import type { StoreClient } from '../store/store-client'

export interface Services {
  store: StoreClient
  pool: Pool
  jobs: JobList
  emit: <Type extends keyof Events>(type: Type, payload: Events[Type]) => void
}

/** The dispatcher validates a request's input against `input` before it calls `run`. */
export type Handlers<Methods extends Method = Method> = {
  [M in Methods]: {
    input: z.ZodType<InputOf<M>>
    run(input: InputOf<M>): OutputOf<M> | Promise<OutputOf<M>>
  }
}

export const identifier = z.string().min(1).max(100)
export const folder = z.string().min(1).max(4096)
