import { optionAt, type ChartOption, type ChartSize } from '../../shared/charts/chart-option'
import { onPaper } from '../../shared/charts/on-paper'
import { FONT_FAMILY, PALETTES, type Palette } from '../../shared/charts/palette'
import { MARGINS } from '../../shared/charts/style'
import { chartPicture, type Picture } from '../../shared/export/chart-picture'
import { markup, type Markup } from '../../shared/export/markup'
import { safeFileName } from '../../shared/files'
import { saveAs } from '../export/deliver'
import { withZoom, type Zoom } from './zoom'

export type PictureFormat = 'png' | 'svg'

/** What the colours of a map mean, from the end that is named `low` to the other. */
export interface ColourScale {
  colours: string[]
  low: string
  high: string
  note: string
}

export interface SavedChart {
  option: ChartOption
  scale?: ColourScale
}

export interface ShownChart {
  note: string | undefined
  option: ChartOption | undefined
  zoom: Zoom | undefined
  asPicture: ((light: Palette) => SavedChart | undefined) | undefined
}

const PIXEL_RATIO = 2
const SCALE_HEIGHT = 34
const NAME_LENGTH = 36

async function pngOf({ svg, width, height }: Picture): Promise<Uint8Array> {
  const image = new Image()
  image.src = `data:image/svg+xml,${encodeURIComponent(svg.source)}`
  await image.decode()
  const canvas = new OffscreenCanvas(PIXEL_RATIO * width, PIXEL_RATIO * height)
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height)
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer())
}

/** The picture with a colour bar below it. */
function withScale({ svg, width, height }: Picture, { colours, low, high, note }: ColourScale): Picture {
  const { panel, text, border } = PALETTES.light
  const [left, right, tall] = [MARGINS.left, width - MARGINS.right, height + SCALE_HEIGHT]
  const stops = colours.map((colour, i) => markup`<stop offset="${i / (colours.length - 1)}" stop-color="${colour}"/>`)
  const label = (x: number, anchor: string, words: string): Markup =>
    markup`<text x="${x}" y="${height + 25}" text-anchor="${anchor}" font-size="11" fill="${text}">${words}</text>`
  const whole = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${tall}" viewBox="0 0 ${width} ${tall}" font-family="${FONT_FAMILY}">
<rect width="${width}" height="${tall}" fill="${panel}"/>
${svg}
<linearGradient id="colour-bar">${stops}</linearGradient>
<rect x="${left}" y="${height + 2}" width="${right - left}" height="10" fill="url(#colour-bar)" stroke="${border}"/>
${label(left, 'start', low)}${label((left + right) / 2, 'middle', note)}${label(right, 'end', high)}
</svg>`
  return { svg: whole, width, height: tall }
}

/** Saves what is shown, zoom included, but always on a light background. */
export async function saveChart(
  { note, option, zoom, asPicture }: ShownChart,
  { subject, title, size }: { subject: string; title: string; size: ChartSize },
  format: PictureFormat,
): Promise<void> {
  const palette = PALETTES.light
  const chart = asPicture?.(palette) ?? (option && { option: onPaper(option) })
  if (!chart) return
  const sized = optionAt(chart.option, size)
  const remarks = note
    ?.split('; ')
    .filter((remark) => !subject.includes(remark))
    .join('; ')
  const heading = `${title}${subject && ` of ${subject}`}${remarks ? `: ${remarks}` : ''}`
  const plot = chartPicture({ title: heading, option: zoom ? withZoom(sized, zoom) : sized, size, palette })
  const picture = chart.scale ? withScale(plot, chart.scale) : plot
  const content = format === 'svg' ? picture.svg.source : await pngOf(picture)
  // The title must survive the cut that a long name gets.
  const name = `${Array.from(subject).slice(0, NAME_LENGTH).join('')} ${title}`
  await saveAs(safeFileName(name, format), content)
}
