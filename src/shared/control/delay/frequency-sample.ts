import { modulus } from '../../numeric/roots'
import type { OpenLoop, RootList } from './open-loop'

export type PeakKey = 'ms' | 'mt' | 'noiseGain'

/** L(jω), from its poles and zeros. Slopes are those of the logarithm, with respect to ω. */
export class FrequencySample {
  omega = 0.5
  re = 0.5
  im = 0.5
  gain = 0.5
  gainSlope = 0.5
  phaseSlope = 0.5
  controllerGain = 0.5
  controllerSlope = 0.5
  /** Σ 1/|jω - root|² */
  crowding = 0.5

  /** Set by `weigh`: |(1 + L)/W|² and (1 - |L|)/|W|, with their plain slopes. */
  depth = 0.5
  depthSlope = 0.5
  envelope = 0.5
  envelopeSlope = 0.5

  set(open: OpenLoop, omega: number): this {
    const { zeros, poles, plantFactor } = open
    this.omega = omega
    this.re = open.controllerFactor
    this.im = this.gainSlope = this.phaseSlope = this.crowding = 0
    this.multiply(zeros, zeros.plantCount, zeros.count, poles, poles.plantCount, poles.count)
    this.controllerGain = modulus(this.re, this.im)
    this.controllerSlope = this.gainSlope
    this.multiply(zeros, 0, zeros.plantCount, poles, 0, poles.plantCount)

    const cos = plantFactor * Math.cos(omega * open.delay)
    const sin = plantFactor * Math.sin(omega * open.delay)
    const { re, im } = this
    this.re = re * cos + im * sin
    this.im = im * cos - re * sin
    this.gain = modulus(this.re, this.im)
    this.phaseSlope -= open.delay
    return this
  }

  /** W is 1, L or C: the numerator of the figure's transfer function. */
  weigh(key: PeakKey): this {
    const { re, im, gain, gainSlope } = this
    const inverse = key === 'ms' ? 1 : 1 / (key === 'mt' ? gain : this.controllerGain)
    const weightSlope = key === 'ms' ? 0 : key === 'mt' ? gainSlope : this.controllerSlope
    const slope = gainSlope * (re * (1 + re) + im * im) - this.phaseSlope * im
    this.depth = ((1 + re) * (1 + re) + im * im) * inverse * inverse
    this.depthSlope = 2 * (slope * inverse * inverse - this.depth * weightSlope)
    this.envelope = (1 - gain) * inverse
    this.envelopeSlope = -gain * gainSlope * inverse - this.envelope * weightSlope
    return this
  }

  /** Zeros and poles take turns, so that the product does not overflow. There are no more zeros than poles. */
  private multiply(zeros: RootList, zero: number, zeroEnd: number, poles: RootList, pole: number, poleEnd: number): void {
    const { omega } = this
    let { re, im, gainSlope, phaseSlope, crowding } = this
    for (; pole < poleEnd; pole++, zero++) {
      let x = -poles.re[pole]
      let y = omega - poles.im[pole]
      let inverse = 1 / (x * x + y * y)
      let next = (re * x + im * y) * inverse
      im = (im * x - re * y) * inverse
      re = next
      gainSlope -= y * inverse
      phaseSlope -= x * inverse
      crowding += inverse
      if (zero >= zeroEnd) continue
      x = -zeros.re[zero]
      y = omega - zeros.im[zero]
      inverse = 1 / (x * x + y * y)
      next = re * x - im * y
      im = im * x + re * y
      re = next
      gainSlope += y * inverse
      phaseSlope += x * inverse
      crowding += inverse
    }
    this.re = re
    this.im = im
    this.gainSlope = gainSlope
    this.phaseSlope = phaseSlope
    this.crowding = crowding
  }
}
