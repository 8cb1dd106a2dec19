import type { EChartsOption, LineSeriesOption } from 'echarts'
import { init, use as register } from 'echarts/core'
import { SVGRenderer } from 'echarts/renderers'
import { ECHARTS_PARTS } from '../charts/echarts-parts'
import { optionAt, type ChartOption, type ChartSize } from '../charts/chart-option'
import { FONT_FAMILY, type Palette } from '../charts/palette'
import { shortened } from '../format'
import { Markup, markup } from './markup'

// A series type that a view has registered is drawn here too.
register([...ECHARTS_PARTS, SVGRenderer])

export interface Picture extends ChartSize {
  svg: Markup
}

export interface PictureRequest {
  title: string
  option: ChartOption
  /** Of the plot; the title and the key come on top. */
  size: ChartSize
  palette: Palette
}

const MARGIN = 10
const TITLE_HEIGHT = 26
const KEY_ROW_HEIGHT = 17
const SAMPLE_WIDTH = 28
/** A generous average at 11 px; there may be no canvas to measure with. */
const LETTER_WIDTH = 6.4
const NAMED_DASHES: Record<string, number[]> = { dashed: [6, 3], dotted: [2, 2] }

interface KeyEntry {
  name: string
  colour: string
  /** Missing for points. */
  dashes?: number[]
}

/** A chart on screen may rely on a key beside it; a picture has to carry its own. */
function keyEntries({ series = [] }: EChartsOption): KeyEntry[] {
  const entries = [series].flat().flatMap((one): KeyEntry[] => {
    const { name, color, lineStyle, itemStyle } = one as LineSeriesOption
    const colour = [color, lineStyle?.color, itemStyle?.color].find((candidate) => typeof candidate === 'string')
    if (!name || colour === undefined || colour === 'transparent') return []
    const dash = lineStyle?.type ?? 'solid'
    const dashes = typeof dash === 'string' ? (NAMED_DASHES[dash] ?? []) : [dash].flat()
    return [{ name: shortened(String(name), 44), colour, ...(one.type === 'line' && { dashes }) }]
  })
  const distinct = entries.filter(
    (entry, i) => entries.findIndex(({ name, colour }) => name === entry.name && colour === entry.colour) === i,
  )
  return distinct.length > 1 ? distinct : []
}

function keyOf(entries: KeyEntry[], width: number, palette: Palette): { marks: Markup[]; height: number } {
  let x = MARGIN
  let row = 0
  const marks = entries.map(({ name, colour, dashes }) => {
    const length = SAMPLE_WIDTH + 18 + LETTER_WIDTH * name.length
    if (x > MARGIN && x + length > width) [x, row] = [MARGIN, row + 1]
    const [left, y] = [x, TITLE_HEIGHT + (row + 0.5) * KEY_ROW_HEIGHT]
    x += length
    const sample = dashes
      ? markup`<path d="M${left} ${y}h${SAMPLE_WIDTH}" stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes.join(' ') || 'none'}"/>`
      : markup`<circle cx="${left + SAMPLE_WIDTH - 5}" cy="${y}" r="4" fill="${colour}"/>`
    return markup`${sample}<text x="${left + SAMPLE_WIDTH + 5}" y="${y + 4}" font-size="11" fill="${palette.text}">${name}</text>`
  })
  return { marks, height: entries.length > 0 ? (row + 1) * KEY_ROW_HEIGHT : 0 }
}

function plotOf(option: EChartsOption, size: ChartSize): Markup {
  const chart = init(null, undefined, { renderer: 'svg', ssr: true, ...size })
  try {
    // ECharts escapes text, but not the quotes of a font's name within an attribute.
    chart.setOption({
      ...option,
      animation: false,
      textStyle: { ...option.textStyle, fontFamily: FONT_FAMILY.replaceAll('"', "'") },
    })
    const svg = chart.renderToSVGString().toWellFormed()
    // Its style sheet holds hover effects only, and XML admits no control characters.
    return new Markup(svg.replace(/<style[^]*?<\/style>/, '').replace(/[^\P{Cc}\n]|[\uFFFE\uFFFF]/gu, ' '))
  } finally {
    chart.dispose()
  }
}

/** A chart as one self-contained SVG picture, with its title and key. It needs no DOM. */
export function chartPicture({ title, option, size, palette }: PictureRequest): Picture {
  const sized = optionAt(option, size)
  const { width } = size
  const entries = sized.legend ? [] : keyEntries(sized)
  const key = keyOf(entries, width, palette)
  const top = TITLE_HEIGHT + key.height
  const height = top + size.height
  const plot = plotOf(sized, size)
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" aria-label="${title}" font-family="${FONT_FAMILY}">
<rect width="${width}" height="${height}" fill="${palette.panel}"/>
<text x="${MARGIN}" y="18" font-size="12" font-weight="600" fill="${palette.text}">${shortened(title, Math.floor(width / 7))}</text>
${key.marks}
<g transform="translate(0 ${top})">${plot}</g>
</svg>`
  return { svg, width, height }
}
