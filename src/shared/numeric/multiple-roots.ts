import type { Complex } from './complex'

const ROUNDING = 4 * Number.EPSILON
/** Rounding leaves no root of a scatter this far from the next, relative to its size. */
const ISOLATED = 0.3
const SAME_PRODUCT = 1e-8

const distance = (a: Complex, b: Complex): number => Math.sqrt((a.re - b.re) ** 2 + (a.im - b.im) ** 2)

/**
 * Rounding scatters a root of multiplicity m by about ε^(1/m), but leaves the mean of the scatter accurate.
 * This puts each group that rounding cannot tell from one multiple root back at its mean.
 * It keeps the polynomial's values, unlike the second pass of `plantRoots`, which also joins true roots up to about 1e-5 apart.
 */
export function mergeMultipleRoots(roots: readonly Complex[]): Complex[] {
  const merged = moveToMeans(roots)
  // Crowded roots can pass for a multiple one. If any did, the product has changed.
  return roots.every(({ re, im }) => agreeAt({ re: 0, im: 1.01 * Math.hypot(re, im) }, roots, merged)) ? merged : [...roots]
}

function agreeAt(z: Complex, roots: readonly Complex[], merged: readonly Complex[]): boolean {
  let logRatio = 0
  let turn = 0
  merged.forEach((moved, i) => {
    if (distance(moved, roots[i]) === 0) return
    const [a, b] = [moved, roots[i]].map(({ re, im }) => ({ re: z.re - re, im: z.im - im }))
    logRatio += Math.log(distance(z, moved) / distance(z, roots[i]))
    turn += Math.atan2(a.im * b.re - a.re * b.im, a.re * b.re + a.im * b.im)
  })
  return Math.hypot(logRatio, turn) <= SAME_PRODUCT
}

function moveToMeans(roots: readonly Complex[]): Complex[] {
  const isWithinRounding = (z: Complex): boolean =>
    roots.reduce((ratio, root) => (ratio * distance(z, root)) / (Math.hypot(z.re, z.im) + Math.hypot(root.re, root.im)), 1) <=
    ROUNDING

  return roots.map((root) => {
    const nearest = roots.toSorted((a, b) => distance(a, root) - distance(b, root))
    if (nearest.length < 2 || distance(nearest[1], root) > ISOLATED * Math.hypot(root.re, root.im)) return root
    let merged = root
    for (let size = 2; size <= roots.length; size++) {
      const group = nearest.slice(0, size)
      const mean = (part: keyof Complex): number => group.reduce((sum, member) => sum + member[part], 0) / size
      const centre = { re: mean('re'), im: mean('im') }
      const radius = Math.max(...group.map((member) => distance(member, centre)))
      if (nearest.slice(size).some((other) => distance(other, centre) <= 2 * radius)) continue
      if (!group.every(({ re, im }) => isWithinRounding({ re: (re + centre.re) / 2, im: (im + centre.im) / 2 }))) continue
      merged = { re: centre.re, im: Math.abs(centre.im) <= radius / 2 ? 0 : centre.im }
    }
    return merged
  })
}
