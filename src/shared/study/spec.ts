import { z } from 'zod'
import { formatCount } from '../format'
import { functionSpecSchema, type FunctionSpec } from '../functions/spec'
import { InputError } from '../input-error'
import { checked, knownKeys, parseInput } from '../schema'
import {
  completeOptimizerSpec,
  DEFAULT_BUDGET,
  MAX_SEED,
  optimizerSpecSchema,
  RUN_SETTINGS,
  type OptimizerSpec,
} from '../optimizers/spec'
import { type Sweep, type ContenderSpec, contenderSchema, contendersOf, settingsFor } from './contenders'
import { STUDY_LIMITS } from './limits'

/** Optimizers × functions × seeds. Run r of every pair has the seed `seed + r`. */
export interface StudySpec {
  name?: string
  functions: FunctionSpec[]
  optimizers: ContenderSpec[]
  sweep?: Sweep
  budget: number
  /** Whether the budget is multiplied by each function's dimension. */
  perDimension: boolean
  runs: number
  seed: number
  /** A run succeeds if its error is at most this. */
  tolerance: number
  /** The success rate whose budget is looked for. */
  successRate: number
}

/** One run, with the seed and the budget among the optimizer's settings. */
export interface RunSpec {
  function: FunctionSpec
  optimizer: OptimizerSpec
}

export const STUDY_DEFAULTS = { budget: DEFAULT_BUDGET, runs: 20, seed: 1, tolerance: 0.01, successRate: 0.95 } as const

const list = <Item>(item: z.ZodType<Item>, what: string, most: number): z.ZodType<Item[]> =>
  z
    .array(z.unknown())
    .min(1, `a study needs at least one ${what}`)
    .max(most, `a study may have at most ${most} of these`)
    .pipe(z.array(item))

const equalTermsSchema = contenderSchema.refine(
  ({ seed, budget }) => seed === undefined && budget === undefined,
  'the study sets the seed and the budget, so that they are equal for all',
)

export const studySpecSchema: z.ZodType<StudySpec> = knownKeys({
  name: z.string().max(200).optional(),
  functions: list(functionSpecSchema, 'function', STUDY_LIMITS.functions),
  optimizers: list(equalTermsSchema, 'optimizer', STUDY_LIMITS.optimizers),
  sweep: knownKeys({
    setting: z.string().max(100),
    values: list(z.union([z.number(), z.string().max(100), z.boolean()]), 'value to sweep', STUDY_LIMITS.optimizers),
  }).optional(),
  budget: z.number().int().min(1).max(RUN_SETTINGS.budget.max).default(STUDY_DEFAULTS.budget),
  perDimension: z.boolean().default(false),
  runs: z.number().int().min(1).max(STUDY_LIMITS.runs).default(STUDY_DEFAULTS.runs),
  seed: z.number().int().min(0).max(MAX_SEED).default(STUDY_DEFAULTS.seed),
  tolerance: z.number().min(0).default(STUDY_DEFAULTS.tolerance),
  successRate: z.number().gt(0).max(1, 'must be at most 1: 0.95 means 95 %').default(STUDY_DEFAULTS.successRate),
}).transform(checked(checkFeasible))

function checkFeasible(spec: StudySpec): StudySpec {
  const contenders = contendersOf(spec)
  const total = spec.runs * spec.functions.length * contenders.length
  if (total > STUDY_LIMITS.runs)
    throw InputError.at(
      'runs',
      `that makes ${formatCount(total)} runs in all, and the limit is ${formatCount(STUDY_LIMITS.runs)}`,
    )
  for (const { dimension } of spec.functions) {
    for (const contender of contenders) settingsFor(spec, contender, dimension)
  }
  return spec
}

export function parseStudySpec(input: unknown): StudySpec {
  return parseInput(studySpecSchema, input)
}

export const runSpecSchema: z.ZodType<RunSpec> = knownKeys({
  function: functionSpecSchema,
  optimizer: optimizerSpecSchema(),
}).transform(
  checked((spec) => {
    completeOptimizerSpec(spec.optimizer, spec.function.dimension)
    return spec
  }),
)

export function parseRunSpec(input: unknown): RunSpec {
  return parseInput(runSpecSchema, input)
}
