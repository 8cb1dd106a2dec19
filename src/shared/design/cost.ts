import { comparable } from '../control/figures'
import type { Controller } from '../control/pid'
import { plantRate } from '../control/plant'
import { resolvePlant } from '../plants/plant-spec'
import { cornersOf, isLostAtLongerDelay, type Corner, type Purpose } from './corners'
import { SMALLEST_OBJECTIVE } from './cost-objective'
import { figureTerms, objectiveTerms, type Design, type FigureTerm } from './design'
import { excessOver } from './limits'

/** Beyond this exponent the penalty would soon overflow, so the cost goes on falling like 1/exponent instead. */
const LARGEST_EXPONENT = 600
/** How far within a strict limit a peak lies makes no difference, so it is not searched for below this share of it. */
const JUST_BELOW = 1 - 1e-6

/**
 * What the optimizers minimise. Only the figures that decide the cost are computed.
 *
 * strict:  -1/objective within the limits; in (0, 1) outside them, rising with the violation; from 1 up if unstable.
 * penalty: -1/(objective + Σ exp(λ · relative excess)) if stable; the largest real part of a pole if not.
 */
export class DesignCost {
  private readonly corners: Corner[]
  private readonly terms: FigureTerm[]
  private readonly limits: FigureTerm[]
  private readonly rate: number

  constructor(
    private readonly design: Design,
    purpose: Purpose = 'report',
  ) {
    this.corners = cornersOf(design, purpose)
    this.terms = objectiveTerms(design)
    this.limits = figureTerms(design.constraints)
    this.rate = plantRate(resolvePlant(design.plant))
  }

  of(controller: Controller): number {
    let instability = -1
    for (const corner of this.corners) {
      if (!corner.close(controller)) instability = Math.max(instability, corner.loop.instability)
    }
    if (instability === -1 && this.corners.some(isLostAtLongerDelay)) instability = 0
    const strict = this.design.handling === 'strict'
    if (instability !== -1) return strict ? 1 + Math.log1p(instability / this.rate) : instability
    return strict ? this.strictCost() : this.penaltyCost()
  }

  private strictCost(): number {
    let violation = this.failedSteps()
    for (const limit of this.limits) violation += Math.max(0, this.relativeExcess(limit, JUST_BELOW * limit.value))
    if (violation > 0) return Math.min(1 / (1 + 1 / violation), 1 - Number.EPSILON)
    return -1 / Math.max(this.objective(), SMALLEST_OBJECTIVE)
  }

  private penaltyCost(): number {
    if (this.failedSteps() > 0) return 0
    let penalty = 0
    let overflow = 0
    for (const limit of this.limits) {
      const exponent = this.design.lambda * this.relativeExcess(limit)
      penalty += Math.exp(Math.min(exponent, LARGEST_EXPONENT))
      overflow = Math.max(overflow, exponent - LARGEST_EXPONENT)
    }
    if (overflow > 0) return -Math.exp(-LARGEST_EXPONENT) / (this.limits.length + overflow)
    return -1 / Math.max(this.objective() + penalty, SMALLEST_OBJECTIVE)
  }

  /** Each corner whose step fails counts as a limit that is missed by its own size. */
  private failedSteps(): number {
    let count = 0
    for (const { loop } of this.corners) if (loop.stepFault?.()) count++
    return count
  }

  private relativeExcess({ key, value: limit }: FigureTerm, floor = 0): number {
    let excess = -Infinity
    for (const { loop } of this.corners) excess = Math.max(excess, excessOver(key, loop.figure(key, floor), limit))
    return limit === 0 ? excess : excess / limit
  }

  private objective(): number {
    let worst = 0
    for (const { loop } of this.corners) {
      // Of a single figure, only the worst corner's need be found.
      const floor = this.terms.length === 1 ? worst / this.terms[0].value : 0
      let sum = 0
      for (const { key, value: weight } of this.terms) sum += weight * comparable(key, loop.figure(key, floor))
      worst = Math.max(worst, sum)
      if (worst === Infinity) break
    }
    return worst
  }
}
