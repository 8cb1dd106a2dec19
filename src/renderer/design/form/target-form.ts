import { PARAMETER_KEYS, type ParameterKey } from '../../../shared/control/pid'
import { settingUnit } from '../../../shared/targets/describe'
import { findTarget } from '../../../shared/targets/registry'
import { isGainSetting, type SettingSpec, type SettingValue, type Target } from '../../../shared/targets/target'
import { isLimitSetting, type TargetSpec } from '../../../shared/targets/target-spec'
import { numberText, timeText, unlessEmpty, type FormReader, type FormValues } from '../../controls/form-values'
import { signalUnits } from './plant-context-form'

/** Empty for the continuous controller. */
export const TARGET = 'target.name'
/** Typed for a setting that is to be unset. An empty field stands for the target's default. */
const UNSET = 'none'

export function targetOf(form: FormValues): Target | undefined {
  return findTarget(form[TARGET] ?? '')
}

/** The standard parameters that the form's controller has. */
export function parametersOf(form: FormValues): readonly ParameterKey[] {
  return targetOf(form)?.parameters ?? PARAMETER_KEYS
}

/** The numbers of the present gains; each target has its own fields. */
export function gainField(target: Target, key: string): string {
  return `gains.${target.name}.${key}`
}

export function settingField(target: Target, key: string): string {
  return isGainSetting(target.settings[key]) ? gainField(target, key) : `options.${target.name}.${key}`
}

export function settingText(value: SettingValue | undefined): string {
  return value === null ? UNSET : String(value ?? '')
}

/** A unit such as "u/y" with the signals' own put in; empty if one is not known. */
export function unitFrom(unit: string, output: string, measurement: string): string {
  return settingUnit({ role: 'gain', help: '', default: 0, unit }, output, measurement)
}

/** The units of the target's own numbers. A signal that is scaled is no longer in the plant's unit. */
export function targetUnits(form: FormValues): { output: string; measurement: string } {
  const { input, output } = signalUnits(form)
  const isScaled = (key: string): boolean => !/^\s*(-?1)?\s*$/.test(form[`target.${key}`] ?? '')
  return {
    output: targetOf(form)?.output.unit || (isScaled('outputScale') ? '' : input),
    measurement: isScaled('measurementScale') ? '' : output,
  }
}

export function sampleTimeText(seconds: number): string {
  return timeText(seconds, seconds >= 1 ? 's' : seconds >= 1e-3 ? 'ms' : 'µs')
}

export function writeTarget(spec: TargetSpec | undefined): FormValues {
  const target = spec && findTarget(spec.name)
  const settings = target
    ? Object.keys(target.settings).map((key) => [settingField(target, key), settingText(spec.settings?.[key])] as const)
    : []
  return {
    [TARGET]: spec?.name ?? '',
    'target.sampleTime': spec ? sampleTimeText(spec.sampleTime) : '',
    'target.outputMin': numberText(spec?.outputMin),
    'target.outputMax': numberText(spec?.outputMax),
    'target.outputScale': numberText(spec?.outputScale),
    'target.measurementScale': numberText(spec?.measurementScale),
    ...Object.fromEntries(settings),
  }
}

export function readTarget(reader: FormReader): unknown {
  if (reader.text(TARGET) === '') return undefined
  const target = targetOf(reader.values)
  if (!target) return reader.refuse(TARGET, 'choose a controller')
  const [outputMin, outputMax] = ['Min', 'Max'].map((end) =>
    reader.optionalQuantity(`target.output${end}`, targetUnits(reader.values).output),
  )
  const read = ([key, spec]: [string, SettingSpec]): SettingValue | undefined => {
    const value = readSetting(reader, settingField(target, key), `target.settings.${key}`, spec)
    return value !== undefined && isLimitSetting(spec) ? limitAs(spec, value, outputMin, outputMax) : value
  }
  return {
    name: target.name,
    sampleTime: reader.quantity('target.sampleTime', 's'),
    outputMin,
    outputMax,
    ...unlessEmpty(['outputScale', 'measurementScale'].map((key) => [key, reader.optionalNumber(`target.${key}`)])),
    settings: unlessEmpty(Object.entries(target.settings).map((entry) => [entry[0], read(entry)])),
  }
}

function readSetting(reader: FormReader, field: string, path: string, spec: SettingSpec): SettingValue | undefined {
  const text = reader.text(field).trim()
  if (text === '') return undefined
  if (spec.choices) return text
  if (typeof spec.default === 'boolean') return text === 'true'
  return spec.nullable && text.toLowerCase() === UNSET ? null : reader.quantity(field, spec.unit ?? '', path)
}

/** A file may name a limit as the target does. That name is kept, and its value follows the output range. */
function limitAs({ role }: SettingSpec, given: SettingValue, low?: number, high?: number): SettingValue | undefined {
  if (given === null || (role === 'bound' && given === 0)) return given
  return role === 'low' ? low : role === 'high' || (high !== undefined && low === -high) ? high : undefined
}
