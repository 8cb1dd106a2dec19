import { InputError, messageOf } from '../../shared/input-error'
import { printable } from './output'

export const EXIT = { done: 0, limitsNotMet: 1, badInput: 2, failed: 3 } as const

/** Prints the cause without a stack trace, and sets the exit status. `source` names the file at fault. */
export function reportError(error: unknown, source?: string): void {
  for (const line of messageOf(error).split('\n')) console.error(printable(`gainsmith: ${source ? `${source}: ` : ''}${line}`))
  process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed
}
