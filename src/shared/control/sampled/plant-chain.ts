import { Matrix } from 'ml-matrix'
import { matrixExpm1 } from '../../numeric/matrix-exponential'
import { Polynomial } from '../../numeric/polynomial'
import { RootFinder, type Complex } from '../../numeric/roots'
import { plantRate, type Plant } from '../plant'

/** What holding the input at 1 for some time does: x becomes x + change · x + input. */
export interface Hold {
  change: Float64Array[]
  input: Float64Array
}

/** Roots that multiply back to the polynomial. Those of `rootsOf` need not, because it merges a cluster. */
export function factorRoots(falling: number[]): Complex[] {
  return new RootFinder(falling.length).solve(Polynomial.fromFalling(falling)).toArray()
}

/** Divides by a monic polynomial; all in falling powers. */
function divide(dividend: number[], divisor: number[]): { quotient: number[]; remainder: number[] } {
  const rest = [...dividend]
  const length = rest.length - divisor.length + 1
  for (let i = 0; i < length; i++) for (let j = 1; j < divisor.length; j++) rest[i + j] -= rest[i] * divisor[j]
  return { quotient: rest.slice(0, length), remainder: rest.slice(length) }
}

/**
 * A plant without its dead time, as a chain of first- and second-order lags whose states are summed to the output.
 * Unlike a companion matrix this stays well conditioned for stiff and repeated poles, and it is block triangular.
 */
export class PlantChain {
  readonly order: number
  /** In 1/s. */
  readonly poles: Complex[]
  /** The indices of each lag's states, from the input onwards. */
  readonly sections: number[][] = []
  readonly output: Float64Array
  readonly feedthrough: number
  readonly rate: number
  /** [A B; 0 0], with time in units of 1/rate. */
  private readonly system: Matrix

  constructor(plant: Plant) {
    const order = (this.order = plant.den.length - 1)
    const rate = (this.rate = plantRate(plant))
    const scaled = (falling: number[]): number[] =>
      [...Array<number>(order + 1 - falling.length).fill(0), ...falling].map((c, i) => c / plant.den[0] / rate ** i)
    const poles = factorRoots(scaled(plant.den))
    this.poles = poles.map(({ re, im }) => ({ re: re * rate, im: im * rate }))
    this.system = Matrix.zeros(order + 1, order + 1)
    this.output = new Float64Array(order)

    // Slow poles first, from the output backwards: dividing in that order loses no digits.
    const slowFirst = poles.filter(({ im }) => im >= 0).toSorted((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im))
    let rest = scaled(plant.num)
    let last = order - 1
    for (const { re, im } of slowFirst) {
      const size = Math.hypot(re, im) || 1
      const first = im === 0 ? last : last - 1
      const { quotient, remainder } = divide(rest, im === 0 ? [1, -re] : [1, -2 * re, size * size])
      this.system.set(first, first === 0 ? order : first - 1, size)
      if (im === 0) {
        this.system.set(last, last, re)
        this.output[last] = remainder[0]
      } else {
        this.system
          .set(first, first, 2 * re)
          .set(first, last, -size)
          .set(last, first, size)
        this.output[first] = remainder[0] * size
        this.output[last] = remainder[1]
      }
      // The lag has unit gain, so its factor's size moves to the states before it.
      rest = quotient.map((c) => c * size ** (last - first + 1))
      this.sections.unshift(im === 0 ? [last] : [first, last])
      last = first - 1
    }
    const gain = slowFirst.reduce((product, { re, im }) => product * (Math.hypot(re, im) || 1) ** (im === 0 ? 1 : 2), 1)
    this.output = this.output.map((c) => c / gain)
    this.feedthrough = plant.num.length === plant.den.length ? plant.num[0] / plant.den[0] : 0
  }

  hold(seconds: number): Hold {
    const rows = matrixExpm1(Matrix.mul(this.system, seconds * this.rate))
      .to2DArray()
      .slice(0, this.order)
    return {
      change: rows.map((row) => Float64Array.from(row.slice(0, this.order))),
      input: Float64Array.from(rows, (row) => row[this.order]),
    }
  }

  /** The integral of the output over some time, as weights on the state at its start and on the held input. */
  area(seconds: number): { state: Float64Array; input: number } {
    const { order, output, rate } = this
    const size = Math.max(...output.map(Math.abs), Number.MIN_VALUE)
    const extended = Matrix.zeros(order + 2, order + 2).setSubMatrix(this.system, 0, 0)
    output.forEach((weight, i) => extended.set(order + 1, i, weight / size))
    const row = matrixExpm1(extended.mul(seconds * rate)).getRow(order + 1)
    return {
      state: output.map((_, i) => (row[i] * size) / rate),
      input: (row[order] * size) / rate + this.feedthrough * seconds,
    }
  }
}
