import { LoopSample } from '../loop-sample'
import type { PulseTransfer } from './pulse-transfer'

/** A controller and a plant in series, ready to be evaluated on the unit circle. */
export class PulseLoop {
  /** Each transfer's gain is spread over its factors, so that no partial product overflows. */
  readonly controllerShare: number
  readonly plantShare: number

  constructor(
    readonly controller: PulseTransfer,
    readonly plant: PulseTransfer,
  ) {
    this.controllerShare = shareOf(controller)
    this.plantShare = shareOf(plant)
  }
}

function factorCount({ zeros, poles }: PulseTransfer): number {
  return Math.max(1, zeros.length, poles.length)
}

function shareOf(transfer: PulseTransfer): number {
  return Math.exp(transfer.logGain / factorCount(transfer))
}

/** L at z = exp(j · angle). Slopes are with respect to the angle. */
export class CircleSample extends LoopSample {
  angle = 0.5

  set({ controller, controllerShare, plant, plantShare }: PulseLoop, angle: number): this {
    const half = Math.sin(angle / 2)
    const cosLessOne = -2 * half * half
    const sin = angle < 3 ? 2 * half * Math.sqrt(1 - half * half) : Math.sin(angle)
    const lag = controller.lag + plant.lag
    this.angle = angle
    this.re = controller.negative === plant.negative ? 1 : -1
    this.im = this.gainSlope = 0
    this.phaseSlope = -lag
    this.multiply(controller, controllerShare, cosLessOne, sin)
    this.controllerGain = Math.sqrt(this.re * this.re + this.im * this.im)
    this.controllerSlope = this.gainSlope
    this.multiply(plant, plantShare, cosLessOne, sin)
    const { re, im } = this
    const turnRe = lag === 1 ? 1 + cosLessOne : Math.cos(lag * angle)
    const turnIm = lag === 1 ? sin : Math.sin(lag * angle)
    this.re = re * turnRe + im * turnIm
    this.im = im * turnRe - re * turnIm
    this.gain = Math.sqrt(re * re + im * im)
    return this
  }

  private multiply(transfer: PulseTransfer, share: number, cosLessOne: number, sin: number): void {
    const { zeros, poles } = transfer
    const cos = 1 + cosLessOne
    let { re, im, gainSlope, phaseSlope } = this
    for (let i = 0, count = factorCount(transfer); i < count; i++) {
      re *= share
      im *= share
      if (i < poles.length) {
        const x = cosLessOne - poles[i].re
        const y = sin - poles[i].im
        const inverse = 1 / (x * x + y * y)
        const next = (re * x + im * y) * inverse
        im = (im * x - re * y) * inverse
        re = next
        gainSlope -= (y * cos - x * sin) * inverse
        phaseSlope -= (x * cos + y * sin) * inverse
      }
      if (i < zeros.length) {
        const x = cosLessOne - zeros[i].re
        const y = sin - zeros[i].im
        const inverse = 1 / (x * x + y * y)
        const next = re * x - im * y
        im = im * x + re * y
        re = next
        gainSlope += (y * cos - x * sin) * inverse
        phaseSlope += (x * cos + y * sin) * inverse
      }
    }
    this.re = re
    this.im = im
    this.gainSlope = gainSlope
    this.phaseSlope = phaseSlope
  }
}
