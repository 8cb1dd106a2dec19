import path from 'node:path'
import { app, dialog, Menu, protocol } from 'electron'
import { messageOf } from '../../shared/input-error'
import { APP_VERSION } from '../../shared/version'
import { servePageFile } from '../page-files'
import { registerIpc } from './ipc'
import { menuTemplate } from './menu'
import { APP_SCHEME, APP_URL, lockDown } from './security'
import { stayAwakeWhileBusy } from './stay-awake'
import { MainWindow } from './window'

// Only this entry file has a fixed place in the build, so every path is computed here.
const built = path.join(import.meta.dirname, '..')
const pageUrl = (!app.isPackaged && process.env.ELECTRON_RENDERER_URL) || APP_URL
const isMac = process.platform === 'darwin'

async function start(): Promise<void> {
  const { openWorkbench } = await import('../workbench/open')
  const workbench = openWorkbench()
  const icon = path.join(built, '..', 'resources', 'icon.png')
  const window = new MainWindow({ pageUrl, preload: path.join(built, 'preload', 'index.cjs'), icon })
  app.setAboutPanelOptions({
    applicationName: 'Gainsmith',
    applicationVersion: APP_VERSION,
    copyright: 'The Gainsmith authors; MIT licence',
    iconPath: icon,
  })

  protocol.handle(APP_SCHEME, (request) => servePageFile(path.join(built, 'renderer'), new URL(request.url).pathname))
  lockDown(pageUrl)
  registerIpc(workbench, window, pageUrl)
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(menuTemplate(isMac, (payload) => window.send({ type: 'host.command', payload }))),
  )
  stayAwakeWhileBusy(workbench)

  app.on('second-instance', () => window.show())
  app.on('activate', () => window.show())
  app.on('window-all-closed', () => {
    if (!isMac) app.quit()
  })
  // Quit events do not wait, so the quit is held back until running jobs are saved.
  app.on('will-quit', (event) => {
    event.preventDefault()
    workbench.close().then(() => app.exit(0), fatal)
  })

  window.show()
  workbench.warmUp()
}

function fatal(error: unknown): void {
  dialog.showErrorBox('Gainsmith cannot continue', messageOf(error))
  app.exit(1)
}

// The instance lock belongs to the profile, so each data folder gets its own.
if (process.env.GAINSMITH_DATA_DIR) app.setPath('userData', path.resolve(process.env.GAINSMITH_DATA_DIR, 'profile'))
// No app.enableSandbox(): on Linux it blanks a window that was started with --no-sandbox. The window asks for its own.
protocol.registerSchemesAsPrivileged([
  { scheme: APP_SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true } },
])

// No top-level await: `ready` waits for this module to finish.
if (app.requestSingleInstanceLock()) app.whenReady().then(start).catch(fatal)
else app.quit()
