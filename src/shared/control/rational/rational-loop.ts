import { mergeMultipleRoots } from '../../numeric/multiple-roots'
import { Polynomial } from '../../numeric/polynomial'
import { RootFinder, type Complex } from '../../numeric/roots'
import { delayMarginOf } from '../crossover-margins'
import type { Crossover, FigureKey } from '../figures'
import { LinearLaw, MAX_LAW_DEGREE } from '../linear-law'
import type { Loop, Signal, StepSettings } from '../loop'
import { checkNumericRange } from '../numeric-range'
import { plantRate, type Plant } from '../plant'
import { scaledPlant } from '../scaled-plant'
import { shapeFigure, type StepShape } from '../step-shape'
import { AbsoluteIntegrals } from './absolute-integrals'
import { isIllConditioned } from './axis-scan'
import { CrossingSearch } from './crossing-search'
import { Enclosure } from './enclosure'
import { Margins } from './margins'
import { PeakGain } from './peak-gain'
import { PeakSearch } from './peak-search'
import { PoleClusters } from './pole-clusters'
import { SquaredIntegral } from './squared-integral'
import { StepExpansion } from './step-expansion'
import { Transient } from './transient'

/** Rounding cannot tell a pole with less damping than this from one on the axis, so it is not called stable. */
const MIN_DAMPING = 1e-12

/** The step response of plantFactor · controllerFactor / characteristic. */
interface StepResponse {
  plantFactor: Polynomial
  plantRoots: RootFinder
  controllerFactor: Polynomial
  transient: Transient
  current: boolean
}

/** A loop without dead time. Inside, s is in units of `rate`, which keeps coefficients near 1 at any time scale. */
export class RationalLoop implements Loop<LinearLaw> {
  instability = Number.NaN

  private readonly rate: number
  private readonly plantNum: Polynomial
  private readonly plantDen: Polynomial
  private readonly controller = new LinearLaw()
  private readonly openNum: Polynomial
  private readonly openDen: Polynomial
  private readonly characteristic: Polynomial
  private readonly scratch: Polynomial
  private readonly roots: RootFinder
  private readonly clusters: PoleClusters
  private clustered = false
  private readonly responses: Record<Signal, StepResponse>

  private readonly expansion: StepExpansion
  private readonly enclosure: Enclosure
  private readonly peaks: PeakSearch
  private readonly crossings: CrossingSearch
  private readonly absolute: AbsoluteIntegrals
  private readonly squared: SquaredIntegral
  private readonly margins: Margins
  private readonly peakGain: PeakGain
  private readonly shape: StepShape = {
    noise: 1e-10,
    lastOutside: (band, floor) =>
      this.crossings.lastOutside(this.transient(this.responses.output), band, floor * this.rate) / this.rate,
    firstReaching: (level) => this.crossings.firstReaching(this.transient(this.responses.output), level) / this.rate,
    supremum: (offset, direction, floor) => this.peaks.supremum(this.transient(this.responses.output), offset, direction, floor),
  }

  constructor(
    plant: Plant,
    private readonly step: StepSettings,
  ) {
    const order = plant.den.length - 1 + MAX_LAW_DEGREE
    this.rate = plantRate(plant)
    const scaled = scaledPlant(plant, this.rate)
    this.plantNum = scaled.num
    this.plantDen = scaled.den
    this.openNum = new Polynomial(order)
    this.openDen = new Polynomial(order)
    this.characteristic = new Polynomial(order)
    this.scratch = new Polynomial(order)
    this.roots = new RootFinder(order)
    this.clusters = new PoleClusters(this.roots)

    const response = (plantFactor: Polynomial, controllerFactor: Polynomial): StepResponse => {
      const plantRoots = new RootFinder(order).solve(plantFactor)
      return { plantFactor, plantRoots, controllerFactor, transient: new Transient(), current: false }
    }
    this.responses = {
      output: response(this.plantNum, this.controller.setpoint),
      control: response(this.plantDen, this.controller.setpoint),
      load: response(this.plantNum, this.controller.denominator),
    }

    this.expansion = new StepExpansion(this.clusters)
    this.enclosure = new Enclosure(order)
    this.peaks = new PeakSearch(this.enclosure)
    this.crossings = new CrossingSearch(this.enclosure)
    this.absolute = new AbsoluteIntegrals(this.enclosure)
    this.squared = new SquaredIntegral(order)
    this.margins = new Margins(
      this.openNum,
      this.openDen,
      Object.values(this.responses).some(({ plantRoots }) => isIllConditioned(plantRoots)),
    )
    this.peakGain = new PeakGain(this.characteristic, this.roots)
  }

  close(law: LinearLaw): boolean {
    const { controller, responses } = this
    controller.setScaled(law, this.rate)
    checkNumericRange(this.openNum.setProduct(this.plantNum, controller.feedback))
    checkNumericRange(this.openDen.setProduct(this.plantDen, controller.denominator))
    this.characteristic.setSum(this.openDen, this.openNum)
    this.clustered = responses.output.current = responses.control.current = responses.load.current = false

    const { count, re, im } = this.roots.solve(this.characteristic)
    // With 1 + L(∞) = 0 a pole has gone to infinity, and the loop has no response.
    let largest = this.characteristic.degree < this.openDen.degree ? Infinity : -Infinity
    for (let i = 0; i < count; i++) largest = Math.max(largest, Math.abs(re[i]) <= MIN_DAMPING * Math.abs(im[i]) ? 0 : re[i])
    this.instability = largest * this.rate
    return largest < 0
  }

  get maxPoleReal(): number {
    if (this.instability === 0 || !Number.isFinite(this.instability)) return this.instability
    const largest = Math.max(...this.poles().map(({ re }) => re))
    return this.instability > 0 ? Math.max(0, largest) : largest
  }

  get estimated(): boolean {
    return this.enclosure.exhausted
  }

  crossovers(): Crossover[] {
    const { margins } = this
    return Array.from({ length: margins.findCrossovers() }, (_, i) => ({
      frequency: margins.frequencies[i] * this.rate,
      marginDeg: margins.marginsDeg[i],
    }))
  }

  poles(): Complex[] {
    return mergeMultipleRoots(this.roots.toArray()).map(({ re, im }) => ({ re: re * this.rate, im: im * this.rate }))
  }

  response(signal: Signal, time: number): number {
    const response = this.responses[signal]
    const unitResponse = this.finalValue(response) + this.transient(response).valueAt(time * this.rate)
    return signal === 'load' ? unitResponse : this.step.stepSize * unitResponse
  }

  figure(key: FigureKey, floor = 0): number {
    const { rate, responses } = this
    const size = Math.abs(this.step.stepSize)
    this.enclosure.begin(responses.output.transient)
    switch (key) {
      case 'settlingTime':
      case 'overshootPercent':
      case 'undershootPercent':
      case 'riseTime':
        return shapeFigure(key, this.shape, this.finalValue(responses.output), this.step.band, floor)
      case 'uMax':
        return size * this.peaks.supremum(this.transient(responses.control), this.finalValue(responses.control), 0, floor / size)
      case 'iae':
        return this.errorVanishes() ? (size * this.absolute.integrate(this.transient(responses.output)).plain) / rate : Infinity
      case 'itae':
        if (!this.errorVanishes()) return Infinity
        return (size * this.absolute.integrate(this.transient(responses.output)).timeWeighted) / (rate * rate)
      case 'ise':
        return this.errorVanishes()
          ? (size * size * this.squared.ofStep(this.errorNumerator(), this.characteristic)) / rate
          : Infinity
      case 'loadIae':
        return this.finalValue(responses.load) === 0
          ? this.absolute.integrate(this.transient(responses.load)).plain / rate
          : Infinity
      case 'phaseMarginDeg':
        return this.margins.phaseMarginDeg()
      case 'gainMarginUp':
        return this.margins.findGainMargins().up
      case 'gainMarginDown':
        return this.margins.findGainMargins().down
      case 'delayMargin':
        // A loop gain that stays at 1 or above for ever survives no delay at all.
        return Math.abs(this.openNum.at(this.openDen.degree)) >= Math.abs(this.openDen.leading)
          ? 0
          : delayMarginOf(this.crossovers())
      case 'ms':
        return this.peakGain.of(this.openDen)
      case 'mt':
        return this.peakGain.of(this.openNum)
      case 'noiseGain':
        return this.peakGain.of(this.scratch.setProduct(this.plantDen, this.controller.feedback))
    }
  }

  private finalValue({ plantFactor, controllerFactor }: StepResponse): number {
    return (plantFactor.at(0) * controllerFactor.at(0)) / this.characteristic.at(0)
  }

  private errorVanishes(): boolean {
    return this.errorNumerator().at(0) === 0
  }

  private errorNumerator(): Polynomial {
    return this.scratch.setSum(this.characteristic, this.scratch.setProduct(this.plantNum, this.controller.setpoint), -1)
  }

  private transient(response: StepResponse): Transient {
    if (!this.clustered) this.clusters.group()
    this.clustered = true
    if (!response.current) {
      const gain = response.plantFactor.leading / this.characteristic.leading
      this.expansion.expand(response.transient, gain, response.controllerFactor, response.plantRoots)
      response.current = true
    }
    return response.transient
  }
}
