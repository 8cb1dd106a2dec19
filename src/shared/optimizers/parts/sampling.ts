import type { Random } from '../../numeric/random'

/** Draws indices in proportion to weights that are finite and not negative; evenly, if all are 0. */
export class Roulette {
  private readonly cumulative: Float64Array

  constructor(weights: readonly number[]) {
    const largest = weights.reduce((a, b) => Math.max(a, b), 0)
    let sum = 0
    this.cumulative = Float64Array.from(weights, (weight) => (sum += largest > 0 ? weight / largest : 1))
  }

  draw(random: Random): number {
    const { cumulative } = this
    let low = 0
    let high = cumulative.length - 1
    const mark = random.uniform() * cumulative[high]
    while (low < high) {
      const middle = (low + high) >> 1
      if (cumulative[middle] > mark) high = middle
      else low = middle + 1
    }
    return low
  }
}

/** Fills `drawn` with different indices below `count`, none of them `excluded`. There must be enough. */
export function drawDistinct(random: Random, count: number, excluded: number, drawn: Int32Array): Int32Array {
  for (let k = 0; k < drawn.length;) {
    const index = random.integer(count)
    let fresh = index !== excluded
    for (let j = 0; j < k; j++) if (drawn[j] === index) fresh = false
    if (fresh) drawn[k++] = index
  }
  return drawn
}

/** An index below `count` other than `excluded`. */
export function drawOther(random: Random, count: number, excluded: number): number {
  const index = random.integer(count - 1)
  return index < excluded ? index : index + 1
}

/** `size` different indices below `count`, in random order. */
export function randomSubset(random: Random, count: number, size: number): number[] {
  const indices: number[] = []
  for (let i = 0; i < count; i++) indices.push(i)
  for (let k = 0; k < size; k++) {
    const other = k + random.integer(count - k)
    const chosen = indices[other]
    indices[other] = indices[k]
    indices[k] = chosen
  }
  indices.length = size
  return indices
}

/** Uniform on (-1, 1). */
export function signedUniform(random: Random): number {
  return 2 * random.uniform() - 1
}
