import { expose } from 'comlink'
import { toReply, type Reply } from '../../shared/api'
import { inspect, type Inspection } from '../../shared/identification/inspection'
import type { IdentifyOptions } from '../../shared/identification/options'
import { readLog, type Log } from '../../shared/identification/reading/log'

let log: Log = { tables: [], sheets: [] }

const identifier = {
  /** A log that cannot be read leaves the last one in place. */
  load: (source: Uint8Array | string): Promise<Reply<Inspection>> =>
    toReply(() => {
      log = readLog(source)
      return inspect(log, {})
    }),
  inspect: (options: IdentifyOptions): Promise<Reply<Inspection>> => toReply(() => inspect(log, options)),
}

export type Identifier = typeof identifier

expose(identifier)
