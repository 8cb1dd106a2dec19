// The parts of Electron that the shell uses, checked against Electron's own typings. It enforces the documented
// order of calls, and copies whatever crosses between processes, as IPC does.
import { EventEmitter } from 'node:events'
import type * as Electron from 'electron'

type Part<Whole> = { [Key in keyof Whole]?: Whole[Key] }
type InvokeHandler = Parameters<Electron.IpcMain['handle']>[1]

export const observed = {
  ready: false,
  hasLock: true,
  documents: 'documents' as string | undefined,
  about: undefined as Electron.AboutPanelOptionsOptions | undefined,
  /** Of the file dialogs and message boxes, in order. */
  dialogs: [] as unknown[],
  pressedButton: 0,
  popups: [] as unknown[],
  quitRequested: false,
  exitCode: undefined as number | undefined,
  errorBoxes: [] as string[],
  schemes: [] as Electron.CustomScheme[],
  protocols: new Map<string, Parameters<Electron.Protocol['handle']>[1]>(),
  handlers: new Map<string, InvokeHandler>(),
  windows: [] as BrowserWindow[],
  menu: [] as (Electron.MenuItemConstructorOptions | Electron.MenuItem)[],
  permissionRequests: null as Parameters<Electron.Session['setPermissionRequestHandler']>[0],
  permissionChecks: null as Parameters<Electron.Session['setPermissionCheckHandler']>[0],
  /** What the user picks in the next file dialog. */
  pickedFile: undefined as string | undefined,
}

function when(ready: boolean, call: string): void {
  if (observed.ready !== ready) throw new Error(`${call} must be called ${ready ? 'after' : 'before'} the app is ready`)
}

const appEvents = new EventEmitter()
appEvents.once('ready', () => (observed.ready = true))

export const app = Object.assign(appEvents, {
  isPackaged: false,
  getPath: (name) => {
    if (observed.documents === undefined) throw new Error(`Failed to get '${name}' path`)
    return observed.documents
  },
  setAboutPanelOptions: (options) => void (observed.about = options),
  setPath: () => when(false, 'setPath'),
  requestSingleInstanceLock: () => observed.hasLock,
  whenReady: () => new Promise<void>((resolve) => appEvents.once('ready', resolve)),
  quit: () => {
    observed.quitRequested = true
    let prevented = false
    appEvents.emit('will-quit', { preventDefault: () => (prevented = true) })
    if (!prevented) observed.exitCode = 0
  },
  exit: (code = 0) => void (observed.exitCode = code),
} satisfies Part<Electron.App>)

export const protocol = {
  registerSchemesAsPrivileged: (schemes) => {
    when(false, 'registerSchemesAsPrivileged')
    observed.schemes = schemes
  },
  handle: (scheme, handler) => {
    when(true, 'protocol.handle')
    observed.protocols.set(scheme, handler)
  },
} satisfies Part<Electron.Protocol>

export const session = {
  get defaultSession(): Part<Electron.Session> {
    when(true, 'defaultSession')
    return {
      setPermissionRequestHandler: (handler) => void (observed.permissionRequests = handler),
      setPermissionCheckHandler: (handler) => void (observed.permissionChecks = handler),
    }
  },
}

export const ipcMain = {
  handle: (channel, handler) => {
    if (observed.handlers.has(channel)) throw new Error(`A second handler for ${channel}`)
    observed.handlers.set(channel, handler)
  },
} satisfies Part<Electron.IpcMain>

export const dialog = {
  showErrorBox: (_title, content) => void observed.errorBoxes.push(content),
  showOpenDialog: (...args: unknown[]) =>
    shown(args, { canceled: !observed.pickedFile, filePaths: observed.pickedFile ? [observed.pickedFile] : [] }),
  showSaveDialog: (...args: unknown[]) => shown(args, { canceled: !observed.pickedFile, filePath: observed.pickedFile ?? '' }),
  showMessageBox: (...args: unknown[]) => shown(args, { response: observed.pressedButton, checkboxChecked: false }),
} satisfies Part<Electron.Dialog>

function shown<Answer>(args: unknown[], answer: Answer): Promise<Answer> {
  observed.dialogs.push(args.at(-1))
  return Promise.resolve(answer)
}

export const Menu = {
  buildFromTemplate: (template) => {
    observed.menu = template
    return { popup: () => void observed.popups.push(template) } as Electron.Menu
  },
  setApplicationMenu: () => undefined,
} satisfies Part<typeof Electron.Menu>

export const screen = {
  getPrimaryDisplay: () => {
    when(true, 'screen')
    // 1920×1080 at 150 %, less Windows' task bar.
    return { workAreaSize: { width: 1280, height: 672 } } as Electron.Display
  },
} satisfies Part<Electron.Screen>

export const nativeTheme = { shouldUseDarkColors: false } satisfies Part<Electron.NativeTheme>
export const powerSaveBlocker = { start: () => 1, stop: () => true } satisfies Part<Electron.PowerSaveBlocker>

class WebContents extends EventEmitter implements Pick<Electron.WebContents, 'send' | 'isDestroyed' | 'setWindowOpenHandler'> {
  /** The page's end of the channel. */
  readonly renderer = new EventEmitter()
  destroyed = false
  openHandler: Parameters<Electron.WebContents['setWindowOpenHandler']>[0] | undefined

  send(channel: string, ...args: unknown[]): void {
    if (this.destroyed) throw new Error('Object has been destroyed')
    this.renderer.emit(channel, { sender: this }, ...structuredClone(args))
  }
  isDestroyed(): boolean {
    return this.destroyed
  }
  setWindowOpenHandler(handler: NonNullable<WebContents['openHandler']>): void {
    this.openHandler = handler
  }
}

export class BrowserWindow implements Pick<
  Electron.BrowserWindow,
  'loadURL' | 'isDestroyed' | 'isMinimized' | 'restore' | 'focus' | 'close'
> {
  readonly webContents = new WebContents()
  url = ''
  minimized = false
  focused = false

  constructor(readonly options: Electron.BrowserWindowConstructorOptions) {
    when(true, 'new BrowserWindow')
    observed.windows.push(this)
    app.emit('web-contents-created', {}, this.webContents)
  }
  loadURL(url: string): Promise<void> {
    this.url = url
    return Promise.resolve()
  }
  isDestroyed(): boolean {
    return this.webContents.destroyed
  }
  isMinimized(): boolean {
    return this.minimized
  }
  close(): void {
    this.webContents.destroyed = true
  }
  restore(): void {
    this.minimized = false
  }
  focus(): void {
    this.focused = true
  }
}

/** What `require('electron')` gives a preload script in a frame at `frameUrl`. It exposes into `world`. */
export function rendererElectron(window: BrowserWindow, frameUrl: string, world: Record<string, unknown>): object {
  const { renderer } = window.webContents
  const ipcRenderer = {
    invoke: async (channel, ...args: unknown[]) => {
      const event = { senderFrame: { url: frameUrl } } as Electron.IpcMainInvokeEvent
      const reply: unknown = await observed.handlers.get(channel)?.(event, ...structuredClone(args))
      return structuredClone(reply)
    },
    on: (channel, listener) => renderer.on(channel, listener) as Electron.IpcRenderer,
    removeListener: (channel, listener) => renderer.off(channel, listener) as Electron.IpcRenderer,
  } satisfies Part<Electron.IpcRenderer>
  const contextBridge = {
    exposeInMainWorld: (name, api: unknown) => void (world[name] = api),
  } satisfies Part<Electron.ContextBridge>
  return { ipcRenderer, contextBridge }
}
