import { parentPort, workerData } from 'node:worker_threads'
import { toReply, type Reply } from '../../../shared/api'
import { InputError } from '../../../shared/input-error'
import { isBusy } from './faults'
import { Store } from './store'

export interface StoreRequest {
  kind: 'reads' | 'writes'
  name: string
  args: unknown[]
}

/** If it `wasLocked`, nothing was done, and the request may be made again. */
export type StoreReply = Reply<unknown> & { wasLocked: boolean }

/** The client does the waiting, so that a write that meets a lock does not hold up the reads. */
const BUSY_TIMEOUT_MS = 100

function openStore(): Store {
  const opened = new Store(workerData as string)
  opened.storage.database.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`)
  return opened
}

let store = openStore()

async function answer({ kind, name, args }: StoreRequest): Promise<StoreReply> {
  let wasLocked = false
  const reply = await toReply(() => {
    if (store.storage.isWorthReopening()) {
      store.close()
      store = openStore()
    }
    try {
      return Reflect.apply(Reflect.get(store[kind], name) as () => unknown, undefined, args) as unknown
    } catch (error) {
      wasLocked = isBusy(error)
      throw error instanceof InputError ? error : new Error(store.storage.explain(error))
    }
  })
  return { ...reply, wasLocked }
}

// oxlint-disable-next-line unicorn/require-post-message-target-origin -- a thread's port has no origin
parentPort?.on('message', (request: StoreRequest) => void answer(request).then((reply) => parentPort?.postMessage(reply)))
