// The host keeps the form that was edited last, for the next start. A tab keeps its own, for a reload.
import { DESIGN_DRAFT } from '../../shared/api/sessions'
import { isRecord } from '../../shared/input-error'
import type { Session } from '../../shared/sessions/session'
import { call } from '../host/client'

const TAB_KEY = 'gainsmith.draft'

let last: Promise<string | null> | undefined
let session: Promise<Session | undefined> | undefined

function withTabStorage<Value>(act: (storage: Storage) => Value): Value | undefined {
  try {
    return act(sessionStorage)
  } catch {
    // A browser may refuse it; the host's draft then serves.
    return undefined
  }
}

/** The draft as it was when the page came. */
export function lastDraft(): Promise<string | null> {
  return (last ??= Promise.resolve(withTabStorage((tab) => tab.getItem(TAB_KEY)) ?? call('drafts.get', { name: DESIGN_DRAFT })))
}

/** The session that was on show with that draft, unless it has been deleted since. Whoever reads the draft reports its faults. */
export function lastSession(): Promise<Session | undefined> {
  const fetched = async (): Promise<Session | undefined> => {
    const draft: unknown = JSON.parse((await lastDraft()) ?? 'null')
    return isRecord(draft) && typeof draft.session === 'string' ? call('sessions.get', { id: draft.session }) : undefined
  }
  return (session ??= fetched().catch(() => undefined))
}

export function keepInTab(content: string): void {
  withTabStorage((tab) => tab.setItem(TAB_KEY, content))
}

export async function keepInHost(content: string): Promise<void> {
  await call('drafts.save', { name: DESIGN_DRAFT, content })
}
