import { Textarea, TextInput } from '@mantine/core'
import { useDebouncedCallback } from '@mantine/hooks'
import { useState, type ChangeEvent, type ReactElement } from 'react'
import { MAX_NAME_LENGTH } from '../../shared/design/design'
import { MAX_NOTES_LENGTH, type Session } from '../../shared/sessions/session'
import { attempt } from '../shell/messages'
import { relabel } from './actions'

const SAVE_AFTER_MS = 400

interface TextBinding {
  value: string
  onChange: (event: ChangeEvent<{ value: string }>) => void
  onBlur: () => void
}

/** Saves as the user types. What is typed stays on show until the database has it, so a failed write loses nothing. */
function useSavedText(session: Session, field: 'name' | 'notes'): TextBinding {
  const [typed, setTyped] = useState<string>()
  const [editing, setEditing] = useState(false)
  const save = useDebouncedCallback(
    (text: string) => {
      if (field === 'notes' || text.trim())
        attempt(`The ${field} could not be saved`, () => relabel(session.id, { [field]: text }))
    },
    { delay: SAVE_AFTER_MS, flushOnUnmount: true },
  )
  const stored = field === 'name' ? typed?.trim() || session.name : typed
  if (typed !== undefined && !editing && stored === session[field]) setTyped(undefined)
  return {
    value: typed ?? session[field],
    onChange: ({ currentTarget: { value } }) => {
      setEditing(true)
      setTyped(value)
      save(value)
    },
    onBlur: () => {
      setEditing(false)
      save.flush()
    },
  }
}

/** Give it the session's ID as its key. */
export function LabelFields({ session }: { session: Session }): ReactElement {
  const name = useSavedText(session, 'name')
  const notes = useSavedText(session, 'notes')
  return (
    <>
      <TextInput
        label="Name"
        maxLength={MAX_NAME_LENGTH}
        error={name.value.trim() ? undefined : 'A name is required'}
        {...name}
      />
      <Textarea
        label="Notes"
        placeholder="Saved as you type"
        rows={2}
        resize="vertical"
        maxLength={MAX_NOTES_LENGTH}
        {...notes}
      />
    </>
  )
}
