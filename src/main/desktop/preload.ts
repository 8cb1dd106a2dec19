import { contextBridge, ipcRenderer, type IpcRendererEvent } from 'electron'
import type { Bridge, WorkbenchEvent } from '../../shared/api'
import { CHANNELS } from './channels'

const bridge: Bridge = {
  invoke: (method, input) => ipcRenderer.invoke(CHANNELS.invoke, method, input),
  openFile: (request) => ipcRenderer.invoke(CHANNELS.openFile, request),
  saveFile: (request) => ipcRenderer.invoke(CHANNELS.saveFile, request),
  subscribe: (listener) => {
    // The IPC event carries its sender, which the page must not get.
    const forward = (_ipc: IpcRendererEvent, event: WorkbenchEvent): void => listener(event)
    ipcRenderer.on(CHANNELS.event, forward)
    return () => void ipcRenderer.removeListener(CHANNELS.event, forward)
  },
}

contextBridge.exposeInMainWorld('gainsmith', bridge)
