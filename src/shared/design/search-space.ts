import { PARAMETER_KEYS, PARAMETERS, toPid, type Controller, type ParameterKey } from '../control/pid'
import { roundToDigits, roundTowards } from '../numeric/rounding'
import type { Range, Ranges } from '../plants/presets'
import type { Deployment } from '../targets/deployment'
import { deploymentOf, givenController, type Design } from './design'
import { searchedKeys } from './searched-keys'

interface Axis {
  key: ParameterKey
  log: boolean
  sign: number
  /** The deliverable ends: magnitudes on a log axis. */
  low: number
  high: number
}

/** The ends of a range that have `digits` digits. They cross if no such number lies within it. */
export function deliverableRange([low, high]: Range, digits: number | null): Range {
  if (digits === null) return [low, high]
  const inwards = (end: number, direction: 1 | -1): number =>
    end > 0 ? roundTowards(end, digits, direction) : end < 0 ? -roundTowards(-end, digits, direction > 0 ? -1 : 1) : 0
  return [inwards(low, 1), inwards(high, -1)]
}

/** Maps the optimizer's coordinates to controllers as they will be delivered: rounded, and within their ranges. */
export class SearchSpace {
  readonly lower: number[]
  readonly upper: number[]
  private readonly axes: Axis[]
  private readonly candidate: Controller
  private readonly deployment: Deployment | undefined
  /** Of the standard form. A target's own numbers are rounded instead. */
  private readonly digits: number | null

  constructor(private readonly design: Design & { ranges: Ranges }) {
    const { ranges } = design
    const given = givenController(design)
    this.deployment = deploymentOf(design)
    this.digits = this.deployment ? null : design.digits
    this.axes = searchedKeys(ranges).flatMap((key) => {
      if (!ranges[key]) return []
      const [low, high] = deliverableRange(ranges[key], this.digits)
      const log = PARAMETERS[key].scale === 'log'
      return log && low < 0 ? [{ key, log, sign: -1, low: -high, high: -low }] : [{ key, log, sign: 1, low, high }]
    })
    this.lower = this.axes.map(({ log, low }) => (log ? Math.log10(low) : low))
    this.upper = this.axes.map(({ log, high }) => (log ? Math.log10(high) : high))
    const present = PARAMETER_KEYS.filter((key) => ranges[key] || (ranges[key] !== null && given[key] !== undefined))
    this.candidate = { K: Number.NaN, ...Object.fromEntries(present.map((key) => [key, ranges[key]?.[0] ?? given[key]])) }
  }

  /** The decades that the widest logarithmic range spans. */
  get decades(): number {
    return Math.max(0, ...this.axes.map(({ log }, i) => (log ? this.upper[i] - this.lower[i] : 0)))
  }

  /** The object may be reused. */
  candidateAt(x: ArrayLike<number>): Controller {
    const { candidate, axes } = this
    for (let i = 0; i < axes.length; i++) candidate[axes[i].key] = this.valueAt(i, x[i])
    return this.deployment ? this.deployment.rounded(candidate, this.design.digits) : candidate
  }

  controllerAt(x: ArrayLike<number>): Controller {
    return { ...this.candidateAt(x) }
  }

  /** A tuned parameter that the controller lacks takes its default, or the end of its range nearest to that. */
  pointOf(controller: Partial<Controller>): number[] {
    const pid = toPid({ K: Number.NaN, ...controller })
    return this.axes.map(({ key, log, sign, low, high }) => {
      const value = Math.min(high, Math.max(low, sign * pid[key]))
      return log ? Math.log10(value) : value
    })
  }

  private valueAt(index: number, coordinate: number): number {
    const { log, sign, low, high } = this.axes[index]
    if (coordinate <= this.lower[index]) return sign * low
    if (coordinate >= this.upper[index]) return sign * high
    const exact = log ? Math.exp(Math.LN10 * coordinate) : coordinate
    return sign * Math.min(high, Math.max(low, this.digits === null ? exact : roundToDigits(exact, this.digits)))
  }
}
