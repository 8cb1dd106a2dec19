import { wrap, type Remote } from 'comlink'
import type { SessionWork } from './sessions.worker'

let remote: Remote<SessionWork> | undefined

/** Work that would freeze the window. Its thread starts at the first call. */
export function background(): Remote<SessionWork> {
  return (remote ??= wrap<SessionWork>(new Worker(new URL('./sessions.worker.ts', import.meta.url), { type: 'module' })))
}
