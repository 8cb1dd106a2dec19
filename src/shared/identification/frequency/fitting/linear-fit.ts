import { rootsOf } from '../../../numeric/roots'
import { addScaled, dot } from '../../../numeric/vectors'
import { factorsOfRoots, responseOf, type Factor, type Factored } from './factored'
import { bandOf, type Points } from './points'

const ROUNDS = 5

/** Least squares by modified Gram-Schmidt, in place: normal equations would square the condition of a polynomial basis. */
function solveColumns(columns: Float64Array[], target: Float64Array): number[] {
  const sizes = columns.map((column) => dot(column, column))
  const rows = columns.map((column, i) => {
    const size = dot(column, column)
    return [...columns.slice(i + 1), target].map((later) => {
      const share = size > 1e-26 * sizes[i] ? dot(column, later) / size : 0
      addScaled(later, -share, column)
      return share
    })
  })
  const solution: number[] = []
  for (const row of rows.toReversed())
    solution.unshift(solution.reduce((rest, value, k) => rest - row[k] * value, row[solution.length]))
  return solution
}

/** (jx)^k · exp(logGain + j phase) for k up to `degree`: real parts, imaginary parts, and a spare row. */
function powerColumns(x: number[], logGain: number[], phase: number[], weight: number[], degree: number): Float64Array[] {
  const count = x.length
  const columns = Array.from({ length: degree + 1 }, () => new Float64Array(2 * count + 1))
  for (let i = 0; i < count; i++) {
    const size = weight[i] * Math.exp(logGain[i])
    let [re, im] = [size * Math.cos(phase[i]), size * Math.sin(phase[i])]
    for (const column of columns) {
      column[i] = re
      column[count + i] = im
      const next = -im * x[i]
      im = re * x[i]
      re = next
    }
  }
  return columns
}

function factorsOf(rising: number[], power: 1 | -1, centre: number): Factor[] | undefined {
  if (!rising.every(Number.isFinite)) return undefined
  const falling = rising.slice(0, rising.findLastIndex((value) => value !== 0) + 1).toReversed()
  if (falling.length === 0) return undefined
  return factorsOfRoots(rootsOf(falling), power).map((factor) => ({ ...factor, frequency: centre * (factor.frequency || 1e-12) }))
}

/**
 * Starting models with a given dead time, by Sanathanan and Koerner's iteration: N - H·D is linear in the coefficients, and is
 * weighted by the last D so as to approach the relative error. The first has stable poles; a second, if any, has not.
 * Their gains are left to be fitted.
 */
export function linearFits(points: Points, poles: number, zeros: number, delay: number): Factored[] {
  const { omega, weight } = points
  const [low, high] = bandOf(points)
  const centre = Math.sqrt(low * high)
  const x = omega.map((value) => value / centre)
  const spare = 2 * omega.length
  const level = points.logGain[omega.length >> 1]
  const bases = (factors: Factor[]): { above: Float64Array[]; below: Float64Array[] } => {
    const { logGain, phase } = responseOf({ gain: 1, integrators: 0, factors, delay: 0 }, omega)
    const overGain = logGain.map((value, i) => value - points.logGain[i] + level)
    const overPhase = phase.map((value, i) => value - points.phase[i] - omega[i] * delay)
    return { above: powerColumns(x, overGain, overPhase, weight, zeros), below: powerColumns(x, logGain, phase, weight, poles) }
  }
  const onesOf = (): Float64Array => Float64Array.from({ length: spare + 1 }, (_, i) => weight[i] ?? 0)

  let found: Factor[] = Array.from({ length: poles }, (_, i) => ({
    power: -1,
    frequency: low * (high / low) ** ((i + 0.5) / poles),
    right: false,
  }))
  for (let round = 0; round < ROUNDS && poles > 0; round++) {
    const { above, below } = bases(found)
    // The new D over the last has a mean of 1, which rules out the solution 0.
    const ones = onesOf()
    for (const column of below) column[spare] = dot(column, ones) / Math.sqrt(dot(ones, ones))
    const target = new Float64Array(spare + 1).fill(1, spare)
    const next = factorsOf(solveColumns([...above, ...below], target).slice(zeros + 1), -1, centre)
    if (!next) return []
    found = next
  }
  const stable = found.map((factor) => ({ ...factor, right: false }))
  return [stable, ...(found.some(({ right }) => right) ? [found] : [])].flatMap((below) => {
    const above = factorsOf(solveColumns(bases(below).above, onesOf()), 1, centre)
    return above ? [{ gain: 1, integrators: 0, factors: [...above, ...below], delay }] : []
  })
}
