import type { Crossover } from './figures'

/** The least turn, either way, that brings a crossover to -1. */
export function phaseMarginOf(crossovers: readonly Crossover[]): number {
  return crossovers.reduce((least, { marginDeg }) => Math.min(least, Math.abs(marginDeg)), Infinity)
}

/** In seconds. A delay only adds lag, so a crossover that has passed -1 must go the long way round. */
export function delayMarginOf(crossovers: readonly Crossover[]): number {
  const delayOf = ({ frequency, marginDeg }: Crossover): number =>
    ((marginDeg < 0 ? marginDeg + 360 : marginDeg) * Math.PI) / 180 / frequency
  return Math.min(...crossovers.map(delayOf))
}
