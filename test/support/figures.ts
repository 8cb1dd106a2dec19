import { expect } from 'vitest'
import { assess } from '../../src/shared/design/assess'
import { baselineOf, parseDesign } from '../../src/shared/design/design'

/** Judges a design file's own controller. */
export function assessFile(input: object) {
  const design = parseDesign(input)
  return assess(design, baselineOf(design)!)
}

export function expectRelative(actual: number, expected: number, tolerance: number, label = '') {
  expect(Math.abs(actual - expected), `${label}: ${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  )
}

/** The product of polynomials. */
export function multiply(...factors: number[][]) {
  return factors.reduce(
    (a, b) =>
      Array.from({ length: a.length + b.length - 1 }, (_, k) => a.reduce((sum, value, i) => sum + value * (b[k - i] ?? 0), 0)),
    [1],
  )
}

export const power = (factor: number[], exponent: number) => multiply(...Array.from({ length: exponent }, () => factor))
