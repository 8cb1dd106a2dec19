import { encode } from '../../shared/codec'
import { notify } from '../shell/messages'
import { showView } from '../shell/navigation'
import { returnTo, showsSessionResult, useDesign } from './design-store'

/** What the form held is offered back, unless it is a saved session. */
export function replaceForm(load: () => void): void {
  const before = useDesign.getState()
  const wasSaved = showsSessionResult(before) && !before.saveError
  load()
  showView('design')
  if (wasSaved || encode(before.form) === encode(useDesign.getState().form)) return
  notify('info', 'The session replaced what was in the form.', { label: 'Undo', run: () => returnTo(before) })
}
