import { controllerSchema, parseDesign } from '../../../shared/design/design'
import { parseInput } from '../../../shared/schema'
import type { Session } from '../../../shared/sessions/session'
import { parseEntry, sessionOfEntry } from '../../../shared/sessions/session-file'
import { manualSession } from '../handlers/new-session'

export const SESSION_TASKS = {
  manualSession: ({ design, controller }: { design: unknown; controller: unknown }): Session =>
    manualSession(parseDesign(design), parseInput(controllerSchema, controller)),
  /** `first` is the place of the first entry in its file. */
  checkSessions: ({ entries, first }: { entries: unknown[]; first: number }): ReturnType<typeof sessionOfEntry>[] =>
    entries.map((entry, i) => sessionOfEntry(parseEntry(entry, first + i))),
}
