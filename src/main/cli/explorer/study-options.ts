import { MAX_DESIGN_FILE_BYTES, readDesignFile } from '../../../shared/design/design-file'
import { CEC_FUNCTIONS } from '../../../shared/functions/cec2015/suite'
import { InputError, unknownName } from '../../../shared/input-error'
import { STUDY_PRESETS } from '../../../shared/study/presets'
import { parseSettingsSearch, type SettingsSearchSpec } from '../../../shared/study/settings-search'
import { parseStudySpec, type StudySpec } from '../../../shared/study/spec'
import { readUserFile } from '../../user-files'
import { given, variationGiven, type FunctionOptions } from './function-options'

export interface StudyOptions extends FunctionOptions {
  function?: string[]
  optimizer?: string[]
  dim?: number[]
  budget?: number
  perDimension?: boolean
  runs?: number
  seed?: number
  tolerance?: number
  successRate?: number
  sweep?: string
  preset?: string
  name?: string
  threads?: number
  expression?: string
  lower?: number[]
  upper?: number[]
  maximise?: boolean
  design?: string
  optimum?: number
  tune?: string | true
  tuner?: string
  trials?: number
  trialRuns?: number
}

function settingValue(text: string): number | string | boolean {
  if (text === 'true' || text === 'false') return text === 'true'
  return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text
}

function assignment(flag: string, text: string, example: string): [string, string] {
  const match = /^([^=]+)=(.+)$/s.exec(text)
  if (!match) throw InputError.at(flag, `write it as ${example}, not ${JSON.stringify(text)}`)
  return [match[1].trim(), match[2]]
}

/** `de:F=0.5,C=0.9` */
export function optimizerOf(text: string): object {
  const [name, settings] = text.split(/:(.*)/s)
  const pairs = (settings ? settings.split(',') : []).map((pair) => assignment('--optimizer', pair, 'de:F=0.5,C=0.9'))
  return { ...Object.fromEntries(pairs.map(([key, value]) => [key, settingValue(value)])), name }
}

function sweepOf(text: string): object {
  const [setting, values] = assignment('--sweep', text, 'F=0.1,0.5,0.9')
  return { setting, values: values.split(',').map(settingValue) }
}

async function designOf(file: string): Promise<object> {
  try {
    return readDesignFile(await readUserFile(file, MAX_DESIGN_FILE_BYTES))
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(error.issues.map(({ path, message }) => ({ path: path ? `${file}: ${path}` : file, message })))
  }
}

export async function functionsOf(options: StudyOptions, preset: readonly object[]): Promise<object[]> {
  const { expression, lower, upper, maximise, optimum, design } = options
  if (expression === undefined && (lower || upper || maximise))
    throw InputError.at('', '--lower, --upper and --maximise need --expression')
  if (optimum !== undefined && (expression === undefined) === (design === undefined))
    throw InputError.at('--optimum', 'it needs either --expression or --design')
  const names = (options.function ?? []).flatMap((name) =>
    name === 'cec2015' ? CEC_FUNCTIONS.map((entry) => entry.name) : [name],
  )
  const own = [
    ...names.map((name) => ({ name })),
    ...(expression === undefined ? [] : [given({ name: 'expression', expression, lower, upper, maximise, optimum })]),
  ]
  const chosen = own.length > 0 || design !== undefined ? own : preset
  const varied = (options.dim ?? [undefined]).flatMap((dimension) =>
    chosen.map((spec) => ({ ...spec, ...given({ dimension }), ...variationGiven(options) })),
  )
  // A preset may hold one function in two dimensions, which --dim makes the same.
  const distinct = chosen === preset ? [...new Map(varied.map((spec) => [JSON.stringify(spec), spec])).values()] : varied
  return design === undefined ? distinct : [...distinct, given({ name: 'design', design: await designOf(design), optimum })]
}

export function presetNamed<Preset extends { name: string }>(presets: readonly Preset[], name: string): Preset {
  const preset = presets.find((candidate) => candidate.name === name)
  if (preset) return preset
  const known = presets.map((candidate) => candidate.name)
  throw InputError.at('--preset', unknownName('preset', name, known))
}

/** A flag replaces what the preset says. */
export async function studySpecOf(options: StudyOptions): Promise<StudySpec> {
  const preset = options.preset === undefined ? undefined : presetNamed(STUDY_PRESETS, options.preset)
  const functions = await functionsOf(options, preset?.study.functions ?? [])
  const optimizers = options.optimizer?.map(optimizerOf) ?? preset?.study.optimizers
  if (functions.length === 0) throw InputError.at('', 'give --function, --expression, --design or --preset')
  if (!optimizers) throw InputError.at('', 'give --optimizer or --preset')
  const { name = preset?.title, budget, runs, seed, tolerance, successRate } = options
  const perDimension = options.perDimension ?? (budget === undefined ? undefined : false)
  const sweep = options.sweep === undefined ? undefined : sweepOf(options.sweep)
  return parseStudySpec({
    ...preset?.study,
    ...given({ name, functions, optimizers, budget, perDimension, runs, seed, tolerance, successRate, sweep }),
  })
}

/** Nothing unless a flag or the preset asks for the optimizer's settings to be tuned first. */
export function searchSpecOf(
  { preset, tune, tuner, trials, trialRuns }: StudyOptions,
  study: StudySpec,
): SettingsSearchSpec | undefined {
  const ofPreset = preset === undefined ? undefined : presetNamed(STUDY_PRESETS, preset).search
  const settings = typeof tune === 'string' ? tune.split(',').map((key) => key.trim()) : undefined
  const terms = given({ settings, tuner: tuner === undefined ? undefined : optimizerOf(tuner), trials, trialRuns })
  if (tune !== undefined || ofPreset) return parseSettingsSearch({ ...ofPreset, ...terms, study })
  if (Object.keys(terms).length > 0) throw InputError.at('', '--tuner, --trials and --trial-runs need --tune')
  return undefined
}
