export type Formula = (x: Float64Array) => number

export interface Minimum {
  label: string
  x: number[]
  value: number
}

/** What a function is like before it is shifted, rotated, moved or given noise. */
export interface Surface {
  lower: number[]
  upper: number[]
  cost: Formula
  /** The known minima, a global one first. */
  minima: Minimum[]
}

export type Motion = 'none' | 'drift' | 'jump'

/** One entry of the catalogue. */
export interface FunctionDefinition {
  name: string
  title: string
  family: 'Tutorial' | 'Lab' | 'Classic' | 'CEC2015 expensive'
  /** TeX. */
  formula: string
  /** The known minima, in words. */
  minima: string
  tests: string
  /** The same on every axis. */
  bounds: readonly [number, number]
  /** How near a point must be to count as at a minimum, where local ones lie closer than the usual 1/80 of a side. */
  radius?: number
  /** The only dimensions that it has, or the least. */
  dimensions: readonly number[] | { min: number }
  /** Defaults, for the entries that stand for a noisy or a moving problem. */
  noise?: number
  motion?: Motion
  /** The formula and the minima, or the function's number in CEC2015, whose surface depends on data. */
  shape: { cost: Formula; minima(dimension: number): Minimum[] } | { cec: number }
}

export function onDiagonal(dimension: number, coordinate: number, value = 0, label = 'global'): Minimum {
  return { label, x: Array.from({ length: dimension }, () => coordinate), value }
}
