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
  private cosLessOne = 0.5
  private sin = 0.5

  set(loop: PulseLoop, angle: number): this {
    return this.setPlant(loop, angle).setWithController(loop, this)
  }

  /** All of L that stays the same from one controller to the next: the plant, and the lag of both. */
  setPlant({ controller, plant, plantShare }: PulseLoop, angle: number): this {
    const half = Math.sin(angle / 2)
    const cosLessOne = (this.cosLessOne = -2 * half * half)
    const sin = (this.sin = angle < 3 ? 2 * half * Math.sqrt(1 - half * half) : Math.sin(angle))
    const lag = controller.lag + plant.lag
    const sign = plant.negative ? -1 : 1
    this.angle = angle
    this.re = sign * (lag === 1 ? 1 + cosLessOne : Math.cos(lag * angle))
    this.im = -sign * (lag === 1 ? sin : Math.sin(lag * angle))
    this.gainSlope = 0
    this.phaseSlope = -lag
    this.multiply(plant, plantShare)
    return this
  }

  /** `plant` has had `setPlant`, and may be this sample itself. */
  setWithController({ controller, controllerShare }: PulseLoop, plant: CircleSample): this {
    const { re, im, gainSlope } = plant
    this.angle = plant.angle
    this.cosLessOne = plant.cosLessOne
    this.sin = plant.sin
    this.phaseSlope = plant.phaseSlope
    this.re = controller.negative ? -1 : 1
    this.im = this.gainSlope = 0
    this.multiply(controller, controllerShare)
    const { re: ownRe, im: ownIm } = this
    this.controllerGain = Math.sqrt(ownRe * ownRe + ownIm * ownIm)
    this.controllerSlope = this.gainSlope
    this.gainSlope += gainSlope
    this.re = re * ownRe - im * ownIm
    this.im = re * ownIm + im * ownRe
    this.gain = Math.sqrt(this.re * this.re + this.im * this.im)
    return this
  }

  private multiply(transfer: PulseTransfer, share: number): void {
    const { cosLessOne, sin } = this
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
