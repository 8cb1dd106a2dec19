import type { Design } from '../../../shared/design/design'
import { ON, type FormValues } from '../../controls/form-values'

/**
 * Where a setting came from decides when a change of plant replaces it:
 * an offered one at every change, a loaded one when another model is chosen, and a typed one only on request.
 */
export type Origin = 'offered' | 'loaded' | 'typed'

/** The fields that stand or fall together, by the name of their setting. */
const SETTINGS: [fields: RegExp, setting: string][] = [
  [/^(?:form|(?:tuned|omitted)\.(?:Ti|Td))$/, 'form'],
  [/^(?:ranges|tuned|omitted)\.(\w+).*/, 'range.$1'],
  [/^(?:limited|constraints)\.(\w+)$/, 'limit.$1'],
  [/^objective\..*/, 'objective'],
  [/^optimizer\.budget$/, 'budget'],
  [/^(?:controller|gains)\..*/, 'baseline'],
  [/^target\.(?:output\w+|measurementScale)$/, 'wiring'],
  [/^options\.(.*)/, 'option.$1'],
  [/^adjusted\..*/, 'adjusted'],
  [/^(name|band|stepSize|handling|lambda|gainTolerance|digits|uncertainty\.(?:gain|delay))$/, '$1'],
]

/** The settings that an offer is about. The others it merely resets, when the model changes. */
export function isAdvised(setting: string): boolean {
  return /^(form|objective|stepSize|range\..*|limit\..*)$/.test(setting)
}

export function settingOf(field: string): string | undefined {
  const match = SETTINGS.find(([fields]) => fields.test(field))
  return match && field.replace(...match)
}

export function originOf(form: FormValues, setting: string): Origin {
  const origin = form[`origin.${setting}`]
  return origin === 'offered' || origin === 'loaded' ? origin : 'typed'
}

export function settingsFrom(form: FormValues, origins: readonly Origin[]): string[] {
  const settings = Object.keys(form).flatMap((field) => /^origin\.(.*)/.exec(field)?.[1] ?? [])
  return settings.filter((setting) => origins.includes(originOf(form, setting)))
}

/** The fields of the settings that are wanted. */
export function fieldsOf(values: FormValues, wanted: (setting: string) => boolean): FormValues {
  return Object.fromEntries(
    Object.entries(values).filter(([field]) => {
      const setting = settingOf(field)
      return setting !== undefined && wanted(setting)
    }),
  )
}

/** The values, and with them the origin of each setting that they touch. */
export function withOrigin(values: FormValues, origin: Origin): FormValues {
  const settings = Object.keys(values).flatMap((field) => settingOf(field) ?? [])
  return { ...values, ...Object.fromEntries(settings.map((setting) => [`origin.${setting}`, origin])) }
}

/** On while the ranges are a file's derived ones. Those of an offer are narrow, and suit only the offer's goal. */
export const DERIVES_RANGES = 'offer.derivesRanges'

/** Ranges that a design leaves to be derived go on following its plant. */
export function withLoadedOrigins(values: FormValues, design: Design, hasPresetRanges: boolean): FormValues {
  const derived = design.ranges || hasPresetRanges ? [] : Object.entries(values).filter(([field]) => field.startsWith('ranges.'))
  return {
    ...withOrigin(values, 'loaded'),
    ...withOrigin(Object.fromEntries(derived), 'offered'),
    [DERIVES_RANGES]: derived.length > 0 ? ON : '',
  }
}
