import { MAX_PLANT_ORDER } from '../control/plant'
import { InputError } from '../input-error'
import { Random } from '../numeric/random'

/** Rows of numbers; one row, or one number, needs no brackets of its own. */
export type MatrixSpec = number | number[] | number[][]

export interface StateSpace {
  A: MatrixSpec
  B: MatrixSpec
  C: MatrixSpec
  D?: MatrixSpec
}

const ENTRY_RANGE = 1e60
/** A coefficient is rounding noise if it moves by this share when each entry moves in its last digits. */
const NOISE = { entries: 1e-14, coefficient: 0.05 }

/**
 * C (sI - A)⁻¹ B + D, with every state kept as a pole. It is worked out exactly on the entries' decimal digits, so that an
 * integrator stays one and no zero appears from cancellation. The paths of an `InputError` are the matrices' names.
 */
export function transferFunctionOf(spec: StateSpace): { num: number[]; den: number[] } {
  const system = systemMatrix(spec)
  const exact = coefficientsOf(system)
  const random = new Random(1)
  const nudge = (entry: number): number => entry * (1 + NOISE.entries * (0.5 + random.uniform()) * (random.integer(2) ? 1 : -1))
  // One draw may leave a coefficient where it was by chance.
  const nudged = [1, 2].map(() => coefficientsOf(system.map((row) => row.map(nudge))))
  const [num, den] = exact.map((list, k) => {
    const isSound = (value: number, i: number): boolean =>
      value !== 0 && nudged.every((other) => Math.abs(value - other[k][i]) <= NOISE.coefficient * Math.abs(value))
    // Noise at the start would be a zero far out, and at the end a pole or a zero just beside s = 0.
    const [first, last] = [list.findIndex(isSound), list.findLastIndex(isSound)]
    return first < 0 ? [] : list.map((value, i) => (i > last ? 0 : value)).slice(first)
  })
  if (num.length === 0) throw InputError.at('C', 'the plant is zero: the input does not reach the output')
  return { num, den }
}

/** [A B; C D] */
function systemMatrix({ A, B, C, D = 0 }: StateSpace): number[][] {
  const [a, b, c, d] = Object.entries({ A, B, C, D }).map(([name, matrix]) => {
    const rows = typeof matrix === 'number' ? [[matrix]] : matrix.every(Array.isArray) ? (matrix as number[][]) : [matrix.flat()]
    if (rows.flat().some((entry) => entry !== 0 && !(Math.abs(entry) >= 1 / ENTRY_RANGE && Math.abs(entry) <= ENTRY_RANGE)))
      throw InputError.at(name, 'its entries must lie between 1e-60 and 1e60 in magnitude')
    return rows
  })
  const order = a.length
  if (order === 0 || a.some((row) => row.length !== order)) throw InputError.at('A', 'must be square, as a list of rows')
  if (order > MAX_PLANT_ORDER) throw InputError.at('A', `the order may be at most ${MAX_PLANT_ORDER}`)
  const isVector = (rows: number[][]): boolean =>
    rows.flat().length === order && (rows.length === 1 || rows.every((row) => row.length === 1))
  if (!isVector(b)) throw InputError.at('B', `must be one column of ${order}, like A: a plant has one input`)
  if (!isVector(c)) throw InputError.at('C', `must be one row of ${order}, like A: a plant has one output`)
  if (d.flat().length !== 1) throw InputError.at('D', 'must be one number')
  return [...a.map((row, i) => [...row, b.flat()[i]]), [...c.flat(), ...d.flat()]]
}

/** Numerator and denominator, in falling powers. */
function coefficientsOf(system: number[][]): number[][] {
  const decimals = system.map((row) => row.map(decimalOf))
  const exponent = Math.min(0, ...decimals.flat().map(([, power]) => power))
  const whole = decimals.map((row) => row.map(([digits, power]) => digits * 10n ** BigInt(power - exponent)))
  // Berkowitz's recurrence: the characteristic polynomial gains one row and column at a time, without a division.
  let den = [1n]
  for (let size = 0; ; size++) {
    const known = den
    const terms = markovTerms(whole, size)
    const num = known.map((_, i) => known.slice(0, i + 1).reduce((total, value, j) => total + value * terms[i - j], 0n))
    if (size === whole.length - 1)
      return [num, den].map((list, k) => list.map((value, i) => Number(`${value}e${exponent * (k === 0 ? i + 1 : i)}`)))
    den = [...known, 0n].map((value, i) => value - (num[i - 1] ?? 0n))
  }
}

/** D, CB, CAB and so on, where A is the first `size` rows and columns, and B, C and D border it. */
function markovTerms(matrix: bigint[][], size: number): bigint[] {
  const times = (row: bigint[], vector: bigint[]): bigint => vector.reduce((total, value, j) => total + row[j] * value, 0n)
  const terms = [matrix[size][size]]
  let vector = matrix.slice(0, size).map((row) => row[size])
  for (let k = 0; k < size; k++) {
    const last = vector
    terms.push(times(matrix[size], last))
    vector = last.map((_, i) => times(matrix[i], last))
  }
  return terms
}

/** The shortest digits that spell a number, and their power of ten. */
function decimalOf(value: number): [bigint, number] {
  const [mantissa, power] = value.toExponential().split('e')
  const [units, fraction = ''] = mantissa.split('.')
  return [BigInt(units + fraction), Number(power) - fraction.length]
}
