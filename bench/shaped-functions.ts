// Families after the BBOB suite (Hansen, Finck, Ros and Auger, 2009): each has its minimum, 0, at a random place in
// [-4, 4]^D of the box [-5, 5]^D, and is randomly rotated about it.
import { Random } from '../src/shared/numeric/random'
import { multiply, type Matrix } from '../src/shared/numeric/small-matrices'
import { addScaled, dot, norm } from '../src/shared/numeric/vectors'
import type { Problem } from '../src/shared/optimizers/driver'

/** `turned` applies a second rotation. */
type Shape = (z: Float64Array, turned: (z: Float64Array) => Float64Array) => number

/** `along` runs from 0 to 1 over the coordinates. */
const total = (z: Float64Array, term: (value: number, along: number) => number): number =>
  z.reduce((sum, value, i) => sum + term(value, i / (z.length - 1)), 0)
const ellipsoid = (z: Float64Array, condition: number): number => total(z, (value, along) => condition ** along * value * value)
const stretched = (z: Float64Array, condition: number): Float64Array =>
  z.map((value, i) => value * condition ** (i / (2 * z.length - 2)))
const skewed = (z: Float64Array, beta: number): Float64Array =>
  z.map((value, i) => (value > 0 ? value ** (1 + ((beta * i) / (z.length - 1)) * Math.sqrt(value)) : value))
const rippled = (z: Float64Array): Float64Array =>
  z.map((value) => {
    const log = Math.log(Math.abs(value))
    const [a, b] = value > 0 ? [10, 7.9] : [5.5, 3.1]
    return value === 0 ? 0 : value * Math.exp(0.049 * (Math.sin(a * log) + Math.sin(b * log)))
  })
const rastrigin = (z: Float64Array): number => total(z, (value) => value * value + 10 - 10 * Math.cos(2 * Math.PI * value))
const neighbours = (z: Float64Array, term: (value: number, next: number) => number): number =>
  z.subarray(1).reduce((sum, next, i) => sum + term(z[i], next), 0)

/** The constants of `auto` were chosen on these. */
export const DEVELOPED_ON: Record<string, Shape> = {
  'quadratic, condition 1e6': (z) => ellipsoid(z, 1e6),
  'quadratic, condition 1e14': (z) => ellipsoid(z, 1e14),
  'sharp ridge': (z, turned) => {
    const y = turned(stretched(z, 10))
    return y[0] ** 2 + 100 * norm(y.subarray(1))
  },
  'different powers': (z) => Math.sqrt(total(z, (value, along) => Math.abs(value) ** (2 + 4 * along))),
  'rippled ellipsoid': (z) => ellipsoid(rippled(z), 1e6),
  'skewed cigar': (z, turned) => total(turned(skewed(z, 0.5)), (value, along) => (along === 0 ? 1 : 1e6) * value * value),
  Rosenbrock: (z) => neighbours(z, (value, next) => 100 * ((value + 1) ** 2 - next - 1) ** 2 + value ** 2),
  Rastrigin: rastrigin,
}

export const HELD_OUT: Record<string, Shape> = {
  'quadratic, condition 1': (z) => ellipsoid(z, 1),
  'quadratic cigar, 1e10': (z) => total(z, (value, along) => (along === 0 ? 1 : 1e10) * value * value),
  'quadratic discus, 1e12': (z) => total(z, (value, along) => (along === 0 ? 1e12 : 1) * value * value),
  'sharp ridge, two smooth axes': (z) => z[0] ** 2 + 10 * z[1] ** 2 + 300 * norm(z.subarray(2)),
  'different powers, 2 to 12': (z) => total(z, (value, along) => Math.abs(value) ** (2 + 10 * along)),
  'skewed ellipsoid': (z) => ellipsoid(skewed(z, 0.5), 1e6),
  'lopsided ellipsoid': (z) => total(z, (value, along) => 1e4 ** along * (value > 0 ? 10 : 1) * value * value),
  'rippled discus': (z) => total(rippled(z), (value, along) => (along === 0 ? 1e6 : 1) * value * value),
  'attractive sector': (z) => total(stretched(z, 10), (value) => (value > 0 ? 1e4 : 1) * value * value) ** 0.9,
  'stepped ellipsoid': (z, turned) => {
    const steps = stretched(z, 10).map((value) => (Math.abs(value) > 0.5 ? Math.round(value) : Math.round(10 * value) / 10))
    return 0.1 * Math.max(Math.abs(z[0]) / 1e4, ellipsoid(turned(steps), 100))
  },
  'weighted absolute values': (z) => total(z, (value, along) => 100 ** along * Math.abs(value)),
  Schaffer: (z) =>
    (neighbours(stretched(z, 10), (value, next) => {
      const radius = Math.hypot(value, next)
      return Math.sqrt(radius) * (1 + Math.sin(50 * radius ** 0.2) ** 2)
    }) /
      (z.length - 1)) **
    2,
}

function randomRotation(dimension: number, random: Random): Matrix {
  const rows: Matrix = []
  while (rows.length < dimension) {
    const row = new Float64Array(dimension).map(() => random.normal())
    for (const above of rows) addScaled(row, -dot(row, above), above)
    const length = norm(row)
    rows.push(row.map((value) => value / length))
  }
  return rows
}

export function instanceOf(shape: Shape, dimension: number, instance: number, isOnBound = false): Problem {
  const random = new Random(1000 + instance)
  const minimum = new Float64Array(dimension).map(() => 8 * random.uniform() - 4)
  if (isOnBound) minimum[0] = 5 * Math.sign(minimum[0])
  const [first, second] = [randomRotation(dimension, random), randomRotation(dimension, random)]
  const turned = (z: Float64Array): Float64Array => multiply(second, z)
  return {
    lower: Array.from(minimum, () => -5),
    upper: Array.from(minimum, () => 5),
    cost: (x) =>
      shape(
        multiply(
          first,
          x.map((value, i) => value - minimum[i]),
        ),
        turned,
      ),
  }
}
