import type { ExplorerEvents, ExplorerRequests } from './api/explorer'
import type { JobEvents, JobRequests } from './api/jobs'
import type { SessionEvents, SessionRequests } from './api/sessions'
import type { TradeOffEvents, TradeOffRequests } from './api/trade-off'
import type { TuningEvents, TuningRequests } from './api/tuning'
import { InputError, messageOf, type Issue } from './input-error'

/** Every request that the workbench answers. Both ends of every host are typed from this and `Events`. */
export interface Requests extends JobRequests, TuningRequests, SessionRequests, ExplorerRequests, TradeOffRequests {}

export interface Events extends JobEvents, TuningEvents, SessionEvents, ExplorerEvents, TradeOffEvents {
  /** From the desktop's menu. */
  'host.command': MenuCommand
  /** From the browser host's bridge, when the server goes or comes back. */
  'host.connection': { connected: boolean }
}

export type MenuCommand = 'open-design' | 'save-design' | 'tune' | 'stop' | 'help'

export type Method = keyof Requests
export type InputOf<M extends Method> = Requests[M]['input']
export type OutputOf<M extends Method> = Requests[M]['output']
export type WorkbenchEvent = { [Type in keyof Events]: { type: Type; payload: Events[Type] } }[keyof Events]

/** Errors travel as plain data, because IPC drops an error's own fields. `issues` marks a fault in the input. */
export type Reply<Value> = { ok: true; value: Value } | { ok: false; error: { message: string; issues?: Issue[] } }

export async function toReply<Value>(work: () => Value | Promise<Value>): Promise<Reply<Value>> {
  try {
    return { ok: true, value: await work() }
  } catch (error) {
    return { ok: false, error: { message: messageOf(error), ...(error instanceof InputError && { issues: error.issues }) } }
  }
}

export function fromReply<Value>(reply: Reply<Value>): Value {
  if (reply.ok) return reply.value
  throw reply.error.issues ? new InputError(reply.error.issues) : new Error(reply.error.message)
}

export interface OpenFileRequest {
  title: string
  extensions: string[]
  /** A larger file is refused unread. */
  maxBytes: number
}

export interface OpenedFile {
  name: string
  bytes: Uint8Array
}

export interface SaveFileRequest {
  name: string
  content: string | Uint8Array
}

/** What a host gives the page. The two file calls yield null if the user cancels; `saveFile` yields the name used. */
export interface Bridge {
  invoke(method: Method, input: unknown): Promise<Reply<unknown>>
  subscribe(listener: (event: WorkbenchEvent) => void): () => void
  openFile(request: OpenFileRequest): Promise<Reply<OpenedFile | null>>
  saveFile(request: SaveFileRequest): Promise<Reply<string | null>>
}
