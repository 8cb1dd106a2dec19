import { modulus } from '../../numeric/roots'
import { LoopSample } from '../loop-sample'
import type { OpenLoop, RootList } from './open-loop'

/** L(jω), from its poles and zeros. Slopes are with respect to ω. */
export class FrequencySample extends LoopSample {
  omega = 0.5
  /** Σ 1/|jω - root|² */
  crowding = 0.5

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
