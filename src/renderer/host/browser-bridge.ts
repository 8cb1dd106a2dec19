import {
  toReply,
  type Bridge,
  type OpenedFile,
  type OpenFileRequest,
  type Reply,
  type SaveFileRequest,
  type WorkbenchEvent,
} from '../../shared/api'
import { decode, encode } from '../../shared/codec'
import { checkFileSize } from '../../shared/files'

/** A request kept alive outlasts a closing tab, but browsers allow it only 64 kB. */
const KEEPALIVE_LENGTH = 16_000

/** The bridge over HTTP, for a page that the browser host serves. */
export function createBrowserBridge(): Bridge {
  const query = new URLSearchParams({ token: new URLSearchParams(location.search).get('token') ?? '' }).toString()
  const listeners = new Set<(event: WorkbenchEvent) => void>()
  const emit = (event: WorkbenchEvent): void => listeners.forEach((listener) => listener(event))

  const events = new EventSource(`/events?${query}`)
  events.addEventListener('message', ({ data }: MessageEvent<string>) => emit(decode(data) as WorkbenchEvent))
  events.addEventListener('ready', () => emit({ type: 'host.connection', payload: { connected: true } }))
  events.addEventListener('error', () => emit({ type: 'host.connection', payload: { connected: false } }))
  // A job started before the stream is open could finish unheard.
  const attempted = new Promise((resolve) => ['ready', 'error'].forEach((type) => events.addEventListener(type, resolve)))

  return {
    invoke: async (method, input) => {
      await attempted
      const body = encode(input)
      try {
        const response = await fetch(`/api/${method}?${query}`, {
          method: 'POST',
          body,
          keepalive: method === 'drafts.save' && body.length < KEEPALIVE_LENGTH,
        })
        const text = await response.text()
        return response.ok ? (decode(text) as Reply<unknown>) : { ok: false, error: { message: text } }
      } catch {
        return { ok: false, error: { message: 'Gainsmith does not answer. Is it still running?' } }
      }
    },
    subscribe: (listener) => {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
    openFile: (request) => toReply(() => pickFile(request)),
    saveFile: (request) => toReply(() => download(request)),
  }
}

async function pickFile({ extensions, maxBytes }: OpenFileRequest): Promise<OpenedFile | null> {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    accept: extensions.map((name) => `.${name}`).join(),
  })
  await new Promise((resolve) => {
    for (const type of ['change', 'cancel']) input.addEventListener(type, resolve)
    input.click()
  })
  const file = input.files?.[0]
  return file ? readBrowserFile(file, maxBytes) : null
}

/** A file that was picked or dropped. One that is too large is refused unread. */
export async function readBrowserFile(file: File, maxBytes: number): Promise<OpenedFile> {
  checkFileSize(file.size, maxBytes)
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }
}

function download({ name, content }: SaveFileRequest): string {
  const href = URL.createObjectURL(new Blob([typeof content === 'string' ? content : content.slice()]))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
  return name
}
