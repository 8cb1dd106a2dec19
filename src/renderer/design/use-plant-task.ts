import type { Remote } from 'comlink'
import { useCallback } from 'react'
import { useAnswer, type Answer, type Queue } from '../host/use-answer'
import { WorkerCalls } from '../host/worker-calls'
import { afterStart } from '../shell/first-draw'
import type { PlantTasks } from './plant.worker'

const thread = new WorkerCalls<PlantTasks>(() => new Worker(new URL('./plant.worker.ts', import.meta.url), { type: 'module' }))
const queue: Queue = { current: afterStart }

/** Runs `task` off the page's thread whenever `input` changes. */
export function usePlantTask<Input, Output>(
  task: (tasks: Remote<PlantTasks>, input: Input) => Promise<Output>,
  input: Input | undefined,
): Answer<Input, Output> | undefined {
  const compute = useCallback((given: Input) => thread.run((tasks) => task(tasks, given)), [task])
  return useAnswer(input, compute, queue)
}
