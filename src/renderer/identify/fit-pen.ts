import type { Palette } from '../../shared/charts/palette'
import type { Pen } from '../../shared/charts/style'

const DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3], [4, 6]]

export type FitPen = Pen & { dash: number[] }

/** The pen of the model with this rank, from 0. */
export function fitPen(palette: Palette, name: string, rank: number): FitPen {
  const others = [palette.warn, palette.pass, palette.fail, palette.text]
  if (rank === 0) return { name, colour: palette.accent, dash: [], width: 2.2 }
  return { name, colour: others[(rank - 1) % others.length], dash: DASHES[rank % DASHES.length], width: 1.3 }
}
