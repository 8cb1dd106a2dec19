import { WorkerCalls } from '../host/worker-calls'
import type { AnalysisTasks } from './analysis.worker'

/** Off the page's thread, so that a loop that is slow to analyse never freezes the window. */
export const analysisThread = new WorkerCalls<AnalysisTasks>(
  () => new Worker(new URL('./analysis.worker.ts', import.meta.url), { type: 'module' }),
)
