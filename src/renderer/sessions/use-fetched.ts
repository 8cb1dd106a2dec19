import { useEffect, useState } from 'react'
import { messageOf } from '../../shared/input-error'
import { useSessions } from './sessions-store'

export interface Fetched<Value> {
  /** The last one that arrived: it stays while the next is on its way. */
  value?: Value
  error?: string
}

/**
 * Fetches again whenever `load` or the database changes, so `load` must be memoised. A late answer is dropped.
 * `known` gives the value to start with, if it is already there.
 */
export function useFetched<Value>(load: () => Promise<Value>, delayMs = 0, known?: () => Value | undefined): Fetched<Value> {
  const revision = useSessions((state) => state.revision)
  const [fetched, setFetched] = useState<Fetched<Value>>(() => ({ value: known?.() }))
  useEffect(() => {
    let current = true
    const start = (): void =>
      void load().then(
        (value) => current && setFetched((old) => (old.value === value && value !== undefined ? old : { value })),
        (error: unknown) => current && setFetched({ error: messageOf(error) }),
      )
    const timer = delayMs > 0 ? setTimeout(start, delayMs) : start()
    return () => {
      if (timer) clearTimeout(timer)
      current = false
    }
  }, [load, revision, delayMs])
  return fetched
}
