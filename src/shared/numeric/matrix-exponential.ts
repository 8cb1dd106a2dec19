import { Matrix } from 'ml-matrix'

const TAYLOR_TERMS = 14
const MAX_SQUARINGS = 1100

/** exp(A) - I, by scaling and squaring. Leaving out the identity keeps every digit when A is tiny. */
export function matrixExpm1(a: Matrix): Matrix {
  const squarings = Math.min(MAX_SQUARINGS, Math.max(0, Math.ceil(Math.log2(8 * a.rows * Matrix.abs(a).max()))))
  const small = Matrix.mul(a, 2 ** -squarings)
  let result = Matrix.div(small, TAYLOR_TERMS)
  for (let k = TAYLOR_TERMS - 1; k >= 1; k--) result = small.mmul(result).add(small).div(k)
  for (let i = 0; i < squarings; i++) result = result.mmul(result).add(result).add(result)
  return result
}
