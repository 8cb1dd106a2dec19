import { useEffect, useRef, useState } from 'react'
import { messageOf } from '../../shared/input-error'
import { WorkerCalls } from '../host/worker-calls'
import type { Background } from './background.worker'

/** Maps and significance tests are worked out off the page's thread, and without waiting for the pool. */
export const background = new WorkerCalls<Background>(
  () => new Worker(new URL('./background.worker.ts', import.meta.url), { type: 'module' }),
)

export interface Answer<Input, Output> {
  /** The input that this answers, which may be an earlier one. */
  input: Input
  output?: Output
  error?: string
}

/** The latest answer of `compute`. One call is under way at a time; inputs that arrive meanwhile collapse into the next. */
export function useAnswer<Input, Output>(
  input: Input | undefined,
  compute: (input: Input) => Promise<Output>,
): Answer<Input, Output> | undefined {
  const [answer, setAnswer] = useState<Answer<Input, Output>>()
  const busy = useRef(false)
  useEffect(() => {
    if (input === undefined || busy.current || answer?.input === input) return
    busy.current = true
    const settle = (outcome: Omit<Answer<Input, Output>, 'input'>): void => {
      busy.current = false
      setAnswer({ input, ...outcome })
    }
    compute(input).then(
      (output) => settle({ output }),
      (error: unknown) => settle({ error: messageOf(error) }),
    )
  }, [input, answer, compute])
  return input === undefined ? undefined : answer
}
