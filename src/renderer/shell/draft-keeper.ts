import { messageOf } from '../../shared/input-error'
import type { Session } from '../../shared/sessions/session'
import type { FormValues } from '../controls/form-values'
import { showForm, showSession, useDesign } from '../design/design-store'
import { onEvent } from '../host/client'
import { readDraft, writeDraft } from './draft'
import { keepInHost, keepInTab, lastDraft, lastSession } from './draft-places'
import { notify } from './messages'

/** An edit is saved at once, and those that follow within this time together. */
const SAVE_INTERVAL_MS = 150
/** The window does not wait longer than this for a draft. */
const PATIENCE_MS = 2000

let restoring = false
let restored = false
let edited = false
let pending = false
let saving = false
let warned = false

const pause = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds))

function currentDraft(): string {
  const { form, session } = useDesign.getState()
  return writeDraft({ form, session: session?.id })
}

async function save(): Promise<void> {
  pending = true
  if (saving) return
  saving = true
  while (pending) {
    pending = false
    const content = currentDraft()
    keepInTab(content)
    try {
      await keepInHost(content)
      warned = false
    } catch (error) {
      if (!warned) notify('warn', `The form will not be kept for the next start: ${messageOf(error)}`)
      warned = true
    }
    await pause(SAVE_INTERVAL_MS)
  }
  saving = false
}

async function restore(): Promise<void> {
  const content = await lastDraft()
  const draft = content === null ? undefined : readDraft(content)
  if (!draft) return
  const session = await lastSession()
  if (!edited) return show(draft.form, session)
  notify('info', 'The form of the last start has been found.', { label: 'Restore it', run: () => show(draft.form, session) })
}

function show(form: FormValues, session?: Session): void {
  restoring = true
  try {
    if (session) showSession(session)
  } catch {
    // A session of a later version need not fit this form; the form itself still comes back.
  }
  showForm(form)
  restoring = false
}

/** Brings back the design form of the last start, and keeps it from then on. Resolves when the window may be drawn. */
export function keepDraft(): Promise<void> {
  useDesign.subscribe((state, old) => {
    if (restoring || (state.form === old.form && state.session?.id === old.session?.id)) return
    edited = true
    void save()
  })
  onEvent('host.connection', ({ connected }) => {
    if (connected && warned) void save()
  })
  addEventListener('pagehide', () => {
    if (restored || edited) keepInTab(currentDraft())
  })
  const restoration = restore().then(
    () => void (restored = true),
    (error: unknown) => notify('warn', `The last form could not be restored: ${messageOf(error)}`),
  )
  return Promise.race([restoration, pause(PATIENCE_MS)])
}
