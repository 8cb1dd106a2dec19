import { Random } from '../numeric/random'
import type { Minimum, Surface } from './definition'
import { Rotation } from './rotation'
import type { Variation } from './spec'

export interface PlacedSurface {
  /** `elapsed` is the share of the run that has passed. */
  cost(x: Float64Array, elapsed: number): number
  /** The known minima that lie within the bounds at that time, a global one first. */
  minimaAt(elapsed: number): Minimum[]
}

const JUMPS = 10

/**
 * Shifts, rotates and moves a surface: g(x, t) = f(a + R (x - o(t))). The anchor a is f's global minimiser, so the minimum
 * keeps its value and lies at o(t), in the inner 80 % of the box. Where none is known, a is the box's centre, o stays
 * within a tenth of each side of it, and f is never asked for a point outside its bounds.
 */
export function placeSurface(surface: Surface, { shift, rotate, motion, instance }: Required<Variation>): PlacedSurface {
  const { lower, upper, cost, minima } = surface
  if (!shift && !rotate && motion === 'none') return { cost: (x) => cost(x), minimaAt: () => minima }

  const random = new Random(instance ^ 0x51ed270b)
  const known = minima.length > 0
  const centre = lower.map((low, i) => (low + upper[i]) / 2)
  const anchor = known ? minima[0].x : centre
  const stations = Array.from({ length: JUMPS }, () =>
    centre.map((middle, i) => middle + (known ? 0.8 : 0.2) * (random.uniform() - 0.5) * (upper[i] - lower[i])),
  )
  if (!shift) stations[0] = anchor
  const rotation = rotate ? new Rotation(lower.length, random) : undefined

  const origin = (i: number, elapsed: number): number => {
    if (motion === 'jump') return stations[Math.min(JUMPS - 1, Math.floor(elapsed * JUMPS))][i]
    return motion === 'drift' ? stations[0][i] + elapsed * (stations[1][i] - stations[0][i]) : stations[0][i]
  }
  const z = new Float64Array(lower.length)
  return {
    cost: (x, elapsed) => {
      for (let i = 0; i < z.length; i++) z[i] = x[i] - origin(i, elapsed)
      rotation?.apply(z)
      for (let i = 0; i < z.length; i++)
        z[i] = known ? z[i] + anchor[i] : Math.min(upper[i], Math.max(lower[i], z[i] + anchor[i]))
      return cost(z)
    },
    minimaAt: (elapsed) =>
      minima
        .map((minimum) => {
          const offset = Float64Array.from(minimum.x, (coordinate, i) => coordinate - anchor[i])
          rotation?.undo(offset)
          return { ...minimum, x: Array.from(offset, (coordinate, i) => coordinate + origin(i, elapsed)) }
        })
        .filter(({ x }) => x.every((coordinate, i) => coordinate >= lower[i] && coordinate <= upper[i])),
  }
}
