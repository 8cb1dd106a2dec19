import { writeFile } from 'node:fs/promises'
import { homedir } from 'node:os'
import path from 'node:path'
import { app, dialog, type BrowserWindow, type FileFilter } from 'electron'
import { z } from 'zod'
import type { OpenedFile } from '../../shared/api'
import { parseInput } from '../../shared/schema'
import { readUserFile } from '../user-files'

const openRequest = z.object({ title: z.string(), extensions: z.array(z.string()), maxBytes: z.number().int().positive() })
const saveRequest = z.object({ name: z.string(), content: z.union([z.string(), z.instanceof(Uint8Array)]) })

const ALL_FILES: FileFilter = { name: 'All files', extensions: ['*'] }

function documentsFolder(): string {
  try {
    return app.getPath('documents')
  } catch {
    // Windows fails on a Documents folder that is redirected to a place that is gone.
    return homedir()
  }
}

/** Without a filter, Windows saves a name as it is typed, with no extension. */
function filtersFor(name: string): FileFilter[] {
  const extension = path.extname(name).slice(1)
  return extension === '' ? [ALL_FILES] : [{ name: `${extension.toUpperCase()} file`, extensions: [extension] }, ALL_FILES]
}

/** The page never names a path: it gets or gives the content of a file that the user picks. */
export class FileDialogs {
  // Electron's dialogs do not remember the last folder.
  private folder: string | undefined

  async open(window: BrowserWindow, request: unknown): Promise<OpenedFile | null> {
    const { title, extensions, maxBytes } = parseInput(openRequest, request)
    const { canceled, filePaths } = await dialog.showOpenDialog(window, {
      title,
      defaultPath: this.folder ?? documentsFolder(),
      filters: [{ name: title, extensions }, ALL_FILES],
      properties: ['openFile'],
    })
    if (canceled) return null
    this.folder = path.dirname(filePaths[0])
    return { name: path.basename(filePaths[0]), bytes: await readUserFile(filePaths[0], maxBytes) }
  }

  async save(window: BrowserWindow, request: unknown): Promise<string | null> {
    const { name, content } = parseInput(saveRequest, request)
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: path.join(this.folder ?? documentsFolder(), path.basename(name)),
      filters: filtersFor(name),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    if (canceled) return null
    this.folder = path.dirname(filePath)
    await writeFile(filePath, content)
    return path.basename(filePath)
  }
}
