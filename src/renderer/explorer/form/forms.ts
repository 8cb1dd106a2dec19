import type { Design } from '../../../shared/design/design'
import { functionSpecSchema, type FunctionSpec } from '../../../shared/functions/spec'
import type { Issue } from '../../../shared/input-error'
import { parseInput } from '../../../shared/schema'
import type { SettingSpec } from '../../../shared/optimizers/settings'
import { RUN_SETTINGS } from '../../../shared/optimizers/spec'
import { type ContenderSpec, contenderSettings } from '../../../shared/study/contenders'
import {
  parseSettingsSearch,
  SEARCH_DEFAULTS,
  type SearchTerms,
  type SettingsSearchSpec,
} from '../../../shared/study/settings-search'
import { parseRunSpec, parseStudySpec, STUDY_DEFAULTS, type RunSpec, type StudySpec } from '../../../shared/study/spec'
import { definedEntries, FormReader, numberText, ON, percentText, type FormValues } from '../../controls/form-values'
import { readFunction, writeFunction } from './function-form'
import { listItems, readNumbers } from './lists'
import { readOptimizer, writeOptimizer } from './optimizer-form'

export interface RunForm {
  function: FormValues
  /** With `seed` and `budget`. */
  optimizer: FormValues
}

export interface StudyForm {
  /** Each entry has an `id` field that stays with it when others are removed. */
  functions: FormValues[]
  optimizers: FormValues[]
  protocol: FormValues
}

export interface Reading<Spec> {
  spec?: Spec
  issues: Issue[]
}

export const newEntry = (values: FormValues): FormValues => ({ ...values, id: crypto.randomUUID() })

function prefixed(prefix: string, values: FormValues): FormValues {
  return Object.fromEntries(Object.entries(values).map(([field, text]) => [`${prefix}.${field}`, text]))
}

export function writeRun(spec: FunctionSpec, optimizer: ContenderSpec): RunForm {
  return {
    function: writeFunction(spec),
    optimizer: { ...writeOptimizer(optimizer), seed: numberText(optimizer.seed), budget: numberText(optimizer.budget) },
  }
}

/** `function` is there even while the optimizer's fields are at fault. */
export function readRun(form: RunForm, design: Design | undefined): Reading<RunSpec> & { function?: FunctionSpec } {
  const values = { ...prefixed('function', form.function), ...prefixed('optimizer', form.optimizer) }
  const reader = new FormReader(values)
  const input = readFunction(reader, 'function', design)
  const alone = reader.issues.length > 0 ? undefined : new FormReader({}).validated(() => parseInput(functionSpecSchema, input))
  const terms = definedEntries(['seed', 'budget'].map((key) => [key, reader.optionalNumber(`optimizer.${key}`)]))
  const optimizer = { ...readOptimizer(reader, 'optimizer'), ...terms }
  return { spec: reader.validated(() => parseRunSpec({ function: input, optimizer })), issues: reader.issues, function: alone }
}

export function writeStudy(
  spec: Partial<StudySpec> & Pick<StudySpec, 'functions' | 'optimizers'>,
  search?: SearchTerms,
): StudyForm {
  const { tuner, trials, trialRuns } = search ?? SEARCH_DEFAULTS
  const { name, budget, perDimension, runs, seed, tolerance, successRate, sweep } = { ...STUDY_DEFAULTS, ...spec }
  return {
    functions: spec.functions.map((entry) => newEntry(writeFunction(entry))),
    optimizers: spec.optimizers.map((entry) => newEntry(writeOptimizer(entry))),
    protocol: {
      name,
      budget: String(budget),
      perDimension: perDimension ? ON : '',
      runs: String(runs),
      seed: String(seed),
      tolerance: String(tolerance),
      successRate: percentText(successRate),
      sweepSetting: sweep?.setting,
      sweepValues: sweep?.values.join('; '),
      tunes: search ? ON : '',
      settings: search?.settings?.join('; '),
      tuner: tuner.name,
      trials: String(trials),
      trialRuns: String(trialRuns),
    },
  }
}

/** The settings that a sweep can take, by key. Where optimizers share a key, the first describes it. */
export function sweepableSettings({ optimizers }: Pick<StudyForm, 'optimizers'>): Map<string, SettingSpec> {
  const settings = new Map<string, SettingSpec>([['budget', RUN_SETTINGS.budget]])
  for (const { name = '' } of optimizers) {
    for (const [key, spec] of Object.entries(contenderSettings(name))) if (!settings.has(key)) settings.set(key, spec)
  }
  return settings
}

function readSweep(reader: FormReader, form: StudyForm): unknown {
  const setting = reader.text('sweepSetting')
  const kind = sweepableSettings(form).get(setting)?.kind
  if (!kind) return undefined
  if (kind === 'number' || kind === 'integer')
    return { setting, values: readNumbers(reader, 'sweepValues', 'sweep.values') ?? [] }
  const items = listItems(reader.text('sweepValues'))
  return { setting, values: items.map((item) => (kind === 'switch' && /^(true|false)$/.test(item) ? item === 'true' : item)) }
}

export function readStudy(form: StudyForm, design: Design | undefined): Reading<StudySpec> & { search?: SettingsSearchSpec } {
  const lists = (['functions', 'optimizers'] as const).flatMap((list) =>
    form[list].map((entry, i) => prefixed(`${list}.${i}`, entry)),
  )
  const reader = new FormReader(Object.fromEntries([form.protocol, ...lists].flatMap((values) => Object.entries(values))))
  const percent = reader.number('successRate')
  if (percent !== undefined && percent > 100) reader.refuse('successRate', 'must be at most 100 %')
  const input = definedEntries<unknown>([
    ['name', reader.text('name').trim() || undefined],
    ['functions', form.functions.map((_, i) => readFunction(reader, `functions.${i}`, design))],
    [
      'optimizers',
      form.optimizers.map(({ label }, i) => ({ ...readOptimizer(reader, `optimizers.${i}`), ...(label && { label }) })),
    ],
    ['sweep', readSweep(reader, form)],
    ['perDimension', reader.isOn('perDimension')],
    ['successRate', percent && Number((percent / 100).toPrecision(15))],
    ...['budget', 'runs', 'seed', 'tolerance'].map((key) => [key, reader.number(key)] as const),
  ])
  const terms = reader.isOn('tunes') ? readSearchTerms(reader) : undefined
  const spec = reader.validated(() => parseStudySpec(input))
  const search = terms && spec && reader.validated(() => parseSettingsSearch({ ...terms, study: spec }))
  return { spec: terms ? search?.study : spec, search, issues: reader.issues }
}

function readSearchTerms(reader: FormReader): object {
  const settings = reader
    .text('settings')
    .split(/[\s,;]+/)
    .filter(Boolean)
  return {
    ...(settings.length > 0 && { settings }),
    tuner: { name: reader.text('tuner') },
    trials: reader.number('trials'),
    trialRuns: reader.number('trialRuns'),
  }
}
