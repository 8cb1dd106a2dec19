import type { Complex } from '../numeric/roots'
import { FIGURE_KEYS, mapFigures, type Crossover, type FigureKey, type Figures } from './figures'

export type TimeCurve = [time: number, value: number][]

export interface StepSettings {
  /** The settling band, as a share of the final value. */
  band: number
  /** The size of the setpoint step. */
  stepSize: number
}

/** The output and the control signal after the setpoint step, and the output after a unit load step. */
export type Signal = 'output' | 'control' | 'load'

/**
 * Why the setpoint step fails although the loop is stable for small signals: it ends in a limit cycle, loses the plant,
 * leaves a lasting offset, or is still outside the band when the work runs out.
 */
export type StepFault = 'cycle' | 'lost' | 'offset' | 'unfinished'

/** A loop as it was last closed. Each figure is computed when asked for. */
export interface ClosedLoop {
  /** In 1/s; NaN where it is not known. */
  readonly maxPoleReal: number
  /** For an unstable loop, a measure ≥ 0 in 1/s that falls towards stability. */
  readonly instability: number
  crossovers(): Crossover[]
  /** The closed-loop poles, or those that are known. */
  poles(): Complex[]
  /** Points for plotting, from a loop that has them at hand. */
  curve?(signal: Signal, horizon: number): TimeCurve

  // The rest is for stable loops only.
  /** A peak or a settling time below `floor` need not be found: any value up to `floor` may stand for it. */
  figure(key: FigureKey, floor?: number): number
  /** Only a law with limits can have one. */
  stepFault?(): StepFault | undefined
  /** Whether the last `figure` ran into the work limit. */
  readonly estimated: boolean
  /** The signal at `time` ≥ 0, which may be Infinity; at a jump, the value just after it. */
  response(signal: Signal, time: number): number
}

/** One plant, closed by one law at a time. */
export interface Loop<Law> extends ClosedLoop {
  /** Closes the loop, and tells whether it is stable. */
  close(law: Law): boolean
}

/** `stable` is what closing the loop gave. Figures that are not among `keys` are NaN. */
export function allFigures(loop: ClosedLoop, stable: boolean, keys: readonly FigureKey[] = FIGURE_KEYS): Figures {
  const estimated: FigureKey[] = []
  const values = mapFigures((key) => {
    if (!stable || !keys.includes(key)) return Number.NaN
    const value = loop.figure(key)
    if (loop.estimated) estimated.push(key)
    return value
  })
  return {
    stable,
    maxPoleReal: loop.maxPoleReal,
    ...values,
    crossovers: loop.crossovers(),
    ...(estimated.length > 0 && { estimated }),
  }
}
