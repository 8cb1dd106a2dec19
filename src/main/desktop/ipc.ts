import { ipcMain, type BrowserWindow } from 'electron'
import { toReply, type Reply } from '../../shared/api'
import type { Workbench } from '../workbench/workbench'
import { CHANNELS } from './channels'
import { FileDialogs } from './dialogs'
import { isOwnPage } from './security'
import type { MainWindow } from './window'

const REFUSED: Reply<never> = { ok: false, error: { message: 'Refused: the request did not come from the app' } }

export function registerIpc(workbench: Workbench, mainWindow: MainWindow, pageUrl: string): void {
  const handle = (channel: string, answer: (window: BrowserWindow, ...args: unknown[]) => Promise<Reply<unknown>>): void =>
    // The sender is checked before any await: after one, its frame may have navigated.
    ipcMain.handle(channel, (event, ...args: unknown[]) => {
      const window = mainWindow.current
      return window && isOwnPage(event.senderFrame?.url, pageUrl) ? answer(window, ...args) : REFUSED
    })

  const dialogs = new FileDialogs()
  handle(CHANNELS.invoke, (_window, method, input) => workbench.dispatch(method, input))
  handle(CHANNELS.openFile, (window, request) => toReply(() => dialogs.open(window, request)))
  handle(CHANNELS.saveFile, (window, request) => toReply(() => dialogs.save(window, request)))
  workbench.subscribe((event) => mainWindow.send(event))
}
