import { normalMatrix, solveNormal } from '../../numeric/least-squares'
import { dot } from '../../numeric/vectors'
import { Lag, Unstable, type Dynamics } from './dynamics'
import { Response, type FitData } from './response'

/** What the plant was doing before the first sample. */
export type Start =
  /** At rest, with its input at `level`. */
  | { kind: 'rest'; level: number }
  /**
   * At rest at an unknown input (`stepped`), or in any motion (`free`). Beyond `longestDelay`, a step at the first sample
   * could pass for the logged one, and is not allowed for.
   */
  | { kind: 'stepped' | 'free'; longestDelay: number }

export const AT_REST: Start = { kind: 'rest', level: 0 }

/** Turns errors into what is to be squared and summed, and takes their offset out. */
export interface Weighting {
  apply(values: Float64Array): void
}

/** A disturbance that sets in at `time` and reaches the output through `lag`: a step if that is short, a ramp if it is long. */
export interface Load {
  time: number
  lag: number
}

export interface Trial {
  dynamics: Dynamics
  delay: number
  load?: Load
  /** Without it, the errors are taken as white noise. */
  weighting?: Weighting
  /** Without it, the gain is solved for. */
  gain?: number
}

export const START_TERMS = { rest: 0, stepped: 1, free: 3 } as const

/**
 * How far a model misses the data. The offset, the gain and the sizes of the start and the load enter linearly and are
 * solved for at each call, so that a search only has to find the delay and the shape (variable projection).
 */
export class Misfit {
  /** Those of the last call, the gain first. */
  private factors: number[] = []
  private products: number[][] = []
  private readonly response: Response
  private readonly spare: Float64Array[] = []
  private readonly target: Float64Array
  private targetWeighting: Weighting | undefined
  private readonly white: Weighting

  constructor(
    readonly data: FitData,
    readonly start: Start = AT_REST,
  ) {
    this.response = new Response(data)
    this.target = new Float64Array(data.time.length)
    this.white = whiteNoise(data.weight)
  }

  get gain(): number {
    return this.factors[0]
  }

  /** The gain's variance at the last call's delay and shape, for residuals of unit variance. */
  get gainVariance(): number {
    return solveNormal(
      this.products,
      this.factors.map((_, j) => Number(j === 0)),
    )[0]
  }

  /** The input's level before the first sample, by the last call; for a start that is not `free`. */
  get earlierLevel(): number {
    return this.start.kind === 'rest' ? this.start.level : -this.factors[1] / this.gain
  }

  /** Writes the weighted residuals into `out`. */
  residuals(trial: Trial, out: Float64Array): void {
    const { weighting = this.white, gain } = trial
    const { target } = this
    if (weighting !== this.targetWeighting) {
      target.set(this.data.output)
      weighting.apply(target)
      this.targetWeighting = weighting
    }
    const terms = this.terms(trial)
    for (const term of terms) weighting.apply(term)
    out.set(target)
    if (gain !== undefined) subtract(out, terms.splice(0, 1), [gain])
    this.products = normalMatrix(terms)
    const factors = solveNormal(
      this.products,
      terms.map((term) => dot(term, out)),
    )
    subtract(out, terms, factors)
    this.factors = gain === undefined ? factors : [gain, ...factors]
  }

  /** The output less the model's, unweighted and with its offset, at the factors that suit the weighting. */
  errors(trial: Trial, out: Float64Array): void {
    this.residuals(trial, out)
    out.set(this.data.output)
    subtract(out, this.terms(trial), this.factors)
  }

  private terms({ dynamics, delay, load, weighting }: Trial): Float64Array[] {
    const { response, start, spare } = this
    const { time } = this.data
    const grows = dynamics instanceof Unstable
    // An unstable model's weighting allows for any start.
    const count = 1 + (grows ? Number(!weighting) : START_TERMS[start.kind]) + Number(load !== undefined)
    while (spare.length <= count) spare.push(new Float64Array(time.length))
    response.toInput(dynamics, delay, spare[0])
    if (grows) {
      if (!weighting)
        for (let i = 0; i < time.length; i++) spare[1][i] = Math.exp((time[i] - time[time.length - 1]) / dynamics.lag)
    } else if (start.kind !== 'rest') {
      response.toStep(dynamics, delay < start.longestDelay ? delay : Infinity, spare[1])
      if (start.kind === 'free') response.toStep(dynamics, 0, spare[2], spare[3])
    } else if (start.level !== 0) {
      response.toStep(dynamics, delay, spare[1])
      subtract(spare[0], [spare[1]], [start.level])
    }
    if (load) response.toStep(new Lag(load.lag), load.time, spare[count - 1])
    return spare.slice(0, count)
  }
}

function subtract(values: Float64Array, terms: Float64Array[], factors: number[]): void {
  for (let j = 0; j < terms.length; j++) {
    const term = terms[j]
    const factor = factors[j]
    for (let i = 0; i < values.length; i++) values[i] -= factor * term[i]
  }
}

function whiteNoise(weight: Float64Array): Weighting {
  const total = dot(weight, weight)
  return {
    apply(values) {
      let sum = 0
      for (let i = 0; i < values.length; i++) sum += weight[i] * weight[i] * values[i]
      const mean = sum / total
      for (let i = 0; i < values.length; i++) values[i] = weight[i] * (values[i] - mean)
    },
  }
}
