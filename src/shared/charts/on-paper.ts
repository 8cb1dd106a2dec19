import { isRecord } from '../input-error'
import type { ChartOption } from './chart-option'
import { PALETTES, type Palette } from './palette'
import { PEN_COLOURS } from './pens'

const LIGHT_OF = new Map([
  ...PEN_COLOURS.dark.map((colour, i) => [colour, PEN_COLOURS.light[i]] as const),
  ...Object.entries(PALETTES.dark).map(
    ([name, colour]: [string, string]) => [colour, PALETTES.light[name as keyof Palette]] as const,
  ),
])

function lightened(value: unknown): unknown {
  if (typeof value === 'string') return LIGHT_OF.get(value) ?? value
  if (typeof value === 'function') return (...args: unknown[]) => lightened((value as (...given: unknown[]) => unknown)(...args))
  if (Array.isArray(value)) return value.map(lightened)
  if (!isRecord(value) || ArrayBuffer.isView(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, lightened(item)]))
}

/** The same chart in the light palette, whichever it was made in. */
export function onPaper(option: ChartOption): ChartOption {
  return lightened(option) as ChartOption
}
