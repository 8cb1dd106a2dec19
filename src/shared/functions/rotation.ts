import type { Random } from '../numeric/random'

/** A uniformly random orthogonal map, as a product of reflections (Stewart 1980), so that making one takes D² steps, not D³. */
export class Rotation {
  /** Reflection k acts on the coordinates from k on. Each normal has length √2. */
  private readonly normals: Float64Array[]
  private readonly signs: Float64Array

  constructor(
    private readonly dimension: number,
    random: Random,
  ) {
    this.signs = new Float64Array(dimension)
    this.normals = Array.from({ length: dimension }, (_, k) => {
      const normal = new Float64Array(dimension - k).map(() => random.normal())
      this.signs[k] = normal[0] < 0 ? 1 : -1
      normal[0] -= this.signs[k] * Math.hypot(...normal)
      const length = Math.hypot(...normal)
      return normal.map((entry) => (Math.SQRT2 * entry) / length)
    })
  }

  /** In place. */
  apply(x: Float64Array): void {
    for (let k = 0; k < this.dimension; k++) this.reflect(x, k)
    for (let i = 0; i < this.dimension; i++) x[i] *= this.signs[i]
  }

  /** In place. */
  undo(x: Float64Array): void {
    for (let i = 0; i < this.dimension; i++) x[i] *= this.signs[i]
    for (let k = this.dimension - 1; k >= 0; k--) this.reflect(x, k)
  }

  /** The matrix, row by row. */
  entries(): number[] {
    return Array.from({ length: this.dimension }, (_, i) => {
      const row = new Float64Array(this.dimension)
      row[i] = 1
      this.undo(row)
      return Array.from(row)
    }).flat()
  }

  private reflect(x: Float64Array, k: number): void {
    const normal = this.normals[k]
    let along = 0
    for (let i = 0; i < normal.length; i++) along += normal[i] * x[k + i]
    for (let i = 0; i < normal.length; i++) x[k + i] -= along * normal[i]
  }
}
