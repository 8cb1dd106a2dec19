import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { buffer } from 'node:stream/consumers'
import { checkFileSize } from '../shared/files'
import { InputError, isRecord } from '../shared/input-error'

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission to read it is denied',
  EPERM: 'permission to read it is denied',
}

/** Reads a file that the user named. What goes wrong with it is an `InputError`. */
export async function readUserFile(file: string, maxBytes: number): Promise<Uint8Array> {
  try {
    checkFileSize((await stat(file)).size, maxBytes)
    // A pipe has no size until it is read.
    const bytes = await buffer(createReadStream(file, { end: maxBytes }))
    checkFileSize(bytes.length, maxBytes)
    return new Uint8Array(bytes)
  } catch (error) {
    if (!isRecord(error) || typeof error.code !== 'string') throw error
    throw InputError.at('', CAUSES[error.code] ?? `it cannot be read (${error.code})`)
  }
}
