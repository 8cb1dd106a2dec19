import type { MenuItemConstructorOptions } from 'electron'
import type { MenuCommand } from '../../shared/api'

export function menuTemplate(isMac: boolean, send: (command: MenuCommand) => void): MenuItemConstructorOptions[] {
  const item = (label: string, accelerator: string, command: MenuCommand): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => send(command),
  })
  // Without the roles, macOS has no copy, paste or quit.
  return [
    ...(isMac ? [{ role: 'appMenu' as const }] : []),
    {
      label: '&File',
      submenu: [
        item('Open Design…', 'CmdOrCtrl+O', 'open-design'),
        item('Save Design As…', 'CmdOrCtrl+S', 'save-design'),
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    { label: '&Run', submenu: [item('Tune', 'CmdOrCtrl+Enter', 'tune'), item('Stop', 'CmdOrCtrl+.', 'stop')] },
    {
      label: '&View',
      submenu: [
        { role: 'reload' },
        { type: 'separator' },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { type: 'separator' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
    { role: 'help', submenu: [item('Gainsmith Help', 'F1', 'help'), ...(isMac ? [] : [{ role: 'about' as const }])] },
  ]
}
