import { closest } from 'fastest-levenshtein'

export interface Issue {
  /** The key at fault, such as `ranges.K`; empty for the input as a whole. */
  path: string
  message: string
}

/** A fault in what the user gave, as opposed to one in the program. */
export class InputError extends Error {
  constructor(readonly issues: Issue[]) {
    super(issues.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join('\n'))
    this.name = 'InputError'
  }

  static at(path: string, message: string): InputError {
    return new InputError([{ path, message }])
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export function unknownName(kind: string, name: string, known: readonly string[]): string {
  const lowered = known.map((candidate) => candidate.toLowerCase())
  const given = name.slice(0, 100).toLowerCase()
  // A name that was cut short is many edits away from the whole.
  const begun = lowered.filter((candidate) => given.length >= 4 && candidate.startsWith(given))
  const nearest = known[lowered.indexOf(closest(given, begun.length > 0 ? begun : lowered))]
  return `unknown ${kind} ${JSON.stringify(name.slice(0, 100))}; the nearest known one is "${nearest}"`
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}
