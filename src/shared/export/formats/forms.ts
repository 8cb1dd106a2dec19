import type { ExportInput } from '../export-input'
import { formSheets, sheetText } from '../form-sheets'
import { plainLines } from '../plain-text'

export function write({ name, controller, settings }: ExportInput): string {
  return [`${plainLines(name).join(' ')}\n`, ...formSheets(controller, settings.spans).map(sheetText)].join('\n')
}
