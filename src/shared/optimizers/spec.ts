import { z } from 'zod'
import { InputError, isRecord, unknownName } from '../input-error'
import { chosenBy, knownKeys } from '../schema'
import type { Optimizer } from './optimizer'
import { DEFAULT_OPTIMIZER, findOptimizer, optimizerNamed, unknownOptimizer } from './registry'
import { DEFAULT_BUDGET, MAX_BUDGET, RUN_SETTINGS } from './run-settings'
import { resolveSettings, settingsShape } from './settings'

export { DEFAULT_BUDGET, MAX_SEED, RUN_SETTINGS } from './run-settings'

/** Population × dimension: 160 MB for each copy of the population. */
const MAX_COORDINATES = 20_000_000

/** An optimizer's name, with run settings and its own settings side by side, as in a design file. */
export interface OptimizerSpec {
  name: string
  seed?: number
  budget?: number
  /** One of the optimizer's presets. Settings given beside it replace its values. */
  preset?: string
  [setting: string]: unknown
}

/** `extra` holds the keys that the caller reads itself. */
export function optimizerSpecSchema<Spec extends OptimizerSpec = OptimizerSpec>(extra: z.ZodRawShape = {}): z.ZodType<Spec> {
  // Building one takes far longer than using it, and a form is parsed at every key.
  const built = new Map<string, z.ZodType>()
  return chosenBy((value) => {
    const name = isRecord(value) && typeof value.name === 'string' ? value.name : DEFAULT_OPTIMIZER
    const optimizer = findOptimizer(name)
    if (optimizer && !built.has(name))
      built.set(
        name,
        knownKeys({
          name: z.string().default(name),
          ...(optimizer.presets && { preset: z.enum(optimizer.presets.map((preset) => preset.name)).optional() }),
          ...settingsShape({ ...RUN_SETTINGS, ...optimizer.settings }),
          ...extra,
        }),
      )
    return (built.get(name) ?? z.object({ name: z.string().refine(() => false, unknownOptimizer(name)) })) as z.ZodType<Spec>
  })
}

/** Replaces `preset` by the values that it stands for. */
export function expandPreset<Spec extends OptimizerSpec>(spec: Spec): Spec {
  const { preset: name, ...rest } = spec
  if (name === undefined) return spec
  const presets = optimizerNamed(spec.name).presets ?? []
  const preset = presets.find((candidate) => candidate.name === name)
  if (!preset) {
    const known = presets.map((candidate) => candidate.name)
    throw InputError.at('optimizer.preset', known.length > 0 ? unknownName('preset', name, known) : `${spec.name} has no presets`)
  }
  return { ...preset.settings, ...Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined)) } as Spec
}

/** The budget of a run for which the user gives none. */
export function defaultBudget(given: OptimizerSpec, dimension: number): number {
  const spec = expandPreset(given)
  const optimizer = optimizerNamed(spec.name)
  const own = resolveSettings(optimizer.settings, spec, dimension)
  const { generations, polish, polishShare } = resolveSettings(RUN_SETTINGS, spec, dimension)
  const generationSize = optimizer.generationSize?.(own, dimension)
  const implied = optimizer.impliedBudget?.(own, dimension) ?? (generations && generationSize && generations * generationSize)
  if (!implied) return DEFAULT_BUDGET
  return Math.min(MAX_BUDGET, polish === 'none' ? implied : Math.ceil(implied / (1 - polishShare)))
}

/**
 * Writes out every default, so that a stored run repeats even if a later version changes them.
 * Throws an `InputError` for settings that do not go together, or with this dimension.
 */
export function completeOptimizerSpec<Spec extends OptimizerSpec>(
  given: Spec,
  dimension: number,
): Spec & { seed: number; budget: number } {
  const spec = expandPreset(given)
  const optimizer = optimizerNamed(spec.name)
  const own = resolveSettings(optimizer.settings, spec, dimension)
  checkSize(optimizer, own.N, dimension)
  const fault = optimizer.fault?.(own)
  if (fault) throw InputError.at(`optimizer.${fault.key}`, fault.message)
  const budget = spec.budget ?? defaultBudget(spec, dimension)
  return { ...spec, ...resolveSettings(RUN_SETTINGS, { ...spec, budget }, dimension), ...own }
}

function checkSize({ name, maxDimension = Infinity }: Optimizer, population: unknown, dimension: number): void {
  if (dimension > maxDimension)
    throw InputError.at('optimizer.name', `${name} takes at most ${maxDimension} dimensions, not ${dimension}`)
  if (typeof population === 'number' && population * dimension > MAX_COORDINATES)
    throw InputError.at('optimizer.N', `must be at most ${Math.floor(MAX_COORDINATES / dimension)} in ${dimension} dimensions`)
}
