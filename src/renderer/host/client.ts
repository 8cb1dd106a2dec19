import {
  fromReply,
  type Bridge,
  type Events,
  type InputOf,
  type Method,
  type OpenedFile,
  type OpenFileRequest,
  type OutputOf,
  type SaveFileRequest,
} from '../../shared/api'
import { createBrowserBridge } from './browser-bridge'

declare global {
  interface Window {
    /** Set by the desktop's preload script. */
    gainsmith?: Bridge
  }
}

const bridge: Bridge = window.gainsmith ?? createBrowserBridge()

export async function call<M extends Method>(method: M, input: InputOf<M>): Promise<OutputOf<M>> {
  return fromReply(await bridge.invoke(method, input)) as OutputOf<M>
}

/** Returns the undo. */
export function onEvent<Type extends keyof Events>(type: Type, listener: (payload: Events[Type]) => void): () => void {
  return bridge.subscribe((event) => {
    if (event.type === type) listener(event.payload as Events[Type])
  })
}

export async function openFile(request: OpenFileRequest): Promise<OpenedFile | null> {
  return fromReply(await bridge.openFile(request))
}

export async function saveFile(request: SaveFileRequest): Promise<string | null> {
  return fromReply(await bridge.saveFile(request))
}
