/** Polynomials on [-1, 1] as `TERMS` Legendre coefficients, which stand at some offset in a larger array. */
export const TERMS = 12

/** P_0 … P_(count - 1) at x. */
function basisAt(x: number, count = TERMS): number[] {
  const values = [1, x]
  for (let k = 2; k < count; k++) values.push(((2 * k - 1) * x * values[k - 1] - (k - 1) * values[k - 2]) / k)
  return values
}

const GAUSS = Array.from({ length: TERMS }, (_, i) => {
  let node = Math.cos((Math.PI * (i + 0.75)) / (TERMS + 0.5))
  let slope = 1
  for (let iteration = 0; iteration < 6; iteration++) {
    const values = basisAt(node, TERMS + 1)
    slope = (TERMS * (node * values[TERMS] - values[TERMS - 1])) / (node * node - 1)
    node -= values[TERMS] / slope
  }
  return { node, weight: 2 / ((1 - node * node) * slope * slope) }
})

/** A stretch of the unit interval, which stands for [-1, 1]. */
export type Stretch = [start: number, length: number]

/** The matrix, by rows, that lays one stretch of a polynomial over another stretch, puts 0 elsewhere, and projects that. */
export function transferMatrix([sourceStart, sourceLength]: Stretch, [targetStart, targetLength]: Stretch): Float64Array {
  const matrix = new Float64Array(TERMS * TERMS)
  for (const { node, weight } of GAUSS) {
    const source = basisAt(2 * sourceStart - 1 + sourceLength * (node + 1))
    const target = basisAt(2 * targetStart - 1 + targetLength * (node + 1))
    for (let row = 0; row < TERMS; row++) {
      for (let k = 0; k < TERMS; k++) matrix[row * TERMS + k] += (row + 0.5) * targetLength * weight * target[row] * source[k]
    }
  }
  return matrix
}

/** Adds factor · matrix · source to the first terms of `target`. */
export function addProduct(target: Float64Array, factor: number, matrix: Float64Array, source: Float64Array, at: number): void {
  for (let row = 0; row < TERMS; row++) {
    let sum = 0
    for (let k = 0; k < TERMS; k++) sum += matrix[row * TERMS + k] * source[at + k]
    target[row] += factor * sum
  }
}

const HALVES = [transferMatrix([0, 0.5], [0, 1]), transferMatrix([0.5, 0.5], [0, 1])]
const FROM_RIGHT_HALF = transferMatrix([0, 1], [0.5, 0.5])

/** Replaces a polynomial by its left (0) or right (1) half. */
export function keepHalf(terms: Float64Array, half: 0 | 1): void {
  const matrix = HALVES[half]
  for (let row = 0; row < TERMS; row++) {
    let sum = 0
    for (let k = row; k < TERMS; k++) sum += matrix[row * TERMS + k] * terms[k]
    terms[row] = sum
  }
}

/** The polynomial nearest to two that stand side by side. */
export function joinHalves(target: Float64Array, source: Float64Array, left: number, right: number): void {
  for (let row = 0; row < TERMS; row++) {
    let sum = 0
    for (let k = row, sign = 1; k >= 0; k--, sign = -sign) {
      sum += FROM_RIGHT_HALF[row * TERMS + k] * (source[right + k] + sign * source[left + k])
    }
    target[row] = sum
  }
}

export function leftValue(terms: Float64Array, at: number): number {
  let sum = 0
  for (let k = 0; k < TERMS; k += 2) sum += terms[at + k] - terms[at + k + 1]
  return sum
}

export function rightValue(terms: Float64Array, at: number): number {
  let sum = 0
  for (let k = 0; k < TERMS; k += 2) sum += terms[at + k] + terms[at + k + 1]
  return sum
}

/** A bound on the distance from the mean, which is the first term. */
export function spread(terms: Float64Array, at: number): number {
  let sum = 0
  for (let k = 1; k < TERMS; k++) sum += Math.abs(terms[at + k])
  return sum
}

export function meanSquare(terms: Float64Array, at: number): number {
  let sum = 0
  for (let k = 0; k < TERMS; k++) sum += (terms[at + k] * terms[at + k]) / (2 * k + 1)
  return sum
}

/** Row k holds P_k in rising powers. */
const POWERS = new Float64Array(TERMS * TERMS)
POWERS[0] = POWERS[TERMS + 1] = 1
for (let k = 2; k < TERMS; k++) {
  for (let power = 0; power <= k; power++) {
    const raised = power > 0 ? POWERS[(k - 1) * TERMS + power - 1] : 0
    POWERS[k * TERMS + power] = ((2 * k - 1) * raised - (k - 1) * POWERS[(k - 2) * TERMS + power]) / k
  }
}

export function toPowers(target: Float64Array, terms: Float64Array, at: number): void {
  for (let power = 0; power < TERMS; power++) {
    let sum = 0
    for (let k = power; k < TERMS; k += 2) sum += POWERS[k * TERMS + power] * terms[at + k]
    target[power] = sum
  }
}

function binomial(n: number, k: number): number {
  return k < 0 || k > n ? 0 : k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k
}

/** Row j holds each P_k's coefficient of the j-th Bernstein polynomial. */
const BERNSTEIN = Float64Array.from({ length: TERMS * TERMS }, (_, index) => {
  const [j, k] = [Math.floor(index / TERMS), index % TERMS]
  let sum = 0
  for (let i = 0; i <= k; i++) sum += (-1) ** (k + i) * binomial(k, i) ** 2 * binomial(TERMS - 1 - k, j - i)
  return sum / binomial(TERMS - 1, j)
})

export function toBernstein(target: Float64Array, terms: Float64Array, at: number): void {
  for (let j = 0; j < TERMS / 2; j++) {
    let even = 0
    let odd = 0
    for (let k = 0; k < TERMS; k += 2) {
      even += BERNSTEIN[j * TERMS + k] * terms[at + k]
      odd += BERNSTEIN[j * TERMS + k + 1] * terms[at + k + 1]
    }
    target[j] = even + odd
    target[TERMS - 1 - j] = even - odd
  }
}
