import { isRecord, messageOf } from '../../../shared/input-error'

/** The file is not what Gainsmith wrote. */
export class DamageError extends Error {}

const CAUSES: [code: RegExp, cause: string][] = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, 'the disk is full'],
  [/^SQLITE_IOERR_(WRITE|FSYNC|TRUNCATE)/, 'the disk refused the write; it may be full'],
  [/^SQLITE_READONLY_DBMOVED/, 'the database file was moved or replaced; restart Gainsmith'],
  [/^(SQLITE_READONLY|SQLITE_PERM|EROFS|EACCES|EPERM)/, 'the database or its folder is read-only'],
  [/^SQLITE_CANTOPEN/, 'the file cannot be opened for writing; its folder may be read-only'],
  [/^SQLITE_BUSY/, 'another program keeps the database locked'],
]

function codeOf(error: unknown): string {
  return isRecord(error) && typeof error.code === 'string' ? error.code : ''
}

export function isBusy(error: unknown): boolean {
  return codeOf(error).startsWith('SQLITE_BUSY')
}

/** Whether the disk is full or read-only. */
export function isWriteRefused(error: unknown): boolean {
  return !isBusy(error) && CAUSES.some(([code]) => code.test(codeOf(error)))
}

export function isDamage(error: unknown): boolean {
  return error instanceof DamageError || /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error))
}

/** In the user's words, where it is a fault of the disk or the database. */
export function causeOf(error: unknown): string {
  return CAUSES.find(([code]) => code.test(codeOf(error)))?.[1] ?? messageOf(error)
}
