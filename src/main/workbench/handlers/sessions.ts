import { z } from 'zod'
import type { SessionRequests } from '../../../shared/api/sessions'
import { identifier, type Handlers, type Services } from './handler'

export function sessionHandlers({ sessions }: Services): Handlers<keyof SessionRequests> {
  return {
    'sessions.list': { input: z.null(), run: () => sessions.list() },
    'sessions.get': { input: z.object({ id: identifier }), run: ({ id }) => sessions.get(id) },
  }
}
