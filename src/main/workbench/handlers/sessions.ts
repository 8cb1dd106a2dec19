import { z } from 'zod'
import type { SessionRequests } from '../../../shared/api/sessions'
import { FIGURE_KEYS } from '../../../shared/control/figures'
import { MAX_NAME_LENGTH } from '../../../shared/design/design'
import type { ImportedSession } from '../../../shared/sessions/import-report'
import { EVERY_SESSION, MAX_SEARCH_LENGTH, SHELVES, SORT_KEYS } from '../../../shared/sessions/query'
import { MAX_NOTES_LENGTH } from '../../../shared/sessions/session'
import type { TaskOutput } from '../jobs/tasks'
import { newId } from '../store/ids'
import { identifier, type Handlers, type Services } from './handler'

const MAX_DRAFT_LENGTH = 2_000_000
/** Sessions copied to or from another thread at a time: few enough that the copying never shows. */
const PIECE_SIZE = 2

const filterSchema = z.object({ search: z.string().max(MAX_SEARCH_LENGTH), shelf: z.enum(SHELVES) })
const idList = z.object({ ids: z.array(identifier) })

export function sessionHandlers(services: Services): Handlers<keyof SessionRequests> {
  const { store, pool, jobs } = services
  const announced = <Result>(result: Result): Result => {
    services.emit('sessions.changed', null)
    return result
  }
  return {
    'sessions.list': { input: filterSchema.nullable(), run: (filter) => store.read('sessionList', filter ?? EVERY_SESSION) },
    'sessions.find': {
      input: z.object({ filter: filterSchema, order: z.object({ by: z.enum(SORT_KEYS), descending: z.boolean() }) }),
      run: ({ filter, order }) => store.read('sessionIds', filter, order),
    },
    'sessions.summaries': { input: idList, run: ({ ids }) => store.read('summaries', ids) },
    'sessions.points': {
      input: z.object({ filter: filterSchema, x: z.enum(FIGURE_KEYS), y: z.enum(FIGURE_KEYS) }),
      run: ({ filter, x, y }) => store.read('points', filter, x, y),
    },
    'sessions.get': { input: z.object({ id: identifier }), run: ({ id }) => store.read('session', id) },
    'sessions.getMany': { input: idList, run: ({ ids }) => Promise.all(ids.map((id) => store.read('session', id, true))) },
    'sessions.relabel': {
      input: z.object({
        id: identifier,
        name: z.string().trim().min(1, 'must not be empty').max(MAX_NAME_LENGTH).optional(),
        notes: z.string().max(MAX_NOTES_LENGTH).optional(),
        starred: z.boolean().optional(),
      }),
      run: async ({ id, ...labels }) => announced(await store.read('session', await store.write('relabel', id, labels), true)),
    },
    'sessions.delete': {
      input: idList,
      run: async ({ ids }) => {
        const deleted = await store.write('setDeleted', ids, true)
        await jobs.stopDeleted(deleted)
        return announced(deleted)
      },
    },
    'sessions.restore': { input: idList, run: async ({ ids }) => announced(await store.write('setDeleted', ids, false)) },
    'sessions.purge': { input: idList, run: async ({ ids }) => announced(await store.write('purge', ids)) },
    'sessions.saveManual': {
      input: z.object({ design: z.unknown(), controller: z.unknown() }),
      run: async (input) => {
        const session = await pool.run('manualSession', input)
        await store.write('saveSession', session)
        return announced(session)
      },
    },
    'sessions.import': {
      input: z.object({ sessions: z.array(z.unknown()) }),
      run: async (input) => announced(await importSessions(services, input.sessions)),
    },

    'storage.notices': { input: z.null(), run: () => store.read('notices') },
    'drafts.get': { input: z.object({ name: identifier }), run: ({ name }) => store.read('draft', name) },
    'drafts.save': {
      input: z.object({ name: identifier, content: z.string().max(MAX_DRAFT_LENGTH) }),
      run: async ({ name, content }) => {
        await store.write('saveDraft', name, content)
        return null
      },
    },
  }
}

async function importSessions({ store, pool }: Services, entries: unknown[]): Promise<ImportedSession[]> {
  const name = newId()
  const corrected: boolean[] = []
  const check = (first: number): Promise<TaskOutput<'checkSessions'>> => {
    const checked = pool.run('checkSessions', { entries: entries.slice(first, first + PIECE_SIZE), first })
    // Its fault is reported in its turn, so that the one reported is always the first.
    checked.catch(() => {})
    return checked
  }
  const checking: ReturnType<typeof check>[] = []
  try {
    for (let next = 0; corrected.length < entries.length;) {
      for (; checking.length < pool.cores && next < entries.length; next += PIECE_SIZE) checking.push(check(next))
      const piece = (await checking.shift()) ?? []
      corrected.push(...piece.map((checked) => checked.corrected))
      await store.write(
        'stage',
        name,
        piece.map(({ session }) => session),
      )
    }
    return (await store.write('addStaged', name)).map((outcome, i) => ({ ...outcome, corrected: corrected[i] }))
  } finally {
    await store.write('dropStaged', name)
  }
}
