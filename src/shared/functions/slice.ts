import { valueOfCost } from './scale'
import type { TestFunction } from './test-function'

export interface SliceRequest {
  /** The two coordinates that vary; in one dimension, both are 0. */
  axes: [number, number]
  /** The others are those of this point. */
  through: number[]
  elapsed: number
}

export interface Slice {
  size: number
  /** At the centres of size × size cells, row by row from the lowest; in one dimension, a single row. */
  values: Float64Array
  /** Each cell's rank by cost, from 0 at the best to 255, so that detail shows whatever the function's scale. */
  shades: Uint8Array
  best: number
  worst: number
}

const FINEST = 200
const PROBE = 12
const ALLOWED_MS = 200

function costsOn(target: TestFunction, request: SliceRequest, size: number): Float64Array {
  const { lower, upper } = target
  const [across, up] = request.axes
  const x = Float64Array.from(request.through)
  const at = (axis: number, cell: number): number => lower[axis] + ((cell + 0.5) / size) * (upper[axis] - lower[axis])
  return new Float64Array(across === up ? size : size * size).map((_, cell) => {
    x[up] = at(up, Math.floor(cell / size))
    x[across] = at(across, cell % size)
    const value = target.cost(x, request.elapsed)
    return Number.isFinite(value) ? value : Infinity
  })
}

function countBelow(sorted: Float64Array, value: number): number {
  let low = 0
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1
    if (sorted[middle] < value) low = middle + 1
    else high = middle
  }
  return low
}

/** A function that is slow to evaluate gets a coarser grid. */
export function sliceOf(target: TestFunction, request: SliceRequest): Slice {
  const started = performance.now()
  costsOn(target, request, PROBE)
  const affordable = PROBE * Math.sqrt(ALLOWED_MS / Math.max(0.01, performance.now() - started))
  const size = Math.round(Math.min(FINEST, Math.max(3 * PROBE, affordable)))
  const costs = costsOn(target, request, size)
  const sorted = costs.toSorted()
  const valueOf = (cost: number): number => valueOfCost(target.info, cost)
  return {
    size,
    values: costs.map(valueOf),
    shades: Uint8Array.from(costs, (cost) => (cost === Infinity ? 255 : (256 * countBelow(sorted, cost)) / sorted.length)),
    best: valueOf(sorted[0]),
    worst: valueOf(sorted[sorted.length - 1]),
  }
}
