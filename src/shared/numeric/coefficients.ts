// Polynomials as plain lists, in rising powers. `Polynomial` is for where nothing may be allocated.

/** The same holds in falling powers. */
export function times(a: number[], b: number[]): number[] {
  const product: number[] = []
  for (let k = 0; k < a.length + b.length - 1; k++) {
    let sum = 0
    for (let i = Math.max(0, k - b.length + 1); i <= k && i < a.length; i++) sum += a[i] * b[k - i]
    product.push(sum)
  }
  return product
}

/** a + factor · b */
export function plus(a: number[], b: number[], factor = 1): number[] {
  const sum: number[] = []
  for (let k = 0; k < a.length || k < b.length; k++) sum.push((k < a.length ? a[k] : 0) + (k < b.length ? factor * b[k] : 0))
  return sum
}
