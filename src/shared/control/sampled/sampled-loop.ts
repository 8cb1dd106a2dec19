import type { Complex } from '../../numeric/roots'
import { delayMarginOf, phaseMarginOf } from '../crossover-margins'
import { FIGURE_KEYS, type Crossover, type FigureKey } from '../figures'
import type { LoopShape } from '../frequency-curve'
import type { Loop, Signal, StepFault, StepSettings } from '../loop'
import type { Plant } from '../plant'
import type { TimeCurve } from '../time-curve'
import { CirclePeaks } from './circle-peaks'
import { CircleSample, PulseLoop } from './circle-sample'
import { CircleSweep } from './circle-sweep'
import { closedPoles, hasExactPoles } from './closed-poles'
import { criticalFactors } from './critical-factors'
import { THOROUGH } from './effort'
import { HeldPlant } from './held-plant'
import { feedbackTransfer, inSeries, phaseAt, rootInS, type PulseTransfer } from './pulse-transfer'
import type { SampledLaw, Wiring } from './sampled-law'
import { SampledSteps, type StepKind, type StepOptions, type StepOutcome } from './sampled-steps'
import { readingsFor } from './step-record'

/** An overshoot or undershoot below this share of the final value is rounding noise. */
const PEAK_NOISE = 1e-9

/**
 * A plant under a controller that runs once per sample and holds its output. Margins, peaks and the load response are
 * those of the linear law; the setpoint figures are those of the whole law, limits included.
 */
export class SampledLoop implements Loop<SampledLaw> {
  estimated = false

  /** Undefined if an unstable pole overflows within one sample. */
  private readonly transfer: PulseTransfer | undefined
  private readonly fastestGrowth: number
  private readonly sweep = new CircleSweep()
  private readonly peaks = new CirclePeaks(this.sweep)
  private readonly steps: SampledSteps
  /** Whether there is an open loop to sweep: a plant that can be sampled, and a controller that does something. */
  private swept = false
  private stable = false
  private factors: number[] | undefined

  constructor(
    plant: Plant,
    private readonly wiring: Wiring,
    private readonly step: StepSettings,
    options: StepOptions = { effort: THOROUGH, readings: readingsFor(FIGURE_KEYS) },
  ) {
    const delayed = { ...plant, delay: plant.delay + wiring.computingDelay * wiring.sampleTime }
    const held = new HeldPlant(delayed, wiring.sampleTime)
    this.transfer = held.transfer()
    this.fastestGrowth = Math.max(0, ...held.chain.poles.map(({ re }) => re))
    this.steps = new SampledSteps(delayed, held, this.sweep, wiring, step, options)
  }

  close(law: SampledLaw): boolean {
    const { transfer, wiring, sweep } = this
    const controller = feedbackTransfer(law.linear, wiring.measurementScale / wiring.outputScale)
    const settles = this.steps.set(law)
    this.factors = undefined
    this.swept = transfer !== undefined && Number.isFinite(controller.logGain)
    if (transfer && this.swept) sweep.set(new PulseLoop(controller, transfer), inSeries(controller, transfer))
    this.stable = this.swept && settles && sweep.stable
    return this.stable
  }

  get maxPoleReal(): number {
    const largest = Math.max(...this.poles().map(({ re }) => re))
    return Number.isFinite(largest) && largest < 0 === this.stable ? largest : Number.NaN
  }

  get instability(): number {
    if (!this.swept) return this.fastestGrowth
    return Math.max(0, ...closedPoles(this.sweep.open).map(({ re }) => re)) / this.wiring.sampleTime
  }

  crossovers(): Crossover[] {
    if (!this.swept) return []
    return this.sweep.crossovers.map((point) => ({
      frequency: point.angle / this.wiring.sampleTime,
      marginDeg: marginDegOf(point),
    }))
  }

  /** As ln(z)/T. None is known with a long dead time. */
  poles(): Complex[] {
    return this.swept && hasExactPoles(this.sweep.open) ? closedPoles(this.sweep.open).map((root) => this.perSecond(root)) : []
  }

  shape(): LoopShape | undefined {
    if (!this.swept) return undefined
    const { loop, open } = this.sweep
    const { sampleTime } = this.wiring
    const inS = (roots: Complex[]): Complex[] => roots.map((root) => this.perSecond(rootInS(root)))
    const probe = new CircleSample()
    return {
      zeros: inS(open.zeros),
      poles: inS(open.poles),
      delay: (loop.plant.lag - 0.5) * sampleTime,
      highest: Math.PI / sampleTime,
      at: (omega) => ({
        omega,
        magnitude: probe.set(loop, omega * sampleTime).gain,
        phaseDeg: (phaseAt(open, omega * sampleTime) * 180) / Math.PI,
      }),
    }
  }

  stepFault(): StepFault | undefined {
    return this.steps.outcome('setpoint').fault
  }

  response(signal: Signal, time: number): number {
    const { steps, wiring } = this
    const size = signal === 'load' ? 1 : this.step.stepSize
    if (time === Infinity) return size * steps.final[signal]
    // A load does not wait for the controller's computing delay.
    if (signal === 'load')
      return steps.trace('load', this.stable).valueAt('output', time + wiring.computingDelay * wiring.sampleTime)
    return size * steps.trace('setpoint', this.stable).valueAt(signal, time)
  }

  curve(signal: Signal, horizon: number): TimeCurve {
    if (!this.swept) return []
    const { computingDelay, sampleTime } = this.wiring
    const load = signal === 'load'
    const [size, early] = load ? [1, computingDelay * sampleTime] : [this.step.stepSize, 0]
    const points = this.steps.trace(load ? 'load' : 'setpoint', this.stable).curve(load ? 'output' : signal, horizon + early)
    return points.map(([time, value]) => [Math.min(horizon, Math.max(0, time - early)), size * value])
  }

  figure(key: FigureKey, floor = 0): number {
    this.estimated = false
    switch (key) {
      case 'phaseMarginDeg':
        return phaseMarginOf(this.crossovers())
      case 'delayMargin':
        return delayMarginOf(this.crossovers())
      case 'gainMarginUp':
        return Math.min(...(this.factors ??= criticalFactors(this.sweep)).filter((factor) => factor > 1))
      case 'gainMarginDown':
        return Math.max(0, ...(this.factors ??= criticalFactors(this.sweep)).filter((factor) => factor < 1)) || Number.NaN
      case 'ms':
      case 'mt':
      case 'noiseGain':
        return this.peaks.of(key, floor)
      case 'loadIae':
        return this.steps.final.load === 0 ? this.outcomeOf('load').record.iae : Infinity
      default:
        return this.stepFigure(key)
    }
  }

  private stepFigure(key: FigureKey): number {
    const { output, control } = this.steps.final
    const size = Math.abs(this.step.stepSize)
    const { record, ending, fault, errorVanishes } = this.outcomeOf('setpoint')
    if (key === 'uMax') return size * Math.max(record.controlPeak, ending.kind === 'tail' || !fault ? Math.abs(control) : 0)
    if (key === 'iae' || key === 'ise' || key === 'itae')
      return errorVanishes ? record[key] * size ** (key === 'ise' ? 2 : 1) : Infinity
    if (output === 0) return Number.NaN
    if (fault === 'lost') return Infinity
    if (key === 'settlingTime') return fault && fault !== 'unfinished' ? Infinity : record.settlingTime
    if (key === 'riseTime') return record.riseTimes.length < 2 ? Infinity : record.riseTimes[1] - record.riseTimes[0]
    const [near, far] = output > 0 ? [record.lowest, record.highest] : [record.highest, record.lowest]
    const excess = key === 'overshootPercent' ? far / output - 1 : -near / output
    return excess > PEAK_NOISE ? 100 * excess : 0
  }

  private outcomeOf(kind: StepKind): StepOutcome {
    const outcome = this.steps.outcome(kind)
    this.estimated = outcome.ending.kind === 'cut' || (kind === 'load' && outcome.ending.kind === 'cycle')
    return outcome
  }

  private perSecond({ re, im }: Complex): Complex {
    return { re: re / this.wiring.sampleTime, im: im / this.wiring.sampleTime }
  }
}

function marginDegOf({ re, im }: CircleSample): number {
  return (Math.atan2(-im, -re) * 180) / Math.PI
}
