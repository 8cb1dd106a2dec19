import { MAX_DESIGN_FILE_BYTES, readDesignFile, writeDesignFile } from '../../shared/design/design-file'
import { safeFileName } from '../../shared/files'
import { saveAs } from '../export/deliver'
import { openFile } from '../host/client'
import { attempt } from '../shell/messages'
import { showView } from '../shell/navigation'
import { afterOffer, loadDesign, useDesign } from './design-store'

export function openDesignFile(): void {
  attempt('The design file was not opened', async () => {
    const file = await openFile({ title: 'Design file', extensions: ['json'], maxBytes: MAX_DESIGN_FILE_BYTES })
    if (!file) return
    loadDesign(readDesignFile(file.bytes))
    showView('design')
  })
}

export function saveDesignFile(): void {
  attempt('The design file was not saved', async () => {
    await new Promise<void>(afterOffer)
    const { design } = useDesign.getState()
    if (!design) throw new Error('correct the marked fields first')
    await saveAs(safeFileName(design.name ?? '', 'json'), writeDesignFile(design))
  })
}
