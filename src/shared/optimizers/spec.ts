import { z } from 'zod'
import { chosenBy, isRecord, knownKeys } from '../input-error'
import { DEFAULT_OPTIMIZER, findOptimizer, optimizerNamed, unknownOptimizer } from './registry'
import { resolveSettings, settingsShape, type SettingSpecs } from './settings'

export const DEFAULT_BUDGET = 20_000
export const MAX_SEED = 2 ** 32 - 1

/** The settings that the driver applies to every optimizer. */
export const RUN_SETTINGS = {
  seed: { kind: 'integer', label: 'Seed', help: 'The same seed gives the same result', min: 0, max: MAX_SEED, default: 1 },
  budget: {
    kind: 'integer',
    label: 'Budget',
    help: 'The most cost evaluations that the run may use',
    min: 1,
    max: 1_000_000_000,
    default: DEFAULT_BUDGET,
  },
  preliminaryFill: {
    kind: 'choice',
    label: 'Rest of the population',
    help: 'With preliminary solutions: uniform over the ranges, or normal around them',
    choices: ['uniform', 'normal'],
    default: 'uniform',
  },
  preliminarySpread: {
    kind: 'number',
    label: 'Spread',
    help: 'The standard deviation of the normal fill, as a share of each range',
    min: 0,
    aboveMin: true,
    max: 1,
    default: 0.1,
  },
} as const satisfies SettingSpecs

/** An optimizer's name, with run settings and its own settings side by side, as in a design file. */
export interface OptimizerSpec {
  name: string
  seed?: number
  budget?: number
  [setting: string]: unknown
}

/** `extra` holds the keys that the caller reads itself. */
export function optimizerSpecSchema<Spec extends OptimizerSpec = OptimizerSpec>(extra: z.ZodRawShape = {}): z.ZodType<Spec> {
  return chosenBy((value) => {
    const name = isRecord(value) && typeof value.name === 'string' ? value.name : DEFAULT_OPTIMIZER
    const optimizer = findOptimizer(name)
    const schema: z.ZodType = optimizer
      ? knownKeys({ name: z.string().default(name), ...settingsShape({ ...RUN_SETTINGS, ...optimizer.settings }), ...extra })
      : z.object({ name: z.string().refine(() => false, unknownOptimizer(name)) })
    return schema as z.ZodType<Spec>
  })
}

/** Writes out every default, so that a stored run repeats even if a later version changes them. */
export function completeOptimizerSpec<Spec extends OptimizerSpec>(
  spec: Spec,
  dimension: number,
): Spec & { seed: number; budget: number } {
  const optimizer = optimizerNamed(spec.name)
  const own = resolveSettings(optimizer.settings, spec, dimension)
  const implied = optimizer.impliedBudget?.(own)
  const budget = spec.budget ?? (implied === undefined ? undefined : Math.min(implied, RUN_SETTINGS.budget.max))
  return { ...spec, ...resolveSettings(RUN_SETTINGS, { ...spec, budget }, dimension), ...own }
}
