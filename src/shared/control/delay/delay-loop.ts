import type { Complex } from '../../numeric/roots'
import { delayMarginOf, phaseMarginOf } from '../crossover-margins'
import type { Crossover, FigureKey } from '../figures'
import type { LinearLaw } from '../linear-law'
import type { Loop, Signal, StepSettings } from '../loop'
import type { Plant } from '../plant'
import { shapeFigure, type StepShape } from '../step-shape'
import { DominantPoles } from './dominant-poles'
import { FrequencySweep } from './frequency-sweep'
import { GainMargins } from './gain-margins'
import { OpenLoop } from './open-loop'
import { RootCount } from './root-count'
import { SensitivityPeaks } from './sensitivity-peaks'
import type { Simulation } from './simulation'
import { StepResponse } from './step-response'
import { TransientFigures, type Integral } from './transient-figures'

/** A loop with dead time, which is nowhere replaced by a rational approximation. */
export class DelayLoop implements Loop<LinearLaw> {
  private readonly delay: number
  private readonly open: OpenLoop
  private readonly axis: RootCount
  private readonly dominant: DominantPoles
  private readonly gainMargins: GainMargins
  private readonly peaks: SensitivityPeaks
  private readonly responses: Record<Signal, StepResponse>
  private readonly figures: TransientFigures
  private readonly shape: StepShape = {
    noise: 1e-6,
    // The transient begins after the first delay, during which the output is 0.
    lastOutside: (band) => this.delay * (1 + Math.max(0, this.figures.lastOutside(this.transient('output'), band))),
    firstReaching: (level) => this.delay * this.figures.firstReaching(this.transient('output'), level),
    supremum: (offset, direction, floor) => this.figures.supremum(this.transient('output'), offset, direction, floor),
  }
  private stable = false
  private rightmostKnown = false
  private gainMarginsKnown = false
  /** The simulation behind the last figure, if it had one. */
  private source: Simulation | undefined

  constructor(
    plant: Plant,
    private readonly step: StepSettings,
  ) {
    this.delay = plant.delay
    const open = (this.open = new OpenLoop(plant))
    const axis = (this.axis = new RootCount(open))
    this.dominant = new DominantPoles(open)
    const sweep = new FrequencySweep(open, axis)
    this.gainMargins = new GainMargins(sweep)
    this.peaks = new SensitivityPeaks(sweep)
    const { plantNum, plantDen, controller } = open
    this.responses = {
      output: new StepResponse(open, axis, plantNum, controller.setpoint, step.band),
      control: new StepResponse(open, axis, plantDen, controller.setpoint, Infinity),
      load: new StepResponse(open, axis, plantNum, controller.denominator, Infinity),
    }
    this.figures = new TransientFigures(() => {
      const { re, im } = this.rightmostPole()
      return { re: re * open.delay, im: im * open.delay }
    })
  }

  close(law: LinearLaw): boolean {
    const { open, axis, responses } = this
    open.set(law)
    responses.output.current = responses.control.current = responses.load.current = false
    this.rightmostKnown = this.gainMarginsKnown = false
    this.stable = axis.rightOf(0) === 0 && !axis.touches && !open.hidesOscillation
    return this.stable
  }

  get maxPoleReal(): number {
    return this.rightmostPole().re * this.open.rate
  }

  get instability(): number {
    return this.maxPoleReal
  }

  get estimated(): boolean {
    return this.source !== undefined && (this.figures.exhausted || this.source.inexact)
  }

  crossovers(): Crossover[] {
    const { crossoverCount, frequencies, margins } = this.axis
    return Array.from({ length: crossoverCount }, (_, i) => ({
      frequency: frequencies[i] * this.open.rate,
      marginDeg: (margins[i] * 180) / Math.PI,
    }))
  }

  poles(): Complex[] {
    const { rate } = this.open
    this.rightmostPole()
    return this.dominant.list().map(({ re, im }) => ({ re: re * rate, im: im * rate }))
  }

  response(signal: Signal, time: number): number {
    const response = this.responses[signal]
    const size = signal === 'load' ? 1 : this.step.stepSize
    if (time === Infinity) return size * response.final
    // A time that is a whole number of delays but for rounding gets the value after the jump.
    const ratio = time / this.delay
    const delays = Math.abs(ratio - Math.round(ratio)) <= 2 * Number.EPSILON * ratio ? Math.round(ratio) : ratio
    const elapsed = signal === 'control' ? delays : delays - 1
    return elapsed < 0 ? 0 : size * (response.final + this.figures.valueAt(response.transient, elapsed))
  }

  figure(key: FigureKey, floor = 0): number {
    const { figures, responses } = this
    const size = Math.abs(this.step.stepSize)
    figures.exhausted = false
    this.source = undefined
    switch (key) {
      case 'settlingTime':
      case 'overshootPercent':
      case 'undershootPercent':
      case 'riseTime':
        return shapeFigure(key, this.shape, responses.output.final, this.step.band, floor)
      case 'uMax':
        return size * figures.supremum(this.transient('control'), responses.control.final, 0, floor / size)
      case 'iae':
        return size * this.errorIntegral('absolute')
      case 'itae':
        return size * this.errorIntegral('timeWeighted')
      case 'ise':
        return size * size * this.errorIntegral('squared')
      case 'loadIae':
        return responses.load.final === 0 ? this.delay * figures.integral(this.transient('load'), 'absolute', 1) : Infinity
      case 'phaseMarginDeg':
        return phaseMarginOf(this.crossovers())
      case 'gainMarginUp':
        return this.findGainMargins().up
      case 'gainMarginDown':
        return this.findGainMargins().down
      case 'delayMargin':
        return delayMarginOf(this.crossovers())
      case 'ms':
      case 'mt':
      case 'noiseGain':
        return this.peaks.of(key, floor)
    }
  }

  private errorIntegral(kind: Integral): number {
    const { figures, delay } = this
    if (Math.abs(this.responses.output.final - 1) > 4 * Number.EPSILON) return Infinity
    // The error is 1 throughout the first delay.
    const integral = figures.integral(this.transient('output'), kind, 1)
    return kind === 'timeWeighted' ? delay * delay * (0.5 + integral) : delay * (1 + integral)
  }

  private findGainMargins(): GainMargins {
    if (!this.gainMarginsKnown) this.gainMargins.find()
    this.gainMarginsKnown = true
    return this.gainMargins
  }

  private rightmostPole(): Complex {
    if (!this.rightmostKnown) this.dominant.findRightmost(this.axis, this.stable)
    this.rightmostKnown = true
    return this.dominant.rightmost
  }

  private transient(signal: Signal): Simulation {
    return (this.source = this.responses[signal].transient)
  }
}
