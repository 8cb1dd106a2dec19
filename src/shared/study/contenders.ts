import { formatCount } from '../format'
import { InputError, parseInput, unknownName } from '../input-error'
import { optimizerNamed } from '../optimizers/registry'
import type { SettingSpecs } from '../optimizers/settings'
import { completeOptimizerSpec, optimizerSpecSchema, RUN_SETTINGS, type OptimizerSpec } from '../optimizers/spec'
import { STUDY_LIMITS } from './limits'
import type { ContenderSpec, StudySpec, Sweep } from './spec'

/** One of the things that a study compares: an optimizer with its settings, a swept value included. */
export interface Contender {
  label: string
  optimizer: OptimizerSpec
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

function swept({ label, ...optimizer }: ContenderSpec, sweep: Sweep | undefined): Contender[] {
  const own = label?.trim()
  if (!sweep || !sweeps(optimizer, sweep)) return [{ label: own || optimizerLabel(optimizer), optimizer }]
  return sweep.values.map((value) => {
    const varied = { ...optimizer, [sweep.setting]: value }
    try {
      parseInput(optimizerSpecSchema(), varied)
    } catch (error) {
      throw error instanceof InputError
        ? InputError.at('sweep', `${optimizer.name}'s ${sweep.setting} ${error.issues[0].message}`)
        : error
    }
    return { label: own ? `${own} ${sweep.setting}=${value}` : optimizerLabel(varied), optimizer: varied }
  })
}

export function contendersOf({ optimizers, sweep }: Pick<StudySpec, 'optimizers' | 'sweep'>): Contender[] {
  if (sweep && !optimizers.some((optimizer) => sweeps(optimizer, sweep))) {
    const known = ['budget', ...optimizers.flatMap(({ name }) => Object.keys(contenderSettings(name)))]
    throw InputError.at('sweep', unknownName('setting', sweep.setting, known))
  }
  const count = optimizers.reduce((sum, optimizer) => sum + (sweep && sweeps(optimizer, sweep) ? sweep.values.length : 1), 0)
  if (count > STUDY_LIMITS.optimizers)
    throw InputError.at('sweep', `that makes ${count} optimizers to compare, and the limit is ${STUDY_LIMITS.optimizers}`)
  const contenders = optimizers.flatMap((optimizer) => swept(optimizer, sweep))
  return distinctLabels(contenders.map(({ label }) => label)).map((label, i) => ({ ...contenders[i], label }))
}

/** Every setting of a contender's first run in that dimension. */
export function settingsFor(
  spec: StudySpec,
  { optimizer }: Contender,
  dimension: number,
): OptimizerSpec & { seed: number; budget: number } {
  const budget = (optimizer.budget ?? spec.budget) * (spec.perDimension ? dimension : 1)
  if (budget > RUN_SETTINGS.budget.max)
    throw InputError.at(
      'budget',
      `${formatCount(budget)} evaluations are above the limit of ${formatCount(RUN_SETTINGS.budget.max)}`,
    )
  return completeOptimizerSpec({ ...optimizer, seed: spec.seed, budget }, dimension)
}

/** `path` is where the fault is reported. */
export function checkPopulation(optimizer: OptimizerSpec, dimension: number, path: string): void {
  const { N } = completeOptimizerSpec(optimizer, dimension)
  if (typeof N !== 'number' || N * dimension <= STUDY_LIMITS.coordinates) return
  const most = formatCount(Math.floor(STUDY_LIMITS.coordinates / dimension))
  throw InputError.at(
    path,
    `${optimizer.name}'s population is ${formatCount(N)}; in ${dimension} dimensions it may be at most ${most}`,
  )
}
