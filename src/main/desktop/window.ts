import { BrowserWindow, nativeTheme } from 'electron'
import type { WorkbenchEvent } from '../../shared/api'
import { CHANNELS } from './channels'

export interface WindowFiles {
  pageUrl: string
  preload: string
  icon: string
}

/** The app's one window. On macOS it may be closed and opened again while the app runs. */
export class MainWindow {
  private window: BrowserWindow | undefined

  constructor(private readonly files: WindowFiles) {}

  get current(): BrowserWindow | undefined {
    return this.window?.isDestroyed() ? undefined : this.window
  }

  show(): void {
    const window = this.current
    if (!window) return this.create()
    if (window.isMinimized()) window.restore()
    window.focus()
  }

  send(event: WorkbenchEvent): void {
    const contents = this.current?.webContents
    if (contents && !contents.isDestroyed()) contents.send(CHANNELS.event, event)
  }

  private create(): void {
    const { pageUrl, preload, icon } = this.files
    this.window = new BrowserWindow({
      title: 'Gainsmith',
      icon,
      width: 1440,
      height: 900,
      minWidth: 1100,
      minHeight: 680,
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#eef1f5',
      webPreferences: { preload, sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
    })
    const { webContents } = this.window
    webContents.on('preload-error', (_event, _file, error) => console.error('The preload script failed:', error))
    webContents.on('did-fail-load', (_event, _code, description) => console.error('The page failed to load:', description))
    webContents.on('render-process-gone', (_event, { reason }) => console.error('The page ended:', reason))
    this.window.loadURL(pageUrl).catch((error: unknown) => console.error(error))
  }
}
