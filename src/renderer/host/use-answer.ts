import { useEffect, useRef, useState } from 'react'
import { messageOf } from '../../shared/input-error'

export interface Answer<Input, Output> {
  /** The input that this answers. It lags behind while the next is computed, and while there is none. */
  input: Input
  output?: Output
  error?: string
}

/** The last call in line. */
export interface Queue {
  current: Promise<void>
}

/**
 * The latest answer of `compute`. Calls take turns, with those of other hooks too if they share a queue, and an input that is
 * outdated before its turn is skipped.
 */
export function useAnswer<Input, Output>(
  input: Input | undefined,
  compute: (input: Input) => Promise<Output>,
  shared?: Queue,
): Answer<Input, Output> | undefined {
  const [answer, setAnswer] = useState<Answer<Input, Output>>()
  const own = useRef(Promise.resolve())
  useEffect(() => {
    let wanted = true
    enqueue(shared ?? own, async () => {
      if (!wanted || input === undefined) return
      try {
        setAnswer({ input, output: await compute(input) })
      } catch (error) {
        setAnswer({ input, error: messageOf(error) })
      }
    })
    return () => {
      wanted = false
    }
  }, [input, compute, shared])
  return answer
}

function enqueue(queue: Queue, call: () => Promise<void>): void {
  queue.current = queue.current.then(call)
}
