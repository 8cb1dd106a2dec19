import type { Formula, Minimum } from '../definition'
import type { Block } from './blocks'
import { CEC_PROBLEMS, type Component } from './suite'

/** The numbers that make one instance of F_k, laid out as in the organisers' files. */
export interface CecData {
  /** One vector after another. */
  shifts: number[]
  /** One matrix after another, row by row. They need not be orthogonal. */
  matrices: number[]
  /** A permutation of 1 … D; only the hybrids use it. */
  shuffle: number[]
}

/** x → M (scale · (x - o)) for one component. The result is reused. */
function placement(
  data: CecData,
  dimension: number,
  index: number,
  scale: number,
  rotated: boolean,
): (x: Float64Array) => Float64Array {
  const shift = Float64Array.from(data.shifts.slice(index * dimension, (index + 1) * dimension))
  const matrix = Float64Array.from(data.matrices.slice(index * dimension ** 2, (index + 1) * dimension ** 2))
  const y = new Float64Array(dimension)
  const z = new Float64Array(dimension)
  return (x) => {
    for (let i = 0; i < dimension; i++) y[i] = (x[i] - shift[i]) * scale
    if (!rotated) return y
    for (let i = 0; i < dimension; i++) {
      let sum = 0
      for (let j = 0; j < dimension; j++) sum += matrix[i * dimension + j] * y[j]
      z[i] = sum
    }
    return z
  }
}

function hybridCost(data: CecData, dimension: number, blocks: Block[], shares: number[]): Formula {
  const place = placement(data, dimension, 0, 1, true)
  const sizes = shares.slice(0, -1).map((share) => Math.ceil(share * dimension))
  const groups = [...sizes, sizes.reduce((rest, size) => rest - size, dimension)].map((size) => new Float64Array(size))
  return (x) => {
    const v = place(x)
    let sum = 0
    let next = 0
    for (const [j, group] of groups.entries()) {
      for (let i = 0; i < group.length; i++) group[i] = blocks[j].scale * v[data.shuffle[next++] - 1]
      sum += blocks[j].g(group)
    }
    return sum
  }
}

function compositionCost(data: CecData, dimension: number, components: Component[]): Formula {
  const places = components.map(({ block, rotated }, j) => placement(data, dimension, j, block.scale, rotated))
  return (x) => {
    let weights = 0
    let weighted = 0
    let plain = 0
    for (const [j, { block, sigma, lambda }] of components.entries()) {
      let distance = 0
      for (let i = 0; i < dimension; i++) distance += (x[i] - data.shifts[j * dimension + i]) ** 2
      const weight = distance === 0 ? 1e99 : Math.exp(-distance / (2 * dimension * sigma ** 2)) / Math.sqrt(distance)
      const value = lambda * block.g(places[j](x)) + 100 * j
      weights += weight
      weighted += weight * value
      plain += value
    }
    return weights > 0 ? weighted / weights : plain / components.length
  }
}

function errorOf(k: number, dimension: number, data: CecData): Formula {
  const problem = CEC_PROBLEMS[k - 1]
  if (problem.kind === 'hybrid') return hybridCost(data, dimension, problem.blocks, problem.shares)
  if (problem.kind === 'composition') return compositionCost(data, dimension, problem.components)
  const place = placement(data, dimension, 0, problem.block.scale, problem.rotated)
  return (x) => problem.block.g(place(x))
}

export function cecFunction(k: number, dimension: number, data: CecData): { cost: Formula; minima: Minimum[] } {
  const error = errorOf(k, dimension, data)
  const minima = Array.from({ length: data.shifts.length / dimension }, (_, j) => ({
    label: j === 0 ? 'global' : `component ${j + 1}`,
    x: data.shifts.slice(j * dimension, (j + 1) * dimension),
    value: 100 * (k + j),
  }))
  return { cost: (x) => error(x) + 100 * k, minima }
}
