import type { Remote } from 'comlink'
import { useEffect, useState } from 'react'
import { messageOf } from '../../shared/input-error'
import { WorkerCalls } from '../host/worker-calls'
import { afterStart } from '../shell/first-draw'
import type { PlantTasks } from './plant.worker'

const thread = new WorkerCalls<PlantTasks>(() => new Worker(new URL('./plant.worker.ts', import.meta.url), { type: 'module' }))
let queue: Promise<void> = afterStart

export interface TaskResult<Input, Output> {
  /** What the result is for. It lags behind while the next is computed. */
  input: Input
  output?: Output
  error?: string
}

/** Runs `task` off the page's thread whenever `input` changes. An input that is outdated before its turn is skipped. */
export function usePlantTask<Input, Output>(
  task: (tasks: Remote<PlantTasks>, input: Input) => Promise<Output>,
  input: Input | undefined,
): TaskResult<Input, Output> | undefined {
  const [result, setResult] = useState<TaskResult<Input, Output>>()
  useEffect(() => {
    let wanted = true
    queue = queue.then(async () => {
      if (!wanted || input === undefined) return
      try {
        setResult({ input, output: await thread.run((tasks) => task(tasks, input)) })
      } catch (error) {
        setResult({ input, error: messageOf(error) })
      }
    })
    return () => {
      wanted = false
    }
  }, [task, input])
  return result
}
