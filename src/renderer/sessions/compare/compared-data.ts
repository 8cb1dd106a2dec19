import type { Curves } from '../../../shared/design/curves'
import type { Session } from '../../../shared/sessions/session'
import { call } from '../../host/client'
import { background } from '../background'
import { useSessions } from '../sessions-store'

/** Remembers the last answer, unless it was a failure. */
function lastAnswer<Value>(): (key: string, load: () => Promise<Value>) => Promise<Value> {
  let last: { key: string; answer: Promise<Value> } | undefined
  return (key, load) => {
    if (last?.key !== key) {
      last = { key, answer: load() }
      last.answer.catch(() => (last = undefined))
    }
    return last.answer
  }
}

const rememberSessions = lastAnswer<Session[]>()
const rememberCurves = lastAnswer<(Curves | undefined)[]>()

export function comparedSessions(ids: string[]): Promise<Session[]> {
  return rememberSessions(`${useSessions.getState().revision} ${ids.join()}`, () => call('sessions.getMany', { ids }))
}

export function comparedCurves(sessions: Session[], baseline: number): Promise<(Curves | undefined)[]> {
  // A session's loop never changes once it has one.
  const key = `${baseline} ${sessions.map(({ id, status }) => id + status).join()}`
  const loops = sessions.map(({ design, result }) => ({ design, result }))
  return rememberCurves(key, () => background().overlayCurves(loops, baseline))
}

/** Starts on a comparison while its sessions are being ticked. A failure is shown when the comparison opens. */
export function prepareComparison(ids: string[]): void {
  comparedSessions(ids)
    .then((sessions) => comparedCurves(sessions, 0))
    .catch(() => {})
}
