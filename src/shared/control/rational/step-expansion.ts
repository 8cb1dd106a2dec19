import type { Polynomial } from '../../numeric/polynomial'
import type { RootFinder } from '../../numeric/roots'
import { MAX_TERMS, type Mode } from './mode'
import type { PoleClusters } from './pole-clusters'
import type { Transient } from './transient'

const SERIES_TOLERANCE = 1e-17

/**
 * Partial fractions of a step response, for simple and clustered poles alike.
 *
 * A cluster contributes the divided difference of g(s) e^(st) over its poles, where g is the rest of the transform.
 * By Opitz's formula that is the last entry of e^(Jt) g(J) e1, with J the bidiagonal matrix that has the poles on its
 * diagonal and ones below. No difference between two poles of the cluster is ever divided by.
 */
export class StepExpansion {
  private size = 0
  private readonly nodeRe: Float64Array
  private readonly nodeIm: Float64Array
  private readonly re: Float64Array
  private readonly im: Float64Array

  constructor(private readonly clusters: PoleClusters) {
    const capacity = clusters.leader.length
    this.nodeRe = new Float64Array(capacity)
    this.nodeIm = new Float64Array(capacity)
    this.re = new Float64Array(capacity)
    this.im = new Float64Array(capacity)
  }

  /** The transient of gain · factor(s) · Π(s - zero) / (s Π(s - pole)). Products of roots stay accurate at any order. */
  expand(target: Transient, gain: number, factor: Polynomial, zeros: RootFinder): void {
    const { poles, leader, centreRe, centreIm } = this.clusters
    target.count = 0
    for (let first = 0; first < poles.count; first++) {
      if (leader[first] !== first || centreIm[first] < 0) continue
      this.selectCluster(first)
      // A cluster above the axis stands for its mirror image too.
      const weight = centreIm[first] > 0 ? 2 * gain : gain
      for (let k = factor.degree; k >= 0; k--) {
        if (k < factor.degree) this.multiply(0, 0)
        this.re[0] += weight * factor.coefficients[k]
      }
      this.divide(0, 0)
      // Zeros and poles take turns, which keeps the running product in range.
      for (let i = 0; i < poles.count; i++) {
        if (i < zeros.count) this.multiply(zeros.re[i], zeros.im[i])
        if (leader[i] !== first) this.divide(poles.re[i], poles.im[i])
      }
      this.writeSeries(target.addMode(), centreRe[first], centreIm[first])
    }
  }

  private selectCluster(first: number): void {
    const { poles, leader } = this.clusters
    this.size = 0
    for (let i = first; i < poles.count; i++) {
      if (leader[i] !== first) continue
      this.nodeRe[this.size] = poles.re[i]
      this.nodeIm[this.size] = poles.im[i]
      this.re[this.size] = this.im[this.size] = 0
      this.size++
    }
  }

  /** v ← (J - z) v */
  private multiply(zRe: number, zIm: number): void {
    const { re, im } = this
    for (let i = this.size - 1; i >= 0; i--) {
      const dRe = this.nodeRe[i] - zRe
      const dIm = this.nodeIm[i] - zIm
      const next = re[i] * dRe - im[i] * dIm + (i > 0 ? re[i - 1] : 0)
      im[i] = re[i] * dIm + im[i] * dRe + (i > 0 ? im[i - 1] : 0)
      re[i] = next
    }
  }

  /** v ← (J - z)^-1 v */
  private divide(zRe: number, zIm: number): void {
    const { re, im } = this
    for (let i = 0; i < this.size; i++) {
      const dRe = this.nodeRe[i] - zRe
      const dIm = this.nodeIm[i] - zIm
      const restRe = re[i] - (i > 0 ? re[i - 1] : 0)
      const restIm = im[i] - (i > 0 ? im[i - 1] : 0)
      const inverse = 1 / (dRe * dRe + dIm * dIm)
      re[i] = (restRe * dRe + restIm * dIm) * inverse
      im[i] = (restIm * dRe - restRe * dIm) * inverse
    }
  }

  /** e^(Jt) = e^(ct) Σ (J - c)^k t^k / k!, about the cluster's centre c. */
  private writeSeries(mode: Mode, centreRe: number, centreIm: number): void {
    const { re, im, size } = this
    const decay = -centreRe
    let terms = 0
    let largest = 0
    for (;;) {
      mode.re[terms] = re[size - 1]
      mode.im[terms] = centreIm === 0 ? 0 : im[size - 1]
      largest = Math.max(largest, Math.abs(re[size - 1]) + Math.abs(im[size - 1]))
      if (++terms === MAX_TERMS || size === 1) break
      this.multiply(centreRe, centreIm)
      let remaining = 0
      for (let i = 0; i < size; i++) {
        re[i] /= decay
        im[i] /= decay
        remaining = remaining / decay + Math.abs(re[i]) + Math.abs(im[i])
      }
      if (remaining <= SERIES_TOLERANCE * largest) break
    }
    mode.define(decay, centreIm, terms)
  }
}
