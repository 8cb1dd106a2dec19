import { expose } from 'comlink'
import { overlayCurves } from '../../shared/sessions/overlay-curves'
import { readSessionFile, SessionFileWriter } from '../../shared/sessions/session-file'

const work = { overlayCurves, readSessionFile, SessionFileWriter }
export type SessionWork = typeof work
expose(work)
