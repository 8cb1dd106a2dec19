import type { MessagePort } from 'node:worker_threads'
import { toReply, type Reply } from '../../../shared/api'
import type { TaskContext } from './task-context'
import { TASKS, type TaskName } from './tasks'

export interface TaskMessage {
  name: TaskName
  input: unknown
  /** Shared memory: a busy thread cannot receive a message. */
  cancelFlag: Int32Array
  progressPort: MessagePort
}

export default function runTask({ name, input, cancelFlag, progressPort }: TaskMessage): Promise<Reply<unknown>> {
  const task = TASKS[name] as (input: unknown, context: TaskContext<unknown>) => unknown
  return toReply(() =>
    task(input, {
      cancelled: () => Atomics.load(cancelFlag, 0) !== 0,
      onProgress: (progress) => progressPort.postMessage(progress),
    }),
  )
}
