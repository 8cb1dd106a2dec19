import { WorkerCalls } from '../host/worker-calls'
import type { SessionWork } from './sessions.worker'

/** Work that would freeze the window. */
export const background = new WorkerCalls<SessionWork>(
  () => new Worker(new URL('./sessions.worker.ts', import.meta.url), { type: 'module' }),
)
