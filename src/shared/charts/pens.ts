import { schemeOf, type Palette } from './palette'
import type { Pen } from './style'

/** Each has a contrast of 3 or more on its panel. */
export const PEN_COLOURS = {
  light: ['#1864ab', '#d9480f', '#2b8a3e', '#9c36b5', '#a67c00', '#0c8599', '#d6336c', '#495057'],
  dark: ['#5cb0f8', '#ff922b', '#66d187', '#da77f2', '#ffe066', '#3bc9db', '#faa2c1', '#ced4da'],
}

/** Lengths of line and gap, in pixels; as SVG's stroke-dasharray takes them. */
const DASHES: readonly number[][] = [[], [8, 4], [2, 3], [10, 3, 2, 3], [4, 4], [15, 4], [8, 3, 2, 3, 2, 3], [2, 7]]

/** The pen of the session in place `slot` of a comparison, counted from 0. Each differs in both colour and dash. */
export function sessionPen(palette: Palette, slot: number, name: string): Pen {
  const colours = PEN_COLOURS[schemeOf(palette)]
  const dashes = DASHES[slot % DASHES.length]
  return { name, colour: colours[slot % colours.length], dash: dashes.length > 0 ? dashes : 'solid' }
}

export function letterOf(slot: number): string {
  return String.fromCharCode('A'.charCodeAt(0) + slot)
}
