import { Polynomial } from '../../numeric/polynomial'
import type { OpenLoop } from './open-loop'
import type { RootCount } from './root-count'
import { Simulation } from './simulation'

/** The error allowed in a step, relative to the signal's peak. */
const TOLERANCE = 1e-7
/** An output whose settling band is narrow beside its peak is held to this share of the band instead. */
const BAND_SHARE = 1e-5

/** The unit step response of plantFactor · controllerFactor/(den + num · exp(-delay · s)), simulated on demand. */
export class StepResponse {
  /** Clear it when the controller changes. */
  current = false
  private simulation: Simulation | undefined
  private readonly numerator: Polynomial

  /** `band` is the share of the final value that must be resolved; Infinity for none. */
  constructor(
    private readonly open: OpenLoop,
    private readonly axis: RootCount,
    private readonly plantFactor: Polynomial,
    private readonly controllerFactor: Polynomial,
    private readonly band: number,
  ) {
    this.numerator = new Polynomial(open.maxOrder)
  }

  get final(): number {
    return (this.plantFactor.at(0) * this.controllerFactor.at(0)) / this.open.characteristicAtZero
  }

  /** The response less its final value. */
  get transient(): Simulation {
    this.simulation ??= new Simulation(this.open)
    if (!this.current) {
      this.numerator.setProduct(this.plantFactor, this.controllerFactor)
      const size = Math.abs(this.final)
      const scaleLimit = size > 0 ? (size * this.band * BAND_SHARE) / TOLERANCE : Infinity
      this.simulation.begin(this.numerator, Math.max(size, this.leastPeak()), TOLERANCE, scaleLimit)
      this.current = true
    }
    return this.simulation
  }

  /** A transfer function at a real s > 0 is a weighted mean of its step response, so the response gets at least that large. */
  private leastPeak(): number {
    const { open, axis } = this
    const crossover = axis.crossoverCount > 0 ? axis.frequencies[0] : 1 / (open.poles.count + 1)
    return Math.max(this.gainAt(crossover), this.gainAt(crossover / 8), this.gainAt(1 / open.delay), this.gainAt(1))
  }

  private gainAt(s: number): number {
    const { num, den, delay } = this.open
    const { numerator } = this
    // Beyond 1 each scaled value lacks the power of s that is its degree.
    const base = Math.max(1, s)
    const feedback = num.scaledValue(s) * Math.exp(-s * delay) * base ** (num.degree - den.degree)
    return Math.abs((numerator.scaledValue(s) * base ** (numerator.degree - den.degree)) / (den.scaledValue(s) + feedback)) || 0
  }
}
