// Formulas that the classics and CEC2015 share.

import { sinPiSquared } from '../numeric/half-turns'

const TWO_PI = 2 * Math.PI

export function squaredNorm(z: Float64Array, centre = 0): number {
  let sum = 0
  for (let i = 0; i < z.length; i++) sum += (z[i] - centre) * (z[i] - centre)
  return sum
}

export function bentCigar(z: Float64Array): number {
  let rest = 0
  for (let i = 1; i < z.length; i++) rest += z[i] * z[i]
  return z[0] * z[0] + 1e6 * rest
}

export function discus(z: Float64Array): number {
  let sum = 1e6 * z[0] * z[0]
  for (let i = 1; i < z.length; i++) sum += z[i] * z[i]
  return sum
}

export function elliptic(z: Float64Array): number {
  const ratio = 10 ** (6 / Math.max(1, z.length - 1))
  let sum = 0
  for (let i = 0, weight = 1; i < z.length; i++, weight *= ratio) sum += weight * z[i] * z[i]
  return sum
}

export function rastrigin(z: Float64Array): number {
  let sum = 0
  for (let i = 0; i < z.length; i++) sum += z[i] * z[i] + 20 * sinPiSquared(z[i])
  return sum
}

export function rosenbrockTerm(a: number, b: number): number {
  return 100 * (a * a - b) ** 2 + (a - 1) ** 2
}

/** Its minimum is where every z + offset is 1. */
export function rosenbrock(z: Float64Array, offset = 0): number {
  let sum = 0
  for (let i = 1; i < z.length; i++) sum += rosenbrockTerm(z[i - 1] + offset, z[i] + offset)
  return sum
}

export function ackley(z: Float64Array): number {
  let cosines = 0
  for (let i = 0; i < z.length; i++) cosines += Math.cos(TWO_PI * z[i])
  return 20 * (1 - Math.exp(-0.2 * Math.sqrt(squaredNorm(z) / z.length))) + (Math.E - Math.exp(cosines / z.length))
}

export function griewank(z: Float64Array): number {
  let product = 1
  for (let i = 0; i < z.length; i++) product *= Math.cos(z[i] / Math.sqrt(i + 1))
  return 1 + squaredNorm(z) / 4000 - product
}

export const SCHWEFEL_MINIMISER = 420.9687462275036

/** Beyond ±500 it is folded back and penalised, as in CEC2015, so that a shift or a rotation uncovers no lower point. */
export function schwefel(z: Float64Array, offset = 0): number {
  let sum = 0
  for (let i = 0; i < z.length; i++) {
    const u = z[i] + offset
    const size = Math.abs(u)
    const folded = size <= 500 ? size : 500 - (size % 500)
    sum += 418.9828872724338 - Math.sign(u) * folded * Math.sin(Math.sqrt(folded))
    if (size > 500) sum += (size - 500) ** 2 / (1e4 * z.length)
  }
  return sum
}

function weierstrassWave(t: number): number {
  let sum = 0
  for (let j = 0, a = 1, b = 1; j <= 20; j++, a /= 2, b *= 3) sum += a * Math.cos(TWO_PI * b * (t + 0.5))
  return sum
}

const WAVE_AT_ZERO = weierstrassWave(0)

export function weierstrass(z: Float64Array): number {
  let sum = 0
  for (let i = 0; i < z.length; i++) sum += weierstrassWave(z[i]) - WAVE_AT_ZERO
  return sum
}
