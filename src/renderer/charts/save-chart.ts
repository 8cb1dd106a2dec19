import { chartPicture, type Picture, type PictureRequest } from '../../shared/export/chart-picture'
import { safeFileName } from '../../shared/files'
import { saveFile } from '../host/client'
import { notify } from '../shell/messages'

export type PictureFormat = 'png' | 'svg'

const PIXEL_RATIO = 2

async function pngOf({ svg, width, height }: Picture): Promise<Uint8Array> {
  const image = new Image()
  image.src = `data:image/svg+xml,${encodeURIComponent(svg.source)}`
  await image.decode()
  const canvas = new OffscreenCanvas(PIXEL_RATIO * width, PIXEL_RATIO * height)
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height)
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer())
}

export async function saveChart(name: string, format: PictureFormat, request: PictureRequest): Promise<void> {
  const picture = chartPicture(request)
  const content = format === 'svg' ? picture.svg.source : await pngOf(picture)
  const saved = await saveFile({ name: safeFileName(name, format), content })
  if (saved) notify('pass', `Saved ${saved}`)
}
