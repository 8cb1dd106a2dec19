import type { Random } from '../numeric/random'
import type { Point } from './optimizer'

export interface Seeding {
  preliminary: readonly Point[]
  /** With a spread, the rest is drawn normally around the preliminary solutions in turn; without, uniformly. */
  spread?: number
}

export function initialPopulation(size: number, dimension: number, random: Random, { preliminary, spread }: Seeding): Point[] {
  return Array.from({ length: size }, (_, n) => {
    if (n < preliminary.length) return preliminary[n].slice()
    if (spread === undefined || preliminary.length === 0) return new Float64Array(dimension).map(() => random.uniform())
    return preliminary[n % preliminary.length].map((coordinate) => coordinate + spread * random.normal())
  })
}
