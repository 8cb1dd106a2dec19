import type { Random } from '../../numeric/random'
import { choleskyRow, identity, solveLower, type Matrix } from '../../numeric/small-matrices'
import { addScaled, dot, zeroVectors } from '../../numeric/vectors'
import type { Point, SearchContext, Steps } from '../optimizer'
import { GENTLE_FOLD, type Fold } from './fold'
import { rankedByCost, type Ranked, type Surrogate } from './surrogate'

export interface CmaOptions {
  size: number
  sigma: number
  /** Draws the samples in opposite pairs. */
  mirrored?: boolean
  fold?: Fold
}

export interface CmaTolerance {
  /** Converged when no coordinate's standard deviation is above this. */
  spread: number
  /** Converged when the recent best costs differ by no more than this share. */
  cost: number
  /** Given up when its best cost has not fallen for this many times the generations that count as recent. */
  patience?: number
}

/** As far as the arithmetic goes. */
export const FULL_PRECISION: CmaTolerance = { spread: 1e-13, cost: 1e-12 }
export const CMA_MAX_DIMENSION = 1000

export function standardCmaSize(dimension: number): number {
  return 4 + Math.floor(3 * Math.log(dimension))
}

/** The default constants of Hansen's tutorial (2016), table 1, with its negative weights. */
export function cmaConstants(
  n: number,
  lambda: number,
): Record<'mu' | 'muEff' | 'cc' | 'cs' | 'ds' | 'c1' | 'cmu', number> & { weights: number[] } {
  const raw = Array.from({ length: lambda }, (_, k) => Math.log((lambda + 1) / 2) - Math.log(k + 1))
  const mu = Math.floor(lambda / 2)
  const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0)
  const effective = (values: number[]): number => sum(values) ** 2 / sum(values.map((value) => value * value))
  const [positive, negative] = [raw.slice(0, mu), raw.slice(mu)]
  const muEff = effective(positive)
  const cs = (muEff + 2) / (n + muEff + 5)
  const c1 = 2 / ((n + 1.3) ** 2 + muEff)
  const cmu = Math.min(1 - c1, (2 * (0.25 + muEff - 2 + 1 / muEff)) / ((n + 2) ** 2 + muEff))
  const negativeSum = Math.min(1 + c1 / cmu, 1 + (2 * effective(negative)) / (muEff + 2), (1 - c1 - cmu) / (n * cmu))
  const [positiveScale, negativeScale] = [1 / sum(positive), negativeSum / -sum(negative)]
  return {
    mu,
    muEff,
    cs,
    c1,
    cmu,
    cc: (4 + muEff / n) / (n + 4 + (2 * muEff) / n),
    ds: 1 + 2 * Math.max(0, Math.sqrt((muEff - 1) / (n + 1)) - 1) + cs,
    weights: raw.map((weight, k) => weight * (k < mu ? positiveScale : negativeScale)),
  }
}

/**
 * One run of CMA-ES. A Cholesky factor stands in for the covariance's square root
 * (Krause, Arbonès and Igel, 2016), which spares the eigendecomposition.
 */
export class CmaStrategy {
  bestCost = Infinity

  private sigma: number
  private degenerate = false
  private medianCost = Infinity
  private readonly constants: ReturnType<typeof cmaConstants>
  private readonly fold: Fold
  private readonly mean: Float64Array
  private readonly covariance: Matrix
  private readonly factor: Matrix
  private readonly sigmaPath: Float64Array
  private readonly covariancePath: Float64Array
  private readonly normals: Float64Array[]
  private readonly moves: Float64Array[]
  private readonly points: Point[]
  private readonly recentBests: number[] = []
  private generation = 0
  private lastGain = 0

  constructor(
    private readonly context: SearchContext,
    start: Point,
    private readonly options: CmaOptions,
  ) {
    const n = context.dimension
    this.sigma = options.sigma
    this.constants = cmaConstants(n, options.size)
    this.fold = options.fold ?? GENTLE_FOLD
    this.mean = start.map((coordinate) => this.fold.outOfBox(coordinate))
    this.covariance = identity(n)
    this.factor = identity(n)
    this.sigmaPath = new Float64Array(n)
    this.covariancePath = new Float64Array(n)
    this.normals = zeroVectors(options.size, n)
    this.moves = zeroVectors(options.size, n)
    this.points = zeroVectors(options.size, n)
  }

  /** The largest standard deviation of a coordinate. */
  get spread(): number {
    let variance = 0
    for (let i = 0; i < this.mean.length; i++) variance = Math.max(variance, this.covariance[i][i])
    return this.sigma * Math.sqrt(variance)
  }

  /** A lower bound on the ratio of the distribution's longest axis to its shortest. */
  get elongation(): number {
    const shortest = Math.min(...this.factor.map((row, i) => row[i]))
    return this.spread / (this.sigma * shortest)
  }

  /** Until it has converged, or the run has used `end` evaluations. It can then be taken up again. */
  *run(tolerance: CmaTolerance, end = Infinity, surrogate?: Surrogate): Steps<void> {
    while (this.context.evaluations < end && !this.hasConverged(tolerance) && !surrogate?.isAtMinimum(tolerance.cost))
      yield* this.advance(surrogate)
  }

  private *advance(surrogate: Surrogate | undefined): Steps<void> {
    const { points, context, constants } = this
    const n = context.dimension
    const isLarge = n > 50
    for (let k = 0; k < points.length; k++) {
      this.sample(k, context.random)
      if (isLarge) yield []
    }
    const { order, bestCost, medianCost, shown } = surrogate
      ? yield* this.rankWith(surrogate)
      : rankedByCost(points, yield points)
    this.remember(bestCost, medianCost)
    context.endGeneration(shown.points, shown.costs, this.spread)

    const decay = this.movePaths(order)
    // A negative weight is scaled by the length of its sample, which keeps the covariance positive definite.
    const weights = constants.weights.map((weight, rank) => {
      const z = this.normals[order[rank]]
      return constants.cmu * (weight < 0 ? (weight * n) / (dot(z, z) || 1) : weight)
    })
    const refactors = this.generation % Math.ceil(1 / (10 * n * (constants.c1 + constants.cmu))) === 0
    for (let i = 0; i < n && !this.degenerate; i++) {
      this.adaptRow(i, decay, order, weights)
      if (refactors && !choleskyRow(this.covariance, this.factor, i)) this.degenerate = true
      if (isLarge) yield []
    }
  }

  private rankWith(surrogate: Surrogate): Steps<Ranked> {
    const minimum = surrogate.minimum()
    if (minimum) this.inject(minimum)
    return surrogate.rank(this.points)
  }

  /** Turns the last sample towards a point, and no further than a sample could plausibly lie (Hansen, 2011). */
  private inject(point: Point): void {
    const { mean, sigma } = this
    const n = mean.length
    const last = this.points.length - 1
    const [move, z] = [this.moves[last], this.normals[last]]
    for (let i = 0; i < n; i++)
      z[i] = move[i] = (this.fold.nearest(Math.min(1, Math.max(0, point[i])), mean[i]) - mean[i]) / sigma
    solveLower(this.factor, z, n)
    const shortening = Math.min(1, (Math.sqrt(n) + (2 * n) / (n + 2)) / Math.sqrt(dot(z, z)))
    for (let i = 0; i < n; i++) {
      z[i] *= shortening
      move[i] *= shortening
      this.points[last][i] = this.fold.intoBox(mean[i] + sigma * move[i])
    }
  }

  private sample(k: number, random: Random): void {
    const z = this.normals[k]
    const mirrors = this.options.mirrored && k % 2 === 1
    for (let i = 0; i < z.length; i++) {
      z[i] = mirrors ? -this.normals[k - 1][i] : random.normal()
      const row = this.factor[i]
      let move = 0
      for (let j = 0; j <= i; j++) move += row[j] * z[j]
      this.moves[k][i] = move
      this.points[k][i] = this.fold.intoBox(this.mean[i] + this.sigma * move)
    }
  }

  /** Moves the mean, both evolution paths and the step size. Returns the factor on the old covariance. */
  private movePaths(order: readonly number[]): number {
    const { mean, sigmaPath, covariancePath } = this
    const { mu, muEff, cs, cc, ds, c1, cmu, weights } = this.constants
    const n = mean.length
    for (let i = 0; i < n; i++) {
      sigmaPath[i] *= 1 - cs
      covariancePath[i] *= 1 - cc
    }
    for (let k = 0; k < mu; k++) addScaled(sigmaPath, weights[k] * Math.sqrt(cs * (2 - cs) * muEff), this.normals[order[k]])
    const pathRatio = Math.sqrt(dot(sigmaPath, sigmaPath)) / (Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n)))
    const steady = pathRatio / Math.sqrt(1 - (1 - cs) ** (2 * ++this.generation)) < 1.4 + 2 / (n + 1)
    for (let k = 0; k < mu; k++) {
      addScaled(mean, this.sigma * weights[k], this.moves[order[k]])
      if (steady) addScaled(covariancePath, weights[k] * Math.sqrt(cc * (2 - cc) * muEff), this.moves[order[k]])
    }
    this.sigma *= Math.exp(Math.min(1, (cs / ds) * (pathRatio - 1)))
    // Wider than this, the samples only fold back over the box again.
    this.sigma *= Math.min(1, 0.5 / this.spread)
    return 1 - c1 * (steady ? 1 : 1 - cc * (2 - cc)) - cmu * weights.reduce((a, b) => a + b, 0)
  }

  /** Only the lower triangle is kept. */
  private adaptRow(i: number, decay: number, order: readonly number[], weights: readonly number[]): void {
    const row = this.covariance[i]
    const path = this.covariancePath
    const rankOne = this.constants.c1 * path[i]
    for (let j = 0; j <= i; j++) row[j] = decay * row[j] + rankOne * path[j]
    for (let rank = 0; rank < order.length; rank++) {
      const move = this.moves[order[rank]]
      const scale = weights[rank] * move[i]
      for (let j = 0; j <= i; j++) row[j] += scale * move[j]
    }
  }

  private get window(): number {
    return 10 + Math.ceil((30 * this.mean.length) / this.options.size)
  }

  private remember(bestCost: number, medianCost: number): void {
    if (bestCost < this.bestCost) [this.bestCost, this.lastGain] = [bestCost, this.generation]
    this.medianCost = medianCost
    if (this.recentBests.push(bestCost) > this.window) this.recentBests.shift()
  }

  private hasConverged(tolerance: CmaTolerance): boolean {
    if (this.generation === 0) return false
    if (this.degenerate || !(this.spread > tolerance.spread)) return true
    if (this.generation - this.lastGain > (tolerance.patience ?? Infinity) * this.window) return true
    if (this.recentBests.length < this.window) return false
    let low = Infinity
    let high = -Infinity
    for (const cost of this.recentBests) {
      low = Math.min(low, cost)
      high = Math.max(high, cost)
    }
    return low === high || Math.max(high, this.medianCost) - low <= tolerance.cost * Math.abs(low)
  }
}

/** A run with up to `factor` times the standard population, as far as it can then converge by evaluation `end`. */
export function cmaWithin(
  context: SearchContext,
  start: Point,
  sigma: number,
  factor: number,
  end: number,
  fold?: Fold,
): CmaStrategy {
  const standard = standardCmaSize(context.dimension)
  const affordable = (end - context.evaluations) / (60 + 5 * context.dimension)
  const size = Math.round(Math.max(standard, Math.min(factor * standard, affordable, 2000)))
  return new CmaStrategy(context, start, { size, sigma, mirrored: true, fold })
}
