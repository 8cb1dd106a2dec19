import { setImmediate } from 'node:timers/promises'
import { z } from 'zod'
import type { SessionRequests } from '../../../shared/api/sessions'
import { FIGURE_KEYS } from '../../../shared/control/figures'
import { controllerSchema, MAX_NAME_LENGTH, parseDesign } from '../../../shared/design/design'
import { parseInput } from '../../../shared/input-error'
import { type ImportedSession } from '../../../shared/sessions/import-report'
import { EVERY_SESSION, MAX_SEARCH_LENGTH, SHELVES, SORT_KEYS } from '../../../shared/sessions/query'
import { MAX_NOTES_LENGTH } from '../../../shared/sessions/session'
import { parseEntry, sessionOfEntry } from '../../../shared/sessions/session-file'
import { readDraft, writeDraft } from '../store/drafts'
import { SessionSearch } from '../store/session-search'
import { identifier, type Handlers, type Services } from './handler'
import { manualSession } from './new-session'

const MAX_DRAFT_LENGTH = 2_000_000

const filterSchema = z.object({ search: z.string().max(MAX_SEARCH_LENGTH), shelf: z.enum(SHELVES) })
const idList = z.object({ ids: z.array(identifier) })

export function sessionHandlers(services: Services): Handlers<keyof SessionRequests> {
  const { sessions, storage } = services
  const search = new SessionSearch(storage)
  const announced = <Result>(result: Result): Result => {
    services.emit('sessions.changed', null)
    return result
  }
  return {
    'sessions.list': { input: filterSchema.nullable(), run: (filter) => search.list(filter ?? EVERY_SESSION) },
    'sessions.find': {
      input: z.object({ filter: filterSchema, order: z.object({ by: z.enum(SORT_KEYS), descending: z.boolean() }) }),
      run: ({ filter, order }) => search.ids(filter, order),
    },
    'sessions.summaries': { input: idList, run: ({ ids }) => search.summaries(ids) },
    'sessions.points': {
      input: z.object({ filter: filterSchema, x: z.enum(FIGURE_KEYS), y: z.enum(FIGURE_KEYS) }),
      run: ({ filter, x, y }) => search.points(filter, x, y),
    },
    'sessions.get': { input: z.object({ id: identifier }), run: ({ id }) => sessions.get(id) },
    'sessions.getMany': { input: idList, run: ({ ids }) => ids.map((id) => sessions.get(id, true)) },
    'sessions.relabel': {
      input: z.object({
        id: identifier,
        name: z.string().trim().min(1, 'must not be empty').max(MAX_NAME_LENGTH).optional(),
        notes: z.string().max(MAX_NOTES_LENGTH).optional(),
        starred: z.boolean().optional(),
      }),
      run: ({ id, ...labels }) => announced(sessions.get(sessions.relabel(id, labels), true)),
    },
    'sessions.delete': {
      input: idList,
      run: async ({ ids }) => {
        const deleted = sessions.setDeleted(ids, true)
        await services.jobs.stopDeleted(deleted)
        return announced(deleted)
      },
    },
    'sessions.restore': { input: idList, run: ({ ids }) => announced(sessions.setDeleted(ids, false)) },
    'sessions.purge': { input: idList, run: ({ ids }) => announced(sessions.purge(ids)) },
    'sessions.saveManual': {
      input: z.object({ design: z.unknown(), controller: z.unknown() }),
      run: ({ design, controller }) => {
        const session = manualSession(parseDesign(design), parseInput(controllerSchema, controller))
        sessions.save(session)
        return announced(session)
      },
    },
    'sessions.import': {
      input: z.object({ sessions: z.array(z.unknown()) }),
      run: async (input) => announced(await importSessions(services, input.sessions)),
    },

    'storage.notices': { input: z.null(), run: () => storage.notices },
    'drafts.get': { input: z.object({ name: identifier }), run: ({ name }) => readDraft(storage.database, name) },
    'drafts.save': {
      input: z.object({ name: identifier, content: z.string().max(MAX_DRAFT_LENGTH) }),
      run: ({ name, content }) => {
        writeDraft(storage.require(), name, content)
        return null
      },
    },
  }
}

async function importSessions({ sessions }: Services, entries: unknown[]): Promise<ImportedSession[]> {
  const checked: ReturnType<typeof sessionOfEntry>[] = []
  for (const [i, entry] of entries.entries()) {
    checked.push(sessionOfEntry(parseEntry(entry, i)))
    // Other requests are answered in between.
    await setImmediate()
  }
  const outcomes = sessions.addAll(checked.map(({ session }) => session))
  return outcomes.map((outcome, i) => ({ ...outcome, corrected: checked[i].corrected }))
}
