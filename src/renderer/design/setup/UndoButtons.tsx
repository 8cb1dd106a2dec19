import { useWindowEvent } from '@mantine/hooks'
import { Redo2, Undo2 } from 'lucide-react'
import type { ReactElement } from 'react'
import { IconButton } from '../../controls/IconButton'
import { useNavigation } from '../../shell/navigation'
import { redo, undo, useUndoSteps } from '../design-store'

/** In a dialog and in the other views, the keys keep their usual meaning. */
function handleKey(event: KeyboardEvent): void {
  const key = event.key.toLowerCase()
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return
  if (useNavigation.getState().view !== 'design' || document.querySelector('[aria-modal="true"]')) return
  event.preventDefault()
  if (key === 'y' || event.shiftKey) redo()
  else undo()
}

export function UndoButtons(): ReactElement {
  const canUndo = useUndoSteps(({ past }) => past.length > 0)
  const canRedo = useUndoSteps(({ future }) => future.length > 0)
  useWindowEvent('keydown', handleKey)
  return (
    <>
      <IconButton label="Undo the last change" icon={Undo2} disabled={!canUndo} onClick={undo} />
      <IconButton label="Redo the change" icon={Redo2} disabled={!canRedo} onClick={redo} />
    </>
  )
}
