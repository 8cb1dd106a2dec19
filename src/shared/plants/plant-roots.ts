import { plantRate, type Plant } from '../control/plant'
import { formatShort } from '../format'
import { plus, sizeOf, times } from '../numeric/complex'
import { rootsOf, type Complex } from '../numeric/roots'

export interface PlantRoots {
  zeros: Complex[]
  poles: Complex[]
}

/** Rounding scatters a repeated root over a small ring; a ring this near to perfect is taken for one. */
const RING_NOISE = 1e-10
/** A part this small beside the root's size is rounding noise. */
const AXIS_NOISE = 1e-9

/** The slowest first. A repeated root is listed as often as it counts, each time with the same value. */
export function plantRoots(plant: Plant): PlantRoots {
  const rate = plantRate(plant)
  return { zeros: tidyRoots(plant.num, rate), poles: tidyRoots(plant.den, rate) }
}

/** A pole pair with less damping than this is a resonance. */
const RESONANT_DAMPING = 0.3

/** The upper pole of each. */
export function resonancesAmong(poles: Complex[]): Complex[] {
  return poles.filter((pole) => pole.im > 0 && Math.abs(pole.re) < RESONANT_DAMPING * sizeOf(pole))
}

function tidyRoots(falling: number[], rate: number): Complex[] {
  const scaled = falling.map((coefficient, i) => (coefficient === 0 ? 0 : coefficient / falling[0] / rate ** i))
  const denoised = (part: number, root: Complex): number => (Math.abs(part) <= AXIS_NOISE * sizeOf(root) ? 0 : part * rate)
  return mergeRepeated(rootsOf(scaled))
    .map((root) => ({ re: denoised(root.re, root), im: denoised(root.im, root) }))
    .toSorted((a, b) => sizeOf(a) - sizeOf(b) || b.im - a.im)
}

function mergeRepeated(roots: Complex[]): Complex[] {
  const merged: Complex[] = []
  for (let rest = roots; rest.length > 0;) {
    const [first] = rest
    const distance = ({ re, im }: Complex): number => Math.hypot(re - first.re, im - first.im)
    const nearest = rest.toSorted((a, b) => distance(a) - distance(b))
    let count = nearest.length
    while (count > 1 && !isRing(nearest.slice(0, count))) count--
    const centre = meanOf(nearest.slice(0, count))
    merged.push(...Array.from({ length: count }, () => centre))
    rest = nearest.slice(count)
  }
  return merged
}

function meanOf(points: Complex[]): Complex {
  const total = points.reduce(plus)
  return { re: total.re / points.length, im: total.im / points.length }
}

/** Around a repeated root, every power of the offsets sums to nothing. */
function isRing(points: Complex[]): boolean {
  const centre = meanOf(points)
  const size = sizeOf(centre) || 1
  const offsets = points.map(({ re, im }) => ({ re: (re - centre.re) / size, im: (im - centre.im) / size }))
  let powers = offsets
  for (let power = 2; power <= points.length; power++) {
    powers = powers.map((value, i) => times(value, offsets[i]))
    if (!(sizeOf(meanOf(powers)) <= RING_NOISE * 2 ** power)) return false
  }
  return true
}

/** A complex root stands for its pair. */
export function formatComplex({ re, im }: Complex): string {
  const real = formatShort(re, 4).replace(/^-/, '−')
  return im === 0 ? real : `${re === 0 ? '' : `${real} `}± ${formatShort(Math.abs(im), 4)}j`
}

/** Such as ["−0.1", "−1 (×2)", "−2 ± 3j"]. */
export function formatRoots(roots: Complex[]): string[] {
  const texts = roots.filter(({ im }) => im >= 0).map(formatComplex)
  return [...new Set(texts)].map((text) => {
    const count = texts.filter((other) => other === text).length
    return count > 1 ? `${text} (×${count})` : text
  })
}
