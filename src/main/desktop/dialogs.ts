import { writeFile } from 'node:fs/promises'
import path from 'node:path'
import { app, dialog, type BrowserWindow } from 'electron'
import { z } from 'zod'
import type { OpenedFile } from '../../shared/api'
import { parseInput } from '../../shared/input-error'
import { readUserFile } from '../user-files'

const openRequest = z.object({ title: z.string(), extensions: z.array(z.string()), maxBytes: z.number().int().positive() })
const saveRequest = z.object({ name: z.string(), content: z.union([z.string(), z.instanceof(Uint8Array)]) })

/** The page never names a path: it gets or gives the content of a file that the user picks. */
export class FileDialogs {
  // Electron's dialogs do not remember the last folder.
  private folder: string | undefined

  async open(window: BrowserWindow, request: unknown): Promise<OpenedFile | null> {
    const { title, extensions, maxBytes } = parseInput(openRequest, request)
    const { canceled, filePaths } = await dialog.showOpenDialog(window, {
      title,
      defaultPath: this.folder ?? app.getPath('documents'),
      filters: [
        { name: title, extensions },
        { name: 'All files', extensions: ['*'] },
      ],
      properties: ['openFile'],
    })
    if (canceled) return null
    this.folder = path.dirname(filePaths[0])
    return { name: path.basename(filePaths[0]), bytes: await readUserFile(filePaths[0], maxBytes) }
  }

  async save(window: BrowserWindow, request: unknown): Promise<string | null> {
    const { name, content } = parseInput(saveRequest, request)
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: path.join(this.folder ?? app.getPath('documents'), path.basename(name)),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    if (canceled) return null
    this.folder = path.dirname(filePath)
    await writeFile(filePath, content)
    return path.basename(filePath)
  }
}
