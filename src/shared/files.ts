import { formatShort } from './format'
import { InputError } from './input-error'

export function checkFileSize(bytes: number, maxBytes: number): void {
  if (bytes <= maxBytes) return
  throw InputError.at('', `the file has ${formatShort(bytes / 1e6, 3)} MB, and the limit is ${formatShort(maxBytes / 1e6, 3)} MB`)
}

/** A file name that is safe on every system, made from a user's text. */
export function safeFileName(text: string, extension: string): string {
  const stem = Array.from(text.replace(/[^\p{L}\p{N}_]+/gu, '-'))
    .slice(0, 60)
    .join('')
    .replace(/^-|-$/g, '')
  const reservedOnWindows = /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(stem)
  return `${stem === '' || reservedOnWindows ? 'design' : stem}.${extension}`
}
