export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i]
  return sum
}

/** The Euclidean length, scaled so that neither tiny nor huge components spoil it. */
export function norm(vector: Float64Array): number {
  let largest = 0
  for (let i = 0; i < vector.length; i++) largest = Math.max(largest, Math.abs(vector[i]))
  if (largest === 0) return 0
  let sum = 0
  for (let i = 0; i < vector.length; i++) sum += (vector[i] / largest) * (vector[i] / largest)
  return largest * Math.sqrt(sum)
}

export function squaredDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i])
  return sum
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = a.slice()
  addScaled(result, -1, b)
  return result
}

/** target += factor · vector */
export function addScaled(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * vector[i]
}

export function centroid(vectors: readonly Float64Array[]): Float64Array {
  const centre = new Float64Array(vectors[0].length)
  for (const vector of vectors) addScaled(centre, 1 / vectors.length, vector)
  return centre
}

/** Up to this length V8 keeps a typed array on its heap. A longer one needs a buffer, which is ten times slower to get. */
const SHORT_VECTOR = 8

export function zeroVectors(count: number, length: number): Float64Array[] {
  const buffer = length > SHORT_VECTOR && new ArrayBuffer(8 * count * length)
  const vectors: Float64Array[] = []
  for (let k = 0; k < count; k++)
    vectors.push(buffer ? new Float64Array(buffer, 8 * k * length, length) : new Float64Array(length))
  return vectors
}
