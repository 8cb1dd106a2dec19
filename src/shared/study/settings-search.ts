import { z } from 'zod'
import { formatCount } from '../format'
import { buildFunction, type FunctionSource } from '../functions/test-function'
import { InputError, unknownName } from '../input-error'
import { checked, knownKeys, parseInput } from '../schema'
import { roundToDigits } from '../numeric/rounding'
import { withSeed, type ResolvedSpec, resolveSpec, optimize } from '../optimizers/driver'
import { optimizerNamed } from '../optimizers/registry'
import { settingApplies, type NumberSetting, type SettingValue } from '../optimizers/settings'
import { completeOptimizerSpec, defaultBudget, MAX_SEED, optimizerSpecSchema, type OptimizerSpec } from '../optimizers/spec'
import { contendersOf, settingsFor } from './contenders'
import { STUDY_LIMITS } from './limits'
import { scoredRun } from './scored-run'
import { parseStudySpec, studySpecSchema, type StudySpec } from './spec'

/** How the settings of a study's one optimizer are tuned on its first function. */
export interface SearchTerms {
  /** Without a list, every number that has a value and an effect. */
  settings?: string[]
  tuner: OptimizerSpec
  /** The tuner's budget: how many sets of values it tries. */
  trials: number
  /** Each set is judged by the mean of this many runs, on the same seeds. */
  trialRuns: number
}

export interface SettingsSearchSpec extends SearchTerms {
  study: StudySpec
}

export const SEARCH_DEFAULTS = { tuner: { name: 'one-plus-one' }, trials: 100, trialRuns: 20 } as const
export const MAX_TRIALS = 100_000

/** A search so far. Its means flatter the tuned values, which were chosen for them; only the check says what they are worth. */
export interface SettingsFound {
  settings: { key: string; low: number; high: number; start: number; tuned: number }[]
  trials: number
  /** Of the runs' values; infinite until the first trial has ended. */
  startMean: number
  tunedMean: number
}

export interface SettingsSearchOptions {
  cancelled?(): boolean
  onProgress?(found: SettingsFound): void
}

interface Axis {
  key: string
  start: number
  low: number
  high: number
  log: boolean
  whole: boolean
}

/** A setting without a natural range is searched up to this factor either way. */
const REACH = 10
const DIGITS = 3
const PROGRESS_INTERVAL_MS = 200

const searchSpecSchema: z.ZodType<SettingsSearchSpec> = knownKeys({
  study: studySpecSchema,
  settings: z.array(z.string().max(100)).min(1, 'name at least one setting').max(100).optional(),
  tuner: optimizerSpecSchema()
    .refine(({ budget }) => budget === undefined, 'its budget is the number of trials')
    .default(SEARCH_DEFAULTS.tuner),
  trials: z.number().int().min(2).max(MAX_TRIALS).default(SEARCH_DEFAULTS.trials),
  trialRuns: z.number().int().min(1).max(STUDY_LIMITS.runs).default(SEARCH_DEFAULTS.trialRuns),
}).transform(checked(checkSearch))

export function parseSettingsSearch(input: unknown): SettingsSearchSpec {
  return parseInput(searchSpecSchema, input)
}

function checkSearch(spec: SettingsSearchSpec): SettingsSearchSpec {
  const { optimizers, sweep, functions, runs } = spec.study
  if (optimizers.length > 1)
    throw InputError.at('settings', `one optimizer is tuned at a time, and this study has ${optimizers.length}`)
  if (sweep) throw InputError.at('settings', 'a study either sweeps a setting or tunes it; leave out the sweep')
  if (2 * runs * functions.length > STUDY_LIMITS.runs)
    throw InputError.at(
      'settings',
      `the check of both sets of values would take more than ${formatCount(STUDY_LIMITS.runs)} runs`,
    )
  const start = startOf(spec.study)
  const limit = ['G', 'generations'].find((key) => start[key] !== undefined)
  const used = limit ? defaultBudget(start, functions[0].dimension) : Infinity
  if (used < Number(start.budget))
    throw InputError.at(
      'settings',
      `${limit} ends each run after ${formatCount(used)} evaluations, so other values could win merely by spending more; leave it out, and set the budget instead`,
    )
  const { length } = axesOf(spec)
  try {
    completeOptimizerSpec(spec.tuner, length)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(error.issues.map(({ path, message }) => ({ path: path.replace(/^optimizer/, 'tuner'), message })))
  }
  return spec
}

function startOf(study: StudySpec): OptimizerSpec {
  return settingsFor(study, contendersOf(study)[0], study.functions[0].dimension)
}

function axesOf({ study, settings: wanted }: SettingsSearchSpec): Axis[] {
  const start = startOf(study)
  const { name, settings } = optimizerNamed(start.name)
  const applies = (key: string): boolean => settingApplies(settings, key, (other) => start[other] as SettingValue)
  const keys = wanted ?? Object.keys(settings).filter((key) => typeof start[key] === 'number' && applies(key))
  if (keys.length === 0) throw InputError.at('settings', `${name} has no number to tune`)
  return [...new Set(keys)].map((key) => {
    if (!Object.hasOwn(settings, key))
      throw InputError.at('settings', unknownName(`setting of ${name}`, key, Object.keys(settings)))
    const [spec, value] = [settings[key], start[key]]
    if (spec.kind === 'choice' || spec.kind === 'switch')
      throw InputError.at('settings', `${key} is not a number; sweep it instead`)
    if (!applies(key))
      throw InputError.at(
        'settings',
        `${key} has no effect with this ${[spec.when?.key, spec.unless?.key].filter(Boolean).join(' and ')}`,
      )
    if (typeof value !== 'number') throw InputError.at('settings', `${key} has no default, so give ${name} a value to start from`)
    return axisOf(key, spec, value)
  })
}

function axisOf(key: string, { kind, min, max, aboveMin }: NumberSetting, start: number): Axis {
  const head = { key, start, whole: kind === 'integer' }
  if (start === 0 || (min === 0 && max <= 2 && !aboveMin)) return { ...head, low: min, high: Math.min(max, REACH), log: false }
  const [low, high] = [Math.max(min, start / REACH, Number.MIN_VALUE), Math.min(max, start * REACH)]
  return { ...head, low: head.whole ? Math.ceil(low) : low, high, log: true }
}

function valueAt({ low, high, log, whole }: Axis, coordinate: number): number {
  const exact = log ? Math.exp(coordinate) : coordinate
  return Math.min(high, Math.max(low, whole ? Math.round(exact) : roundToDigits(exact, DIGITS)))
}

const withValues = (axes: { key: string }[], values: number[]): Record<string, number> =>
  Object.fromEntries(axes.map(({ key }, i) => [key, values[i]]))

/** The trials' seeds follow the study's own, so the study is a check on seeds that the search never saw. */
export function searchSettings(
  spec: SettingsSearchSpec,
  source: FunctionSource,
  options: SettingsSearchOptions = {},
): SettingsFound {
  const { study, trials, trialRuns } = spec
  const target = buildFunction(source)
  const sign = target.info.sense === 'maximise' ? -1 : 1
  const [start, axes] = [startOf(study), axesOf(spec)]
  const cancelled = (): boolean => options.cancelled?.() ?? false

  const meanCost = (values: number[]): number => {
    const resolved = resolvedIfValid({ ...start, ...withValues(axes, values) }, target.info.dimension)
    if (!resolved) return Infinity
    let sum = 0
    for (let run = 0; run < trialRuns && !cancelled(); run++) {
      const seed = (study.seed + study.runs + run) % (MAX_SEED + 1)
      sum += scoredRun(target, withSeed(resolved, seed), {
        trace: { points: 1, tolerance: 0 },
        withoutHistory: true,
        cancelled,
      }).score.value
    }
    return cancelled() ? Infinity : (sign * sum) / trialRuns
  }

  const first = axes.map((axis) => axis.start)
  const startCost = meanCost(first)
  const known = new Map([[String(first), startCost]])
  let best = { values: first, cost: startCost }
  let tried = 0
  let reported = -Infinity
  const found = (): SettingsFound => ({
    settings: axes.map(({ key, low, high }, i) => ({ key, low, high, start: first[i], tuned: best.values[i] })),
    trials: tried,
    startMean: sign * startCost,
    tunedMean: sign * best.cost,
  })
  const cost = (x: Float64Array): number => {
    const values = axes.map((axis, i) => valueAt(axis, x[i]))
    const mean = known.get(String(values)) ?? meanCost(values)
    known.set(String(values), mean)
    if (mean < best.cost) best = { values, cost: mean }
    if (!cancelled()) tried++
    if (performance.now() - reported >= PROGRESS_INTERVAL_MS) {
      options.onProgress?.(found())
      reported = performance.now()
    }
    return mean
  }
  const coordinates = (end: 'low' | 'high' | 'start'): number[] =>
    axes.map((axis) => (axis.log ? Math.log(axis[end]) : axis[end]))
  optimize(
    { lower: coordinates('low'), upper: coordinates('high'), cost },
    { seed: study.seed, ...spec.tuner, budget: trials },
    { preliminary: [coordinates('start')], cancelled, withoutHistory: true },
  )
  return found()
}

/** Nothing if the settings do not go together. */
function resolvedIfValid(settings: OptimizerSpec, dimension: number): ResolvedSpec | undefined {
  try {
    return resolveSpec(settings, dimension)
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** The study that says whether the gain is real: the values at the start against the tuned ones, on every function. */
export function checkOfSettings({ study, tuner }: SettingsSearchSpec, { settings }: SettingsFound): StudySpec {
  const [start] = study.optimizers
  const changed = settings.filter(({ start: before, tuned }) => tuned !== before)
  const values = Object.fromEntries(changed.map(({ key, tuned }) => [key, tuned]))
  return parseStudySpec({
    ...study,
    name: study.name ?? `${start.name} tuned by ${tuner.name} on ${study.functions[0].name}`,
    optimizers: [
      { ...start, label: 'start' },
      { ...start, ...values, label: 'tuned' },
    ],
  })
}
