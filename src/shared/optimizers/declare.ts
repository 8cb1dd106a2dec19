import type { SettingFault } from './optimizer'
import type { NumberDefault, NumberSetting, SettingSpec } from './settings'

type WithDefault = NumberSetting & { default: NumberDefault }

/** Small enough that sorting and breeding a generation never holds up Stop. */
export const MAX_POPULATION = 10_000

export function wholeNumber(label: string, help: string, min: number, max: number, fallback: NumberDefault): WithDefault {
  return { kind: 'integer', label, help, min, max, default: fallback }
}

export function realNumber(label: string, help: string, min: number, max: number, fallback: NumberDefault): WithDefault {
  return { kind: 'number', label, help, min, max, default: fallback }
}

export function positiveNumber(label: string, help: string, max: number, fallback: NumberDefault): WithDefault {
  return { ...realNumber(label, help, 0, max, fallback), aboveMin: true }
}

/** From 0 to 1. */
export function fraction(label: string, help: string, fallback: NumberDefault): WithDefault {
  return realNumber(label, help, 0, 1, fallback)
}

export function populationSize(min: number, fallback: NumberDefault, max = MAX_POPULATION): WithDefault {
  return wholeNumber('Population N', 'More members explore more and converge later', min, max, fallback)
}

export function elitesFault({ N, elites }: { N: number; elites: number }): SettingFault | undefined {
  return elites >= N ? { key: 'elites', message: `must be below the population, ${N}` } : undefined
}

export function onlyWhen<const Spec extends SettingSpec>(key: string, is: readonly string[], spec: Spec): Spec {
  return { ...spec, when: { key, is } }
}
