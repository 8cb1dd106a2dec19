import { formatSeconds, formatShort } from '../format'
import type { Deployment } from './deployment'
import { isGainSetting, type Settings, type SettingSpec, type SettingValue, type Target } from './target'

/** Such as "Klipper, sampled every 300 ms". */
export function describeTarget({ target, wiring }: Deployment): string {
  return `${target.title}${target.verified ? '' : ' (from documents)'}, sampled every ${formatSeconds(wiring.sampleTime, formatShort)}`
}

/** What the user pastes or types. */
export function pasteLines({ target, wiring }: Deployment, settings: Settings): string[] {
  return target.paste.lines(settings, wiring)
}

/** The numbers that tuning decides, in the target's order, without the parts that this controller leaves out. */
export function tunedSettings(
  { target }: Deployment,
  settings: Settings,
): { key: string; value: SettingValue; spec: SettingSpec }[] {
  return Object.entries(target.settings)
    .filter(([key, spec]) => isGainSetting(spec) && settings[key] !== null)
    .map(([key, spec]) => ({ key, value: settings[key], spec }))
}

/** Whether a setting only shapes a derivative that these settings do not have. */
export function isIdle(deployment: Deployment, settings: Settings, { parameter }: SettingSpec): boolean {
  return (parameter === 'N' || parameter === 'c') && !deployment.controllerOf(settings).Td
}

/** A setting's unit with the names of the signals' units put in; empty if it needs one that is not known. */
export function settingUnit({ unit = '' }: SettingSpec, output: string, measurement: string): string {
  const named: Record<string, string> = { u: output, y: measurement }
  const needed = unit.match(/\b[uy]\b/g) ?? []
  return needed.some((signal) => !named[signal])
    ? ''
    : unit.replace(/\b[uy]\b/g, (signal) =>
        /[/·]/.test(named[signal]) && unit !== signal ? `(${named[signal]})` : named[signal],
      )
}

/** The measurement scale that a plant in this unit needs, if the target's own unit is fixed and another. */
export function measurementScaleFor({ readsCelsius }: Target, unit = ''): number | undefined {
  return readsCelsius && /^([°º]\s?F|℉|deg\.?[\s_]?F|F|fahrenheit)$/i.test(unit.trim()) ? 0.555556 : undefined
}
