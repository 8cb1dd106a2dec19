import { Polynomial } from '../numeric/polynomial'
import type { Plant } from './plant'

/** The plant's polynomials in s / `rate`. Only powers of two multiply them, so no digit is lost. */
export function scaledPlant({ num, den }: Plant, rate: number): { num: Polynomial; den: Polynomial } {
  const divisor = 2 ** Math.round(Math.log2(Math.abs(den[0])))
  const scaled = (falling: number[]): Polynomial =>
    Polynomial.fromFalling(falling.map((c, i) => (c / divisor) * rate ** (falling.length - den.length - i)))
  return { num: scaled(num), den: scaled(den) }
}
