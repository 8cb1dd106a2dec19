import { createLoop } from '../create-loop'
import { mapFigures, type Crossover, type FigureKey, type Figures } from '../figures'
import type { StepSettings } from '../loop'
import { pidLaw, type Pid } from '../pid'
import type { Plant } from '../plant'
import type { Sampling } from './discrete-pid'
import { HeldPlant, type PulseTransfer } from './held-plant'
import { circlePoint, controllerTransfer, inSeries } from './pulse-response'
import { SampledMargins } from './sampled-margins'
import { sampledStep, type StepOutcome, type Stimulus } from './sampled-step'

/** An overshoot or undershoot below this share of the final value is rounding noise. */
const PEAK_NOISE = 1e-9

/** A plant under a controller that runs once per sample and holds its output. Each figure is computed when asked for. */
export class SampledLoop {
  readonly stable: boolean
  readonly crossovers: Crossover[]

  private readonly held: HeldPlant
  private readonly controller: PulseTransfer
  private readonly margins: SampledMargins | undefined
  /** The steady states, which sampling does not change. */
  private readonly final: Record<'output' | 'control' | 'load' | 'loadInput', number>
  private readonly steps: Partial<Record<Stimulus, StepOutcome>> = {}
  private readonly estimated = new Set<FigureKey>()

  constructor(
    private readonly plant: Plant,
    private readonly pid: Pid,
    private readonly sampling: Sampling,
    private readonly step: StepSettings,
  ) {
    const [num, den] = [plant.num[plant.num.length - 1], plant.den[plant.den.length - 1]]
    const [leak, setpointGain] = pid.Ti === Infinity ? [1, pid.K * pid.b] : [0, pid.K]
    const characteristic = den * leak + num * pid.K
    this.final = {
      output: (num * setpointGain) / characteristic,
      control: (den * setpointGain) / characteristic,
      load: (num * leak) / characteristic,
      loadInput: (den * leak) / characteristic,
    }
    this.held = new HeldPlant(plant, sampling.sampleTime)
    this.controller = controllerTransfer(pid, sampling)
    const transfer = this.held.transfer()
    this.margins = transfer && new SampledMargins(inSeries(this.controller, transfer))
    this.stable = characteristic !== 0 && this.margins?.stable === true
    this.crossovers = (this.margins?.crossovers ?? []).map(({ angle, phase }) => ({
      frequency: angle / sampling.sampleTime,
      marginDeg: (Math.atan2(-Math.sin(phase), -Math.cos(phase)) * 180) / Math.PI,
    }))
  }

  /** Those not among `keys` are NaN, as is `maxPoleReal`: a sampled loop has no poles in s. */
  figures(keys: readonly FigureKey[]): Figures {
    const { stable, margins, crossovers } = this
    const values = mapFigures((key) => (stable && margins && keys.includes(key) ? this.figure(key, margins) : Number.NaN))
    const estimated = keys.filter((key) => this.estimated.has(key))
    return { stable, maxPoleReal: Number.NaN, ...values, crossovers, ...(estimated.length > 0 && { estimated }) }
  }

  private figure(key: FigureKey, margins: SampledMargins): number {
    const { crossovers, final } = this
    switch (key) {
      case 'phaseMarginDeg':
        return Math.min(...crossovers.map(({ marginDeg }) => Math.abs(marginDeg)))
      case 'delayMargin':
        return Math.min(...crossovers.map(({ frequency, marginDeg }) => (((marginDeg + 360) % 360) * Math.PI) / 180 / frequency))
      case 'gainMarginUp':
        return Math.min(...margins.criticalFactors().filter((factor) => factor > 1))
      case 'gainMarginDown':
        return Math.max(0, ...margins.criticalFactors().filter((factor) => factor < 1)) || Number.NaN
      case 'ms':
        return margins.peak(() => 0)
      case 'mt':
        return margins.peak(({ logMagnitude }) => logMagnitude)
      case 'noiseGain':
        return margins.peak(({ angle }) => circlePoint(this.controller, angle).logMagnitude)
      case 'loadIae':
        return final.load === 0 ? this.recordFor(key, 'load').iae : Infinity
      default:
        return this.stepFigure(key)
    }
  }

  private stepFigure(key: FigureKey): number {
    const { output, control } = this.final
    const size = Math.abs(this.step.stepSize)
    const record = this.recordFor(key, 'setpoint')
    if (key === 'uMax') return size * Math.max(record.controlPeak, Math.abs(control))
    if (key === 'iae' || key === 'ise' || key === 'itae')
      return output === 1 ? record[key] * size ** (key === 'ise' ? 2 : 1) : Infinity
    if (output === 0) return Number.NaN
    if (key === 'settlingTime') return record.settlingTime
    if (key === 'riseTime') return record.riseTimes[1] - record.riseTimes[0]
    const shares = [record.lowest / output, record.highest / output]
    const excess = key === 'overshootPercent' ? Math.max(...shares) - 1 : -Math.min(...shares)
    return excess > PEAK_NOISE ? 100 * excess : 0
  }

  private recordFor(key: FigureKey, stimulus: Stimulus): StepOutcome['record'] {
    const { record, estimated } = (this.steps[stimulus] ??= this.simulate(stimulus))
    if (estimated) this.estimated.add(key)
    return record
  }

  private simulate(stimulus: Stimulus): StepOutcome {
    const { held, pid, sampling, final, step } = this
    const loop = createLoop(this.plant, { band: step.band, stepSize: 1 })
    const common = { held, pid, sampling, band: step.band, stimulus }
    const stable = loop.close(pidLaw(pid))
    if (stimulus === 'setpoint') {
      const continuous = (time: number): [number, number] => [loop.response('output', time), loop.response('control', time)]
      return sampledStep({ ...common, finalOutput: final.output, finalInput: final.control, ...(stable && { continuous }) })
    }
    const continuous = (time: number): [number, number] => [loop.response('load', time), 0]
    return sampledStep({ ...common, finalOutput: final.load, finalInput: final.loadInput, ...(stable && { continuous }) })
  }
}
