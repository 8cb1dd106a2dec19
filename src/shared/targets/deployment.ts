import { PARAMETER_KEYS, type Controller } from '../control/pid'
import type { SampledLaw, Wiring } from '../control/sampled/sampled-law'
import { roundToDigits } from '../numeric/rounding'
import { targetNamed } from './registry'
import { LinearRunner } from './runners'
import type { Settings, Target } from './target'
import { hasGains, limitsOf, withDefaults, type TargetSpec } from './target-spec'
import { pulseLaw } from './terms'

/** Rounding to this many digits undoes what a conversion and its inverse lose. */
const EXACT_DIGITS = 14
/** N for a derivative that has no filter. */
export const UNFILTERED = 1e6

/**
 * A target, connected to a plant. Controllers are in the standard form and the plant's units; settings are the target's own
 * numbers. Either gives the other, so the rest of the program need only keep the controller.
 */
export class Deployment {
  readonly target: Target
  readonly wiring: Wiring
  /** The gains that the design's settings hold, if they hold any. */
  readonly present: Controller | undefined

  /** What the design gives, over the target's defaults. */
  private readonly base: Settings
  private readonly gainKeys: string[]
  /** K in the target's numbers, over K in the plant's units. */
  private readonly gainScale: number

  constructor(
    readonly spec: TargetSpec,
    operatingPoint = { input: 0, output: 0 },
  ) {
    const { sampleTime, outputScale = 1, measurementScale = 1 } = spec
    const target = (this.target = targetNamed(spec.name))
    const [low, high] = limitsOf(spec)
    const rest = (value: number): number => roundToDigits(value, 15) + 0
    this.wiring = {
      sampleTime,
      computingDelay: target.computingDelay ?? 0,
      measurementScale,
      outputScale,
      restMeasurement: rest(measurementScale * operatingPoint.output),
      restOutput: rest(outputScale * operatingPoint.input),
      low,
      high,
    }
    this.gainScale = outputScale / measurementScale
    this.base = withDefaults(target, spec.settings)
    this.gainKeys = target.scaled?.(this.base) ?? Object.keys(this.base).filter((key) => target.settings[key].role === 'gain')
    this.present = hasGains(spec) ? this.controllerOf(this.base) : undefined
  }

  /** The standard parameters that the design's settings fix: all of the present gains, or those given without them. */
  get fixed(): Partial<Controller> {
    if (this.present) return this.present
    const { target, spec } = this
    const whole = this.controllerOf({ ...this.base, [this.gainKeys[0]]: 1 })
    const keys = Object.keys(spec.settings ?? {}).flatMap((key) => target.settings[key].parameter ?? [])
    return Object.fromEntries(keys.filter((key) => whole[key] !== undefined).map((key) => [key, whole[key]]))
  }

  controllerOf(settings: Settings): Controller {
    const controller = this.target.toStandard(settings, this.wiring.sampleTime)
    controller.K /= this.gainScale
    return controller
  }

  /** The present gains come back exactly as they were typed, however odd. */
  settingsOf(controller: Controller, digits: number | null = null): Settings {
    const { present, base, wiring, spec } = this
    if (present && digits === null && PARAMETER_KEYS.every((key) => present[key] === controller[key])) return base
    const own = { ...controller, K: controller.K * this.gainScale }
    const gains = this.target.fromStandard(own, base, wiring.sampleTime, spec.settings ?? {})
    const settings = { ...base }
    for (const key in gains) {
      const value = gains[key] ?? null
      settings[key] = typeof value === 'number' ? roundToDigits(value, Math.min(digits ?? EXACT_DIGITS, EXACT_DIGITS)) : value
    }
    return settings
  }

  /** The controller that runs when its settings are typed with `digits` digits. */
  rounded(controller: Controller, digits: number | null): Controller {
    return this.controllerOf(this.settingsOf(controller, digits ?? EXACT_DIGITS))
  }

  /** Why the target would not run these settings. */
  rejection(settings: Settings): string | undefined {
    return this.target.rejects?.(settings, this.wiring.sampleTime)
  }

  /** The continuous controller that is most like it: with the target's own setpoint weights and derivative filter. */
  equivalent(controller: Controller): Controller {
    const { sampleTime } = this.wiring
    const { b, c, slopeDecay, windows } = this.target.terms(this.settingsOf(controller), sampleTime)
    const lag = sampleTime * (windows ? (windows.slope - 1) / 2 : 1 / slopeDecay - 1)
    const { Td, N = lag > 0 && Td ? Td / lag : UNFILTERED } = controller
    return { ...controller, b, ...(Td && { N: this.target.parameters.includes('N') ? (controller.N ?? 10) : N, c }) }
  }

  /** Gains that the target rejects are 0. */
  lawOf(typed: Settings, gainFactor = 1): SampledLaw {
    const { target, wiring } = this
    const factor = this.rejection(typed) === undefined ? gainFactor : 0
    const settings = factor === 1 ? typed : { ...typed }
    if (factor !== 1) for (const key of this.gainKeys) settings[key] = factor * Number(typed[key])
    const terms = target.terms(settings, wiring.sampleTime)
    const integral = terms.integralGain !== 0 || target.keepsBias ? wiring.restOutput : 0
    const bias = terms.integralGain === 0 ? target.bias?.(settings, wiring) : undefined
    return {
      linear: pulseLaw(terms),
      start: () => target.start(settings, terms, wiring, integral),
      startLinear: () => new LinearRunner(terms),
      holds: (setpoint, output) => this.sustains(settings, setpoint, output),
      deadZone: target.deadZone?.(settings) ?? 0,
      excessBias: bias ? bias - wiring.restOutput : 0,
    }
  }

  /** Whether the integral term can supply that output at that setpoint. */
  sustains(settings: Settings, setpoint: number, output: number): boolean {
    const range = this.target.sustains?.(settings, setpoint, this.wiring)
    return !range || (output >= range[0] && output <= range[1])
  }
}
