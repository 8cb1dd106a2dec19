import { designSheets } from '../design-sheets'
import type { ExportInput } from '../export-input'
import { sheetText } from '../form-sheets'
import { oneLine } from '../plain-text'

export function write({ name, design, controller, settings }: ExportInput): string {
  return [`${oneLine(name)}\n`, ...designSheets(design, controller, settings.spans).map(sheetText)].join('\n')
}
