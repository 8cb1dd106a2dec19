import { modulus, type RootFinder } from '../../numeric/roots'

/** Poles nearer than this share of their decay rate are joined. Each is tried until the residues are tame. */
const LINK_DISTANCES = [1e-3, 0.02, 0.1, 0.3, 0.6]
/** How much larger than the response its residues may be, squared. */
const MAX_AMPLIFICATION_SQUARED = 1e6
/** A cluster's series converges like (radius / decay rate)^k. */
const MAX_RADIUS = 0.7

/**
 * Groups stable poles that are repeated or nearly so. Their separate residues would be huge and cancel,
 * so each group becomes one mode, a polynomial times an exponential.
 */
export class PoleClusters {
  /** For each pole, the index of the first pole of its cluster. */
  readonly leader: Int32Array
  /** At a leader's index, the mean of its cluster. */
  readonly centreRe: Float64Array
  readonly centreIm: Float64Array

  constructor(readonly poles: RootFinder) {
    this.leader = new Int32Array(poles.re.length)
    this.centreRe = new Float64Array(poles.re.length)
    this.centreIm = new Float64Array(poles.re.length)
  }

  group(): void {
    const { count, re, im } = this.poles
    for (let i = 0; i < count; i++) {
      this.leader[i] = i
      this.centreRe[i] = re[i]
      this.centreIm[i] = im[i]
    }
    for (let rung = 0; rung < LINK_DISTANCES.length && this.residuesCancel(); rung++) {
      if (this.link(LINK_DISTANCES[rung])) continue
      this.link(rung === 0 ? 0 : LINK_DISTANCES[rung - 1])
      return
    }
  }

  private residuesCancel(): boolean {
    const { count, re, im } = this.poles
    for (let i = 0; i < count; i++) {
      const decaySquared = re[i] * re[i]
      let amplification = 1
      for (let j = 0; j < count; j++) {
        if (this.leader[j] === this.leader[i]) continue
        const distanceSquared = (re[i] - re[j]) ** 2 + (im[i] - im[j]) ** 2
        if (distanceSquared < decaySquared) amplification *= decaySquared / distanceSquared
      }
      if (amplification > MAX_AMPLIFICATION_SQUARED) return true
    }
    return false
  }

  /** Returns false if a cluster came out too wide for its series. */
  private link(distance: number): boolean {
    const { count, re, im } = this.poles
    const { leader } = this
    for (let i = 0; i < count; i++) leader[i] = i
    for (let i = 1; i < count; i++) {
      for (let j = 0; j < i; j++) {
        if (modulus(re[i] - re[j], im[i] - im[j]) > distance * Math.min(-re[i], -re[j])) continue
        const kept = Math.min(leader[i], leader[j])
        const dropped = Math.max(leader[i], leader[j])
        for (let k = 0; k <= i; k++) if (leader[k] === dropped) leader[k] = kept
      }
    }
    for (let i = 0; i < count; i++) {
      if (leader[i] === i) this.setCentre(i)
      const radius = modulus(re[i] - this.centreRe[leader[i]], im[i] - this.centreIm[leader[i]])
      if (radius > -MAX_RADIUS * this.centreRe[leader[i]]) return false
    }
    return true
  }

  private setCentre(first: number): void {
    const { count, re, im } = this.poles
    let size = 0
    let sumRe = 0
    // Conjugates stand side by side, so a cluster on the real axis sums to exactly 0.
    let sumIm = 0
    for (let i = first; i < count; i++) {
      if (this.leader[i] !== first) continue
      size++
      sumRe += re[i]
      sumIm += im[i]
    }
    this.centreRe[first] = sumRe / size
    this.centreIm[first] = sumIm / size
  }
}
