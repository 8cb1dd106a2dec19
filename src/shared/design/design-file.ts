import { readJsonFile } from '../text-file'
import { parseDesign, type Design } from './design'

export const MAX_DESIGN_FILE_BYTES = 1_000_000

export function readDesignFile(bytes: Uint8Array): Design {
  return parseDesign(readJsonFile(bytes))
}

export function writeDesignFile(design: Design): string {
  return `${JSON.stringify(design, null, 2)}\n`
}
