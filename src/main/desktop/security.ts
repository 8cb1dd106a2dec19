import { app, session } from 'electron'

export const APP_SCHEME = 'app'
export const APP_URL = `${APP_SCHEME}://bundle/`

/** Compares protocol and host: in Node the origin of an app:// address is "null", as it is for file://. */
export function isOwnPage(url: string | undefined, pageUrl: string): boolean {
  const given = URL.parse(url ?? '')
  const own = new URL(pageUrl)
  return given?.protocol === own.protocol && given.host === own.host
}

/** Electron allows navigation, new windows and every permission unless told otherwise. */
export function lockDown(pageUrl: string): void {
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write'
  session.defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(isAllowed(permission)))
  session.defaultSession.setPermissionCheckHandler((_contents, permission) => isAllowed(permission))
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.on('will-navigate', (event) => {
      if (!isOwnPage(event.url, pageUrl)) event.preventDefault()
    })
  })
}
