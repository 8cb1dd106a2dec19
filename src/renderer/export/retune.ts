import { MAX_NAME_LENGTH } from '../../shared/design/design'
import type { ExportSubject } from '../../shared/export/export-input'
import type { TargetSpec } from '../../shared/targets/target-spec'
import { changeDesign } from '../design/design-store'
import { startTuning, useRun } from '../design/tuning-run'
import { notify } from '../shell/messages'
import { showView } from '../shell/navigation'

/** Opens the design with this target, and tunes it. Tells whether it could. */
export function retune({ design, name }: ExportSubject, target: TargetSpec): boolean {
  if (useRun.getState().run) {
    notify('warn', 'A run is under way in the design view. Stop it, or wait for it, first.')
    return false
  }
  changeDesign({ ...design, name: name.slice(0, MAX_NAME_LENGTH), target })
  showView('design')
  startTuning()
  return true
}
