import { formatCount } from '../format'

export interface ImportedSession {
  /** A new one if the file's ID was taken by a different session. */
  id: string
  /** False if it was here already. */
  added: boolean
  /** Whether the file's figures were not those of its controller, and were replaced. */
  corrected: boolean
}

export function sessionCount(count: number): string {
  return `${formatCount(count)} session${count === 1 ? '' : 's'}`
}

export function importReport(imported: readonly ImportedSession[]): string {
  const added = imported.filter((session) => session.added).length
  const known = imported.length - added
  const corrected = imported.filter((session) => session.corrected).length
  return [
    `Imported ${sessionCount(added)}.`,
    known > 0 && `${sessionCount(known)} ${known === 1 ? 'was' : 'were'} here already.`,
    corrected > 0 && `The file's figures for ${sessionCount(corrected)} did not match the controller, and were computed again.`,
  ]
    .filter(Boolean)
    .join(' ')
}
