import { MAX_NAME_LENGTH } from '../../design/design'
import { writeDesignFile } from '../../design/design-file'
import { preliminaryControllers } from '../../design/tunable'
import type { ExportInput } from '../export-input'
import { withTyped } from '../retarget'
import { typedOf } from '../typed-settings'

export function write({ design, controller, name }: ExportInput): string {
  const typed = typedOf({ design, controller })
  const { name: _name, ...rest } = typed ? withTyped(design, typed.deployment.spec, typed.settings) : { ...design, controller }
  // "baseline" meant the controller that the exported one replaces.
  const optimizer =
    design.optimizer.preliminary === 'baseline'
      ? { ...design.optimizer, preliminary: preliminaryControllers(design) }
      : design.optimizer
  return writeDesignFile({ name: name.slice(0, MAX_NAME_LENGTH), ...rest, optimizer })
}
