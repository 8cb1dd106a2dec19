/** How far inside each bound the map turns from linear to quadratic. */
const MARGIN = 0.05
const PERIOD = 2 * (1 + 2 * MARGIN)

/**
 * Maps the real line smoothly onto [0, 1], mirroring at both ends. An optimum on a bound becomes a smooth minimum,
 * so a method that knows no bounds converges to it.
 */
export function foldIntoBox(value: number): number {
  if (value >= MARGIN && value <= 1 - MARGIN) return value
  const phase = Math.abs(value + MARGIN) % PERIOD
  const mirrored = Math.min(phase, PERIOD - phase) - MARGIN
  if (mirrored < MARGIN) return (mirrored + MARGIN) ** 2 / (4 * MARGIN)
  return mirrored > 1 - MARGIN ? 1 - (1 + MARGIN - mirrored) ** 2 / (4 * MARGIN) : mirrored
}

/** The inverse, for a coordinate in [0, 1]. */
export function unfold(coordinate: number): number {
  if (coordinate < MARGIN) return 2 * Math.sqrt(MARGIN * coordinate) - MARGIN
  return coordinate > 1 - MARGIN ? 1 + MARGIN - 2 * Math.sqrt(MARGIN * (1 - coordinate)) : coordinate
}
