import { WorkerCalls } from '../host/worker-calls'
import type { Background } from './background.worker'

/** Maps and significance tests are worked out off the page's thread, and without waiting for the pool. */
export const background = new WorkerCalls<Background>(
  () => new Worker(new URL('./background.worker.ts', import.meta.url), { type: 'module' }),
)
