import { BrowserWindow, dialog, Menu, nativeTheme, screen } from 'electron'
import type { WorkbenchEvent } from '../../shared/api'
import { CHANNELS } from './channels'
import { contextMenuTemplate } from './context-menu'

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
    // In logical pixels: 1920×1080 at 150 % leaves 1280×672 above a task bar.
    const room = screen.getPrimaryDisplay().workAreaSize
    const window = new BrowserWindow({
      title: 'Gainsmith',
      icon,
      width: Math.min(1440, room.width),
      height: Math.min(900, room.height),
      minWidth: Math.min(1100, room.width),
      minHeight: Math.min(600, room.height),
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#eef1f5',
      webPreferences: { preload, sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
    })
    this.window = window
    const { webContents } = window
    webContents.on('preload-error', (_event, _file, error) => console.error('The preload script failed:', error))
    webContents.on('did-fail-load', (_event, _code, description) => console.error('The page failed to load:', description))
    webContents.on('render-process-gone', (_event, { reason }) => {
      if (reason !== 'clean-exit') offerReload(window, pageUrl, reason).catch(console.error)
    })
    webContents.on('context-menu', (_event, params) => {
      const template = contextMenuTemplate(params)
      if (template.length > 0) Menu.buildFromTemplate(template).popup({ window })
    })
    window.loadURL(pageUrl).catch(console.error)
  }
}

async function offerReload(window: BrowserWindow, pageUrl: string, reason: string): Promise<void> {
  if (window.isDestroyed()) return
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The window's page has ended (${reason === 'oom' ? 'out of memory' : reason}).`,
    detail: 'Running jobs go on. Reloading brings them back, with the design form.',
    buttons: ['Reload', 'Close the window'],
    defaultId: 0,
    // Escape must not end the jobs.
    cancelId: 0,
  })
  if (window.isDestroyed()) return
  if (response === 0) await window.loadURL(pageUrl)
  else window.close()
}
