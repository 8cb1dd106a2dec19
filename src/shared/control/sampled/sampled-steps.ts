import type { Plant } from '../plant'
import type { StepFault, StepSettings } from '../loop'
import type { CircleSweep } from './circle-sweep'
import { hasRealPoleNear } from './closed-poles'
import type { Effort } from './effort'
import type { HeldPlant } from './held-plant'
import { DEAD_ZONE_REACH, steadyValue, type SampledLaw, type Wiring } from './sampled-law'
import { faultOf, followToEnd, type Ending, type Expectation } from './step-ending'
import { readingsFor, StepRecord, type Readings } from './step-record'
import { StepRun, type Pace, type Stimulus } from './step-run'
import { StepTrace } from './step-trace'

export type StepKind = 'setpoint' | 'load'

export interface StepOutcome {
  record: StepRecord
  ending: Ending
  fault: StepFault | undefined
  /** Whether the integrals of the error are finite. */
  errorVanishes: boolean
}

export interface StepOptions {
  effort: Effort
  /** Of the setpoint step. */
  readings: Readings
}

const LOAD_READINGS = readingsFor(['iae'])

/** A sampled loop's two steps: the setpoint's under the whole law, and the load's under the linear one. */
export class SampledSteps {
  /** The steady states after a unit step, which sampling does not change. */
  readonly final = { output: 0.5, control: 0.5, load: 0.5, loadControl: 0.5 }

  private readonly run: StepRun
  private law!: SampledLaw
  private outcomes: Record<StepKind, StepOutcome | undefined> = { setpoint: undefined, load: undefined }
  private traces: Partial<Record<StepKind, StepTrace>> | undefined
  private readonly decaysAt = (rate: number): boolean => hasRealPoleNear(this.sweep.open, rate * this.wiring.sampleTime, 0.02)

  constructor(
    /** With the computing delay in its dead time. */
    private readonly plant: Plant,
    private readonly held: HeldPlant,
    private readonly sweep: CircleSweep,
    private readonly wiring: Wiring,
    private readonly step: StepSettings,
    private readonly options: StepOptions,
  ) {
    this.run = new StepRun(plant, held, options.effort)
  }

  /** Tells whether the loop has a steady state at all. */
  set(law: SampledLaw): boolean {
    const { plant, final, wiring } = this
    const { linear } = law
    this.law = law
    this.outcomes.setpoint = this.outcomes.load = this.traces = undefined
    const num = plant.num[plant.num.length - 1]
    const den = plant.den[plant.den.length - 1]
    const scale = wiring.measurementScale / wiring.outputScale
    const leak = linear.integrates ? 0 : steadyValue(linear, linear.denominator)
    const feedback = scale * steadyValue(linear, linear.feedback)
    const setpoint = linear.integrates ? feedback : scale * steadyValue(linear, linear.setpoint)
    const characteristic = den * leak + num * feedback
    final.output = (num * setpoint) / characteristic
    final.control = (den * setpoint) / characteristic
    final.load = (num * leak) / characteristic
    final.loadControl = (-num * feedback) / characteristic
    if (law.excessBias !== 0)
      this.addBias(law.excessBias / (wiring.outputScale * this.step.stepSize), (den * leak) / characteristic)
    return characteristic !== 0
  }

  /** A bias acts as a load that comes with the step. If it turns the step round, the step is left to fail. */
  private addBias(bias: number, sensitivity: number): void {
    const { final } = this
    const output = final.output + bias * final.load
    if (!(output > 0)) return
    final.output = Math.abs(output - 1) < 1e-12 ? 1 : output
    final.control += bias * sensitivity
  }

  outcome(kind: StepKind): StepOutcome {
    return (this.outcomes[kind] ??= this.follow(kind))
  }

  trace(kind: StepKind, stable: boolean): StepTrace {
    const traces = (this.traces ??= {})
    if (traces[kind]) return traces[kind]
    const run = new StepRun(this.plant, this.held, this.options.effort)
    const stimulus = this.stimulus(kind)
    run.begin(stimulus, this.pace())
    return (traces[kind] = new StepTrace(run, this.expectation(kind, stimulus), stable ? this.outcome(kind).ending : undefined))
  }

  private follow(kind: StepKind): StepOutcome {
    const { run, options } = this
    const stimulus = this.stimulus(kind)
    const expected = this.expectation(kind, stimulus)
    const record = new StepRecord(
      expected.finalOutput,
      this.step.band,
      kind === 'load' ? LOAD_READINGS : options.readings,
      DEAD_ZONE_REACH * expected.deadZone,
    )
    run.begin(stimulus, this.pace())
    const ending = followToEnd(run, record, expected, options.effort)
    const fault = faultOf(ending, expected)
    const arrives = ending.kind !== 'stuck' && expected.reachable && (fault === undefined || fault === 'unfinished')
    return { record, ending, fault, errorVanishes: arrives && expected.finalOutput === (kind === 'load' ? 0 : 1) }
  }

  private stimulus(kind: StepKind): Stimulus {
    const { law, wiring } = this
    const load = kind === 'load'
    const size = load ? 1 : this.step.stepSize
    const measurementScale = size * wiring.measurementScale
    const outputScale = size * wiring.outputScale
    const low = load ? -Infinity : (wiring.low - wiring.restOutput) / outputScale
    const high = load ? Infinity : (wiring.high - wiring.restOutput) / outputScale
    return {
      runner: load ? law.startLinear() : law.start(),
      setpoint: load ? 0 : wiring.restMeasurement + measurementScale,
      restMeasurement: load ? 0 : wiring.restMeasurement,
      restOutput: load ? 0 : wiring.restOutput,
      measurementScale,
      outputScale,
      load: load ? 1 : 0,
      low: Math.min(low, high),
      high: Math.max(low, high),
    }
  }

  private expectation(kind: StepKind, { setpoint, restOutput, measurementScale, outputScale, low, high }: Stimulus): Expectation {
    const { final, law, sweep, wiring, held } = this
    const load = kind === 'load'
    const finalControl = load ? final.loadControl : final.control
    let slowest = 30 * (wiring.sampleTime / (sweep.crossovers[0]?.angle ?? Infinity)) + 10 * this.plant.delay
    for (const { re } of held.chain.poles) if (re < 0) slowest = Math.max(slowest, -5 / re)
    const isWithinLimits = finalControl >= low && finalControl <= high
    return {
      finalOutput: load ? final.load : final.output,
      finalControl,
      low,
      high,
      reachable:
        load || (isWithinLimits && (!law.linear.integrates || law.holds(setpoint, restOutput + outputScale * finalControl))),
      deadZone: load ? 0 : law.deadZone / Math.abs(measurementScale),
      band: this.step.band,
      delay: this.plant.delay,
      slowest,
      decaysAt: this.decaysAt,
    }
  }

  private pace(): Pace {
    const { sweep, held } = this
    const crossover = sweep.crossovers.at(-1)?.angle ?? 0
    const level = 0.7 * (crossover > 0 ? 1 : Math.min(1, Math.max(...sweep.grid.map(({ gain }) => gain))))
    // A gain that stays high beyond the dead time's first turn only echoes what came before.
    return { motion: Math.max(crossover, Math.min(sweep.reachOf(level), 6 / held.lag)), sensitive: sweep.reachOf(0.4) }
  }
}
