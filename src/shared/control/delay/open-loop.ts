import { Polynomial } from '../../numeric/polynomial'
import { modulus, RootFinder } from '../../numeric/roots'
import { LinearLaw, MAX_LAW_DEGREE } from '../linear-law'
import { checkNumericRange } from '../numeric-range'
import { plantRate, type Plant } from '../plant'
import { scaledPlant } from '../scaled-plant'

/** This far beyond the outermost pole, zero and crossover, L has reached its asymptote. */
export const REACH = 64
/** A cell this narrow, relative to its frequency, has run into a pole or zero on the axis. */
export const NARROWEST = 1e-11
/** A double root on the axis is computed about this far from it, relative to its size. */
const ROOT_SPREAD = 1e-7

/** Roots with the plant's first. A complex pair stands side by side, the upper root first. */
export class RootList {
  readonly re: Float64Array
  readonly im: Float64Array
  count = 0
  readonly plantCount: number

  constructor(ofPlant: Polynomial) {
    this.re = new Float64Array(ofPlant.degree + MAX_LAW_DEGREE)
    this.im = new Float64Array(ofPlant.degree + MAX_LAW_DEGREE)
    this.addAll(new RootFinder(ofPlant.degree).solve(ofPlant))
    this.plantCount = this.count
  }

  add(re: number, im: number): void {
    this.re[this.count] = re
    this.im[this.count++] = im
  }

  addAll({ re, im, count }: RootFinder): void {
    for (let i = 0; i < count; i++) this.add(re[i], im[i])
  }

  /** Σ arg(shift + jω - root), continuous in ω and tending to count · π/2. */
  phase(shift: number, omega: number): number {
    let sum = 0
    for (let i = 0; i < this.count; i++) {
      const re = this.re[i] - shift
      const angle = Math.atan2(omega - this.im[i], Math.abs(re))
      sum += re > 0 ? Math.PI - angle : angle
    }
    return sum
  }
}

/** L = num/den · exp(-delay · s) for one plant and one controller at a time, with s in units of `rate`. */
export class OpenLoop {
  readonly rate: number
  readonly delay: number
  readonly plantNum: Polynomial
  readonly plantDen: Polynomial
  readonly controller = new LinearLaw()
  readonly maxOrder: number
  readonly num: Polynomial
  readonly den: Polynomial
  readonly zeros: RootList
  readonly poles: RootList
  /** The plant has an undamped mode that one of its zeros hides from every controller. */
  readonly hidesOscillation: boolean
  /** The factors in front of Π(s - zero)/Π(s - pole). */
  readonly plantFactor: number
  controllerFactor = 0.5

  private readonly controllerZeros = new RootFinder(MAX_LAW_DEGREE)

  constructor(plant: Plant) {
    this.rate = plant.den.length === 1 && plant.delay > 0 ? 2 ** -Math.round(Math.log2(plant.delay)) : plantRate(plant)
    this.delay = plant.delay * this.rate
    const scaled = scaledPlant(plant, this.rate)
    this.plantNum = scaled.num
    this.plantDen = scaled.den
    this.plantFactor = this.plantNum.leading / this.plantDen.leading
    this.maxOrder = plant.den.length - 1 + MAX_LAW_DEGREE
    this.num = new Polynomial(this.maxOrder)
    this.den = new Polynomial(this.maxOrder)
    this.zeros = new RootList(this.plantNum)
    this.poles = new RootList(this.plantDen)
    this.hidesOscillation = shareRootOnAxis(this.zeros, this.poles)
  }

  set(law: LinearLaw): void {
    const { controller, zeros, poles, rate } = this
    controller.setScaled(law, rate)
    checkNumericRange(this.num.setProduct(this.plantNum, controller.feedback))
    checkNumericRange(this.den.setProduct(this.plantDen, controller.denominator))
    this.controllerFactor = controller.feedback.leading / controller.denominator.leading
    zeros.count = zeros.plantCount
    zeros.addAll(this.controllerZeros.solve(controller.feedback))
    poles.count = poles.plantCount
    for (let i = 0; i < law.poleCount; i++) poles.add(law.poleRe[i] / rate, law.poleIm[i] / rate)
  }

  /** |L(j∞)|. If it is not 0 the loop is neutral: a jump comes round again after every delay. */
  get gainAtInfinity(): number {
    return Math.abs(this.num.at(this.den.degree) / this.den.leading)
  }

  /** The characteristic function den + num · exp(-delay · s) at s = 0. */
  get characteristicAtZero(): number {
    return this.den.at(0) + this.num.at(0)
  }
}

function shareRootOnAxis(zeros: RootList, poles: RootList): boolean {
  for (let i = 0; i < poles.count; i++) {
    const spread = ROOT_SPREAD * poles.im[i]
    if (!(Math.abs(poles.re[i]) < spread)) continue
    for (let k = 0; k < zeros.count; k++) {
      if (modulus(zeros.re[k] - poles.re[i], zeros.im[k] - poles.im[i]) < spread) return true
    }
  }
  return false
}
