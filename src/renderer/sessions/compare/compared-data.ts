import type { Curves } from '../../../shared/design/curves'
import type { Session } from '../../../shared/sessions/session'
import { call } from '../../host/client'
import { background } from '../background'
import { useSessions } from '../sessions-store'

/** `value` is there once it has arrived, so that a prepared comparison is drawn in one go. */
export interface Answer<Value> {
  promise: Promise<Value>
  value?: Value
}

export interface Overlay {
  sessions: Session[]
  baseline: number
  curves: (Curves | undefined)[]
}

/** Remembers the last answer, unless it was a failure. */
function lastAnswer<Value>(): (key: string, load: () => Promise<Value>) => Answer<Value> {
  let last: { key: string; answer: Answer<Value> } | undefined
  return (key, load) => {
    if (last?.key !== key) {
      const answer: Answer<Value> = { promise: load() }
      answer.promise.then(
        (value) => (answer.value = value),
        () => (last = undefined),
      )
      last = { key, answer }
    }
    return last.answer
  }
}

const rememberSessions = lastAnswer<Session[]>()
const rememberOverlay = lastAnswer<Overlay>()

export function comparedSessions(ids: string[]): Answer<Session[]> {
  return rememberSessions(`${useSessions.getState().revision} ${ids.join()}`, () => call('sessions.getMany', { ids }))
}

export function comparedOverlay(sessions: Session[], baseline: number): Answer<Overlay> {
  // A session's loop never changes once it has one.
  const key = JSON.stringify([baseline, sessions.map(({ id, status, name }) => [id, status, name])])
  const loops = sessions.map(({ design, result }) => ({ design, result }))
  return rememberOverlay(key, async () => ({
    sessions,
    baseline,
    curves: await background.run((work) => work.overlayCurves(loops, baseline)),
  }))
}

/** Starts on a comparison while its sessions are being ticked. A failure is shown when the comparison opens. */
export function prepareComparison(ids: string[]): void {
  comparedSessions(ids)
    .promise.then((sessions) => comparedOverlay(sessions, 0).promise)
    .catch(() => {})
}
