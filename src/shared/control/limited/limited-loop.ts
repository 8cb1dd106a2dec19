import { addProduct, leftValue, spread, TERMS } from '../../numeric/legendre'
import { LinearSystem } from '../../numeric/linear-system'
import { Polynomial } from '../../numeric/polynomial'
import { DelayLine } from '../delay/delay-line'
import { overlapOf } from '../delay/long-step'
import type { OpenLoop } from '../delay/open-loop'
import { PieceList } from '../delay/piece-list'
import { StepWidth } from '../delay/step-width'
import { Block } from './block'

export interface LimitedProblem {
  /** With its controller set. Times are in its units. */
  open: OpenLoop
  /** The time that the pieces count in: the delay, or without one any time that covers the run. */
  unit: number
  /** For a setpoint step of 1. */
  limit: number
  /** From the limit's excess to the demand, over the controller's denominator. */
  tracking: Polynomial
  /** The error allowed in a step, relative to the signal. */
  tolerance: number
}

/** At the lower limit, between the limits, or at the upper one. */
type Side = -1 | 0 | 1

/** The demand may pass a limit unnoticed by this many tolerances. It does so only for a moment, so the effect is far less. */
const OVERRUN = 30

/**
 * A loop whose actuator saturates, after a unit setpoint step. Within a step the actuator stays on one side of its limits, so
 * the loop is linear, and is solved for the controller's demand. Steps are halved until they end where the side changes.
 */
export class LimitedLoop {
  readonly output = new PieceList()
  readonly control = new PieceList()
  /** How often the loop has been solved, as a measure of work. */
  solutions = 0

  private readonly plant: Block
  private readonly fromSetpoint: Block
  private readonly fromOutput: Block
  private readonly fromExcess: Block
  private readonly line = new DelayLine()
  private readonly width = new StepWidth(this.line)
  private readonly systems = new Map<number, LinearSystem>()
  private readonly demand = new Float64Array(TERMS)
  private readonly applied = new Float64Array(TERMS)
  private readonly input = new Float64Array(TERMS)
  private readonly scratch = new Float64Array(TERMS)
  private side: Side = 0
  private wholeUnits = 0
  private outputScale = 0.01
  private controlScale: number

  constructor(private readonly problem: LimitedProblem) {
    const { plantNum, plantDen, controller } = problem.open
    this.plant = new Block(plantNum, plantDen)
    this.fromSetpoint = new Block(controller.setpoint, controller.denominator)
    this.fromOutput = new Block(controller.feedback, controller.denominator)
    this.fromExcess = new Block(problem.tracking, controller.denominator)
    this.controlScale = 0.01 * Math.min(problem.limit, Math.abs(controller.feedback.at(0)))
    this.line.fill(this.applied)
    this.width.begin(problem.unit * Math.max(this.plant.speed, this.fromOutput.speed))
  }

  /** Tries one step, and adds it to the pieces if it is accurate. */
  tryStep(): void {
    const { plant, demand, width } = this
    const { tolerance } = this.problem
    const side = this.findSide()
    const allowed = this.allowed()
    const delayError = width.value > 1 ? Math.abs(leftValue(this.input, 0) - leftValue(this.line.past.data, 0)) : 0
    const controllerError = this.fromSetpoint.error + this.fromOutput.error + this.fromExcess.error
    const error = Math.max(
      (plant.error + Math.abs(plant.output[TERMS - 1])) / (tolerance * Math.max(this.outputScale, size(plant.output))),
      (controllerError + delayError + Math.abs(demand[TERMS - 1])) / allowed,
    )
    if (!(error <= 1 && this.overrun(side) <= OVERRUN * allowed) && width.shrink()) return
    this.side = side
    this.accept(error)
    width.follow(error)
  }

  /** Solves the step on the side that fits it, if any does. */
  private findSide(): Side {
    const { side, demand } = this
    this.solve(side)
    const start = leftValue(demand, 0)
    const margin = OVERRUN * this.allowed()
    const inside = side === 0 ? this.problem.limit - Math.abs(start) : side * start - this.problem.limit
    // Only a step that begins at or beyond a limit can belong to another side.
    if (inside > margin || this.overrun(side) <= margin) return side
    const others: Side[] = side === 0 ? (start > 0 ? [1, -1] : [-1, 1]) : [0, side > 0 ? -1 : 1]
    this.solve(others[0])
    if (this.overrun(others[0]) <= OVERRUN * this.allowed()) return others[0]
    this.solve(others[1])
    return others[1]
  }

  private allowed(): number {
    return this.problem.tolerance * Math.max(this.controlScale, size(this.demand))
  }

  /** A bound on how far the demand strays from that side. */
  private overrun(side: Side): number {
    const { demand, problem } = this
    return spread(demand, 0) + (side === 0 ? Math.abs(demand[0]) - problem.limit : problem.limit - side * demand[0])
  }

  private accept(error: number): void {
    const { line, plant, applied, scratch } = this
    const width = this.width.value
    for (const block of [plant, this.fromSetpoint, this.fromOutput, this.fromExcess]) block.accept()
    this.outputScale = Math.max(this.outputScale, Math.abs(plant.output[0]))
    this.controlScale = Math.max(this.controlScale, Math.abs(applied[0]) / 10)
    this.output.add(plant.output, this.wholeUnits + line.position, width, 0)
    this.control.add(applied, this.wholeUnits + line.position, width, 0)
    if (width > 1) {
      addProduct(scratch.fill(0), 1, overlapOf(width).tail, applied, 0)
      line.fill(scratch)
    } else {
      line.write(applied, width, error, this.problem.tolerance * this.controlScale)
    }
    if (line.position === 0) this.wholeUnits += Math.max(1, width)
  }

  private solve(side: Side): void {
    const { demand } = this
    const system = this.systemFor(side)
    this.solutions++
    this.goRound(side, demand.fill(0), false)
    demand.set(this.scratch)
    system.solve(demand)
    this.goRound(side, demand, false)
  }

  /** I - J, where J is the part of `goRound` that is proportional to the demand. */
  private systemFor(side: Side): LinearSystem {
    const key = 2 * this.width.level + Math.abs(side)
    let system = this.systems.get(key)
    if (system) return system
    system = new LinearSystem(TERMS)
    for (let column = 0; column < TERMS; column++) {
      this.demand.fill(0)[column] = 1
      this.goRound(side, this.demand, true)
      for (let k = 0; k < TERMS; k++) system.matrix[k * TERMS + column] = this.demand[k] - this.scratch[k]
    }
    system.factor()
    this.systems.set(key, system)
    return system
  }

  /** Leaves in `scratch` the demand that this one gives rise to. `alone` leaves out the past, the setpoint and the limit. */
  private goRound(side: Side, demand: Float64Array, alone: boolean): void {
    const { applied, input, scratch, line, problem } = this
    const width = this.width.value
    const length = width * problem.unit
    if (side === 0) applied.set(demand)
    else applied.fill(0)[0] = alone ? 0 : side * problem.limit

    input.fill(0)
    if (problem.open.delay === 0) {
      input.set(applied)
    } else if (width > 1) {
      addProduct(input, 1, overlapOf(width).shift, applied, 0)
      if (!alone) addProduct(input, 1, overlapOf(width).head, line.past.data, 0)
    } else if (!alone) {
      line.read(input, width)
    }

    const feedback = this.fromOutput.respond(this.plant.respond(input, length, alone), length, alone)
    scratch.fill(0)[0] = alone ? 0 : 1
    const forward = this.fromSetpoint.respond(scratch, length, alone)
    for (let k = 0; k < TERMS; k++) scratch[k] = applied[k] - demand[k]
    const unwinding = this.fromExcess.respond(scratch, length, alone)
    for (let k = 0; k < TERMS; k++) scratch[k] = forward[k] - feedback[k] + unwinding[k]
  }
}

function size(terms: Float64Array): number {
  return Math.abs(terms[0]) + spread(terms, 0)
}
