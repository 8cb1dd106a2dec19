import { InputError } from '../../shared/input-error'
import { call, onEvent } from '../host/client'
import { markDeleted, useDesign } from './design-store'

/** Another tab or a command may delete the session on show, whose result must then no longer be called saved. */
export function followDeletions(): () => void {
  return onEvent('sessions.changed', () => {
    const { session, saveError } = useDesign.getState()
    if (!session || saveError !== undefined) return
    call('sessions.get', { id: session.id }).catch((error: unknown) => {
      // A database that is locked or faulty says nothing about the session.
      if (error instanceof InputError) markDeleted([session.id], true)
    })
  })
}
