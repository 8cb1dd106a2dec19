import { createReadStream } from 'node:fs'
import { stat, writeFile } from 'node:fs/promises'
import { buffer } from 'node:stream/consumers'
import { checkFileSize } from '../shared/files'
import { InputError, isRecord } from '../shared/input-error'

const READ_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission to read it is denied',
  EPERM: 'permission to read it is denied',
}

const WRITE_FAULTS: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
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
    throw InputError.at('', READ_FAULTS[error.code] ?? `it cannot be read (${error.code})`)
  }
}

/** Writes a file that the user named. What goes wrong with it is an `InputError` at `path`. */
export async function writeUserFile(file: string, content: string | Uint8Array, path = ''): Promise<void> {
  await writeFile(file, content).catch((error: unknown) => {
    if (!isRecord(error) || typeof error.code !== 'string') throw error
    throw InputError.at(path, `${file} cannot be written: ${WRITE_FAULTS[error.code] ?? error.code}`)
  })
}
