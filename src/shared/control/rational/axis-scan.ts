// Squared polynomials lose twice the digits. With a sharp resonance or many poles that hides whole crossovers and peaks,
// so the axis is then also walked, in steps that are small beside the distance to every root.
import { positionOfMaximum, type ScalarFunction } from '../../numeric/brent'
import { modulus, type RootFinder } from '../../numeric/roots'

/** Where |p(jω)| is this small beside its terms, |p|² has lost half of its digits. */
const ILL_CONDITIONED = 1e-4
/** A step, as a share of the distance from all the roots taken together. */
const STEP = 0.1
/** The step that gets past a root on the axis, relative to its frequency. */
const NARROWEST = 1e-13
const REACH = 16

export function isIllConditioned({ count, re, im }: RootFinder): boolean {
  for (let i = 0; i < count; i++) {
    const omega = modulus(re[i], im[i])
    if (im[i] < 0 || omega === 0) continue
    let ratio = 1
    for (let k = 0; k < count; k++) ratio *= modulus(re[k], omega - im[k]) / (omega + modulus(re[k], im[k]))
    if (ratio < ILL_CONDITIONED) return true
  }
  return false
}

/** Rising frequencies between which a function with these roots and poles has no room for more than one turn. */
export function scanFrequencies(...rootSets: RootFinder[]): number[] {
  const roots = rootSets.flatMap((set) => set.toArray())
  const sizes = roots.map(({ re, im }) => modulus(re, im)).filter((size) => size > 0)
  const end = REACH * Math.max(...sizes)
  const omegas: number[] = []
  for (let omega = Math.min(...sizes) / REACH; omega < end;) {
    omegas.push(omega)
    let crowding = 0
    for (const { re, im } of roots) crowding += 1 / (re * re + (omega - im) ** 2)
    omega += Math.max(STEP / Math.sqrt(crowding), NARROWEST * omega)
  }
  return omegas
}

/** The summits of `f` between the scanned frequencies. */
export function summits(f: ScalarFunction, omegas: readonly number[]): number[] {
  const values = omegas.map((omega) => f(omega))
  const found: number[] = []
  for (let i = 1; i + 1 < omegas.length; i++) {
    if (values[i] > values[i - 1] && values[i] >= values[i + 1]) found.push(positionOfMaximum(f, omegas[i - 1], omegas[i + 1]))
  }
  return found
}
