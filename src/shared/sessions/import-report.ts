import type { ImportedSession } from '../api/sessions'
import { formatCount } from '../format'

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
