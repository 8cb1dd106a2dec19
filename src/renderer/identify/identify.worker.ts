import { expose } from 'comlink'
import { toReply, type Reply } from '../../shared/api'
import { inspectResponse, type ResponseInspection } from '../../shared/identification/frequency/inspection'
import { inspect, type Inspection } from '../../shared/identification/inspection'
import { readLog, type Log } from '../../shared/identification/reading/log'
import type { ImportOptions } from './import-form'

export type Examined = { kind: 'log'; inspection: Inspection } | { kind: 'response'; inspection: ResponseInspection }

let log: Log = { tables: [], sheets: [] }
let fileName: string | undefined
let secondLog: Log | undefined

function examine({ kind, ...options }: ImportOptions): Examined {
  const recognised = kind === 'log' ? undefined : inspectResponse(log, options, fileName)
  const response = recognised ?? (kind === 'response' ? inspectResponse(log, { ...options, frequency: 1 }, fileName) : undefined)
  return response
    ? { kind: 'response', inspection: response }
    : { kind: 'log', inspection: inspect(log, options, { fileName, secondLog }) }
}

/** A log that cannot be read leaves the last one in place. */
const identifier = {
  load: (source: Uint8Array | string, name?: string): Promise<Reply<Examined>> =>
    toReply(() => {
      log = readLog(source)
      fileName = name
      secondLog = undefined
      return examine({})
    }),
  /** The log that later fits are checked against, or none. */
  loadSecond: (source?: Uint8Array): Promise<Reply<void>> =>
    toReply(() => {
      secondLog = source && readLog(source)
    }),
  examine: (options: ImportOptions): Promise<Reply<Examined>> => toReply(() => examine(options)),
}

export type Identifier = typeof identifier

expose(identifier)
