import { MAX_NAME_LENGTH } from '../../design/design'
import { writeDesignFile } from '../../design/design-file'
import { preliminaryControllers } from '../../design/tunable'
import type { ExportInput } from '../export-input'

export function write({ design, controller, name }: ExportInput): string {
  const { name: _name, ...rest } = design
  // "baseline" meant the controller that the exported one replaces.
  const optimizer =
    design.optimizer.preliminary === 'baseline'
      ? { ...design.optimizer, preliminary: preliminaryControllers(design) }
      : design.optimizer
  return writeDesignFile({ name: name.slice(0, MAX_NAME_LENGTH), ...rest, controller, optimizer })
}
