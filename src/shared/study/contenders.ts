import { z } from 'zod'
import { formatCount } from '../format'
import { InputError, unknownName } from '../input-error'
import { parseInput } from '../schema'
import { optimizerNamed } from '../optimizers/registry'
import { defaultOf, type SettingSpecs } from '../optimizers/settings'
import { completeOptimizerSpec, optimizerSpecSchema, RUN_SETTINGS, type OptimizerSpec } from '../optimizers/spec'
import { STUDY_LIMITS } from './limits'

/** An optimizer with its settings, and the name under which its results appear. */
export interface ContenderSpec extends OptimizerSpec {
  label?: string
}

export interface Sweep {
  /** A setting of one or more of the optimizers, or `budget`. */
  setting: string
  values: (number | string | boolean)[]
}

/** The part of a study that decides who runs, and for how long. */
interface Contest {
  optimizers: ContenderSpec[]
  sweep?: Sweep
  budget: number
  perDimension: boolean
  seed: number
}

/** One of the things that a study compares: an optimizer with its settings, a swept value included. */
export interface Contender {
  label: string
  optimizer: OptimizerSpec
  /** Its place among the study's optimizers, which the values of a sweep share. */
  entry: number
}

/** In a study, `preset` may also name a family: `cec2015` stands for `cec2015-10d` in 10 dimensions, and so on. */
export const contenderSchema: z.ZodType<ContenderSpec> = optimizerSpecSchema<ContenderSpec>({
  label: z.string().max(200).optional(),
  preset: z.string().max(100).optional(),
})

/** The names that a study accepts for an optimizer's `preset`, each with its title. */
export function presetChoices(name: string): { value: string; label: string }[] {
  const own = (optimizerNamed(name).presets ?? []).map((preset) => ({ value: preset.name, label: preset.title }))
  const families = new Set(own.flatMap(({ value }) => /^.+(?=-\d+d$)/.exec(value) ?? []))
  return [...own, ...Array.from(families, (value) => ({ value, label: `${value}, by dimension` }))]
}

export function inDimension(optimizer: OptimizerSpec, dimension: number): OptimizerSpec {
  const member = `${optimizer.preset}-${dimension}d`
  return optimizerNamed(optimizer.name).presets?.some(({ name }) => name === member)
    ? { ...optimizer, preset: member }
    : optimizer
}

/** An optimizer's own settings, and those that every optimizer has but a study leaves to it. */
export function contenderSettings(name: string): SettingSpecs {
  const shared = Object.entries(RUN_SETTINGS).filter(([key]) => !/^(seed|budget|preliminary.*)$/.test(key))
  return { ...optimizerNamed(name).settings, ...Object.fromEntries(shared) }
}

/** The name, and each setting that is given. */
export function optimizerLabel({ name, ...settings }: OptimizerSpec): string {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined)
  return [name, ...given.map(([key, value]) => `${key}=${String(value)}`)].join(' ')
}

/** The same settings in fewer words: without those that are today's defaults. */
export function withoutDefaults(optimizer: OptimizerSpec, dimension: number): OptimizerSpec {
  const specs = contenderSettings(optimizer.name)
  const kept = Object.entries(optimizer).filter(([key, value]) => !(key in specs) || value !== defaultOf(specs[key], dimension))
  return { ...Object.fromEntries(kept), name: optimizer.name }
}

/** Equal labels get a number, so that every result can be told by its label. */
export function distinctLabels(labels: string[]): string[] {
  const taken = new Set<string>()
  return labels.map((label) => {
    let free = label
    for (let n = 2; taken.has(free); n++) free = `${label} (${n})`
    taken.add(free)
    return free
  })
}

const sweeps = ({ name }: OptimizerSpec, { setting }: Sweep): boolean =>
  setting === 'budget' || Object.hasOwn(contenderSettings(name), setting)

function swept({ label, ...optimizer }: ContenderSpec, entry: number, sweep: Sweep | undefined): Contender[] {
  const own = label?.trim()
  if (!sweep || !sweeps(optimizer, sweep)) return [{ label: own || optimizerLabel(optimizer), optimizer, entry }]
  return sweep.values.map((value) => {
    const varied = { ...optimizer, [sweep.setting]: value }
    try {
      parseInput(contenderSchema, varied)
    } catch (error) {
      throw error instanceof InputError
        ? InputError.at('sweep', `${optimizer.name}'s ${sweep.setting} ${error.issues[0].message}`)
        : error
    }
    return { label: own ? `${own} ${sweep.setting}=${value}` : optimizerLabel(varied), optimizer: varied, entry }
  })
}

export function contendersOf({ optimizers, sweep }: Pick<Contest, 'optimizers' | 'sweep'>): Contender[] {
  if (sweep && !optimizers.some((optimizer) => sweeps(optimizer, sweep))) {
    const known = ['budget', ...optimizers.flatMap(({ name }) => Object.keys(contenderSettings(name)))]
    throw InputError.at('sweep', unknownName('setting', sweep.setting, known))
  }
  const count = optimizers.reduce((sum, optimizer) => sum + (sweep && sweeps(optimizer, sweep) ? sweep.values.length : 1), 0)
  if (count > STUDY_LIMITS.optimizers)
    throw InputError.at('sweep', `that makes ${count} optimizers to compare, and the limit is ${STUDY_LIMITS.optimizers}`)
  const contenders = optimizers.flatMap((optimizer, entry) => swept(optimizer, entry, sweep))
  return distinctLabels(contenders.map(({ label }) => label)).map((label, i) => ({ ...contenders[i], label }))
}

/** Every setting of a contender's first run in that dimension. */
export function settingsFor(
  spec: Contest,
  { optimizer, entry }: Contender,
  dimension: number,
): OptimizerSpec & { seed: number; budget: number } {
  const budget = (optimizer.budget ?? spec.budget) * (spec.perDimension ? dimension : 1)
  if (budget > RUN_SETTINGS.budget.max)
    throw InputError.at(
      'budget',
      `${formatCount(budget)} evaluations are above the limit of ${formatCount(RUN_SETTINGS.budget.max)}`,
    )
  try {
    return completeOptimizerSpec({ ...inDimension(optimizer, dimension), seed: spec.seed, budget }, dimension)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(
      error.issues.map(({ path, message }) => ({ path: path.replace(/^optimizer/, `optimizers.${entry}`), message })),
    )
  }
}
