import { designSheets } from '../design-sheets'
import type { ExportInput } from '../export-input'
import { sheetText } from '../form-sheets'
import { oneLine, warningLines } from '../plain-text'

export function write({ name, design, controller, settings, warnings }: ExportInput): string {
  return [
    `${[oneLine(name), ...warningLines(warnings)].join('\n')}\n`,
    ...designSheets(design, controller, settings.spans).map(sheetText),
  ].join('\n')
}
