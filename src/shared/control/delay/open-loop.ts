import { Polynomial } from '../../numeric/polynomial'
import { modulus, RootFinder } from '../../numeric/roots'
import { checkNumericRange } from '../numeric-range'
import { setPidPolynomials, type Pid, type PidPolynomials } from '../pid'
import { plantRate, type Plant } from '../plant'
import { scaledPlant } from '../scaled-plant'

/** A double root on the axis is computed about this far from it, relative to its size. */
const ROOT_SPREAD = 1e-7

/** Roots with the plant's first. A complex pair stands side by side, the upper root first. */
export class RootList {
  readonly re: Float64Array
  readonly im: Float64Array
  count = 0
  readonly plantCount: number

  constructor(ofPlant: Polynomial) {
    this.re = new Float64Array(ofPlant.degree + 3)
    this.im = new Float64Array(ofPlant.degree + 3)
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
  readonly controller: PidPolynomials = {
    feedback: new Polynomial(3),
    setpoint: new Polynomial(3),
    denominator: new Polynomial(3),
  }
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

  private readonly controllerZeros = new RootFinder(3)

  constructor(plant: Plant) {
    this.rate = plant.den.length === 1 && plant.delay > 0 ? 2 ** -Math.round(Math.log2(plant.delay)) : plantRate(plant)
    this.delay = plant.delay * this.rate
    const scaled = scaledPlant(plant, this.rate)
    this.plantNum = scaled.num
    this.plantDen = scaled.den
    this.plantFactor = this.plantNum.leading / this.plantDen.leading
    this.maxOrder = plant.den.length + 2
    this.num = new Polynomial(this.maxOrder)
    this.den = new Polynomial(this.maxOrder)
    this.zeros = new RootList(this.plantNum)
    this.poles = new RootList(this.plantDen)
    this.hidesOscillation = shareRootOnAxis(this.zeros, this.poles)
  }

  set(pid: Pid): void {
    const { controller, zeros, poles, rate } = this
    setPidPolynomials(controller, pid, rate)
    checkNumericRange(this.num.setProduct(this.plantNum, controller.feedback))
    checkNumericRange(this.den.setProduct(this.plantDen, controller.denominator))
    this.controllerFactor = controller.feedback.leading / controller.denominator.leading
    zeros.count = zeros.plantCount
    zeros.addAll(this.controllerZeros.solve(controller.feedback))
    poles.count = poles.plantCount
    if (pid.Ti !== Infinity) poles.add(0, 0)
    if (pid.Td > 0) poles.add(-pid.N / (pid.Td * rate), 0)
    if (pid.Tf > 0) poles.add(-1 / (pid.Tf * rate), 0)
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
