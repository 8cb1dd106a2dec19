import type { Controller, ParameterKey } from '../control/pid'
import type { Runner, Wiring } from '../control/sampled/sampled-law'
import type { Terms } from './terms'

/** `null` is an option left unset, such as an infinite bound. */
export type SettingValue = number | string | boolean | null
export type Settings = Record<string, SettingValue>

export interface SettingSpec<Value extends SettingValue = SettingValue> {
  /**
   * A `gain` makes the settings a controller to be judged, and `gainTolerance` scales it. A `shape` is tuned or derived with
   * the gains. An `option` stays as it is given. A `low`, `high` or `bound` (±) is another name for the output limits.
   */
  role: 'gain' | 'shape' | 'option' | 'low' | 'high' | 'bound'
  help: string
  default: Value
  /** `u` and `y` stand for the units of the controller's output and measurement, as in "u/(y·s)". */
  unit?: string
  /** In its place, where another setting decides it. */
  unitWith?: (settings: Settings) => string
  /** The standard parameter that it alone fixes, even when the gains are not given. */
  parameter?: ParameterKey
  choices?: readonly string[]
  min?: number
  max?: number
  whole?: boolean
  nullable?: boolean
}

export type Limits = [low: number, high: number]

/** The step that is judged, in the controller's numbers. */
export interface Situation extends Wiring {
  setpoint: number
  /** The output that holds the setpoint. */
  neededOutput: number
  /** The sign that K needs for this plant. */
  plantSign: number
  overshootPercent: number
  /** Whether the step ends at the setpoint. */
  settles: boolean
}

/** Something peculiar to a controller. It `bites` if it spoils this design, and is otherwise worth knowing. */
export interface Trap {
  message: string
  bites: boolean
}

/** A real controller. Everything here is in its own numbers, and `h` is the sample time in seconds. */
export interface Target<Own extends Settings = Settings> {
  name: string
  title: string
  /** Whether its model was checked against its own code, running. If not, it is known from documents alone. */
  verified: boolean
  /** The version or the documents that the model follows. */
  basis: string
  /** What the model assumes or leaves out. */
  assumptions: string[]
  settings: { [Key in keyof Own]: SettingSpec<Own[Key]> }
  /** Options that are not modelled, or that belong elsewhere, each with what to say. */
  refused?: Record<string, string>
  /** The standard parameters that it has. */
  parameters: readonly ParameterKey[]
  /** Options that take the derivative off the setpoint, where that is a choice. */
  withoutKick?: Partial<Own>
  /** Options that take the proportional term off the setpoint, where that is a choice. */
  withoutSetpointGain?: Partial<Own>

  sampleTime: {
    /** Taken when a design gives none. */
    usual?: number
    /** Where a form starts. */
    typical: number
    fault?(h: number, settings: Own): string | undefined
  }
  /** In samples. */
  computingDelay?: 1
  output: {
    unit: string
    /** If it always has limits. */
    usual?: Limits
    /** Takes the place of `usual`, if the settings give the output a span. */
    span?(settings: Own): Limits
    /** The number for 100 % of the actuator, if that is fixed. */
    fullScale?: number
    fault?(limits: Limits): [key: 'outputMin' | 'outputMax', message: string] | undefined
  }
  /** The measurement's range, if the settings give one. */
  measurementSpan?(settings: Own): number
  /** Whether it reads °C, whatever a log was written in. */
  readsCelsius?: boolean
  singlePrecision?: boolean
  /** Whether an output taken over from manual stays as a bias when there is no integral action. */
  keepsBias?: boolean
  /** Without integral action: the output at the operating point, if the settings give one. 0 stands for none. */
  bias?(settings: Own, wiring: Wiring): number
  /** Why it cannot control a plant of negative gain, if it cannot. */
  onlyPositive?: string

  /** Settings that do not go together. */
  fault?(settings: Own): [key: string, message: string] | undefined
  /** Why it would not run these gains. */
  rejects?(settings: Own, h: number): string | undefined
  /** The settings that `gainTolerance` scales, if those are not just the gains. */
  scaled?(settings: Own): string[]
  toStandard(settings: NoInfer<Own>, h: number): Controller
  /** The gains and shapes. `given` holds only what the design states. */
  fromStandard(controller: Controller, settings: Own, h: number, given: Partial<Own>): Partial<NoInfer<Own>>
  /** The law for small signals. */
  terms(settings: Own, h: number): Terms
  /** The whole law. `integral` is the output that its integral term starts with. */
  start(settings: Own, terms: Terms, wiring: Wiring, integral: number): Runner
  /** The outputs that it can keep up with no error, if its integral term has limits of its own. */
  sustains?(settings: Own, setpoint: number, wiring: Wiring): Limits
  /** What to change when the setpoint needs more than that. */
  sustainAdvice?(settings: Own, situation: Situation): string
  /** An error within this is left alone on purpose. */
  deadZone?(settings: Own): number
  traps?(settings: Own, situation: Situation): Trap[]

  paste: {
    /** Where the text goes. */
    place: string
    /** Begins a comment there; empty for a table that is typed by hand. */
    comment: string
    extension: string
    lines(settings: Own, wiring: Wiring): string[]
  }
}

export function defineTarget<Own extends Settings>(target: Target<Own>): Target {
  return target as unknown as Target
}

type Extras = Partial<Omit<SettingSpec, 'default' | 'help'>>

export function gain(help: string, unit: string, value = 0): SettingSpec<number> {
  return { role: 'gain', help, unit, default: value }
}

export function amount(help: string, value: number, extras: Extras = {}): SettingSpec<number> {
  return { role: 'option', help, ...extras, default: value }
}

export function optional(help: string, extras: Extras = {}): SettingSpec<number | null> {
  return { role: 'option', help, nullable: true, ...extras, default: null }
}

export function flag(help: string, value: boolean, extras: Extras = {}): SettingSpec<boolean> {
  return { role: 'option', help, ...extras, default: value }
}

/** The first is the default. */
export function choice(help: string, choices: readonly string[], extras: Extras = {}): SettingSpec<string> {
  return { role: 'option', help, choices, ...extras, default: choices[0] }
}

export function wholeMilliseconds(h: number): string | undefined {
  const ms = 1000 * h
  return ms > 0.5 && Math.abs(ms - Math.round(ms)) <= 1e-9 * ms ? undefined : 'must be a whole number of milliseconds'
}

export function symmetricLimits([low, high]: Limits): ['outputMin', string] | undefined {
  return low === -high
    ? undefined
    : ['outputMin', 'must be the negative of outputMax: this controller has one limit for both signs']
}

export const IS_SAMPLE_TIME = 'give it as target.sampleTime, in seconds'
export const IS_OUTPUT_LIMITS = 'give them as target.outputMin and target.outputMax'

/** Whether tuning decides it. */
export function isGainSetting({ role }: SettingSpec): boolean {
  return role === 'gain' || role === 'shape'
}
