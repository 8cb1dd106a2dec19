import type { Controller } from '../control/pid'
import type { Design } from '../design/design'
import type { OperatingPoint } from '../plants/operating-point'
import type { Model } from './fitting/models'
import type { Remarks } from './options'
import type { Column } from './reading/column'

export interface ColumnUsed {
  /** From 1. */
  column: number
  name: string | null
  unit: string | null
}

export function columnUsed({ position, name, unit }: Column): ColumnUsed {
  return { column: position, name: name || null, unit: unit ?? null }
}

export interface ClosedLoopFindings {
  /** The controller that was running, in the log's units; null if no PID law explains the input. */
  controller: Controller | null
  /** The limits at which the actuator is taken to stop, although the logged input goes beyond them. */
  inputLimits: { min?: number; max?: number } | null
  /** How far the input must move before the valve follows, if the plant is fitted through a valve that sticks or has play. */
  valveBand: number | null
  /** A sustained oscillation, with its period in seconds. */
  oscillation: { period: number; looksLikeStiction: boolean } | null
}

/** The plant as one step of several shows it. */
export interface LocalModel {
  /** The times between which it was fitted. */
  window: [number, number]
  /** The middle of the step. */
  operatingPoint: OperatingPoint
  model: Model
}

/** How the models do on a second log, with only their offset and their start fitted again. */
export interface SecondLogCheck {
  /** In the order of the models. */
  fitPercents: number[]
  /** The factor on the best model's gain that would suit the second log best. */
  gainRatio: number
  /** Whether the best model holds. */
  agrees: boolean
  /** The verdict, as a sentence. */
  message: string
}

/** What a log says about its plant. */
export interface Findings extends Remarks {
  /** Best first. */
  models: Model[]
  /** There is no time column if a sample time was given. */
  columns: { time: ColumnUsed | null; input: ColumnUsed; output: ColumnUsed; setpoint: ColumnUsed | null }
  sheet: string | null
  samples: number
  /** The times of the first and the last sample fitted, in seconds. */
  window: [number, number]
  /** The input at which the plant rested before the first sample; null if it was not at rest. */
  initialInput: number | null
  /** Null for a log taken in open loop. */
  closedLoop: ClosedLoopFindings | null
  /** Empty unless steps at different levels give different models. */
  operatingPoints: LocalModel[]
}

export interface Identification extends Findings {
  /** What **Use** puts into the app for the best model; null for a plant whose numbers no design file can hold. */
  design: Design | null
  check?: SecondLogCheck
}
