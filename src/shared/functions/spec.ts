import { z } from 'zod'
import { designSchema, type Design } from '../design/design'
import { searchedKeys } from '../design/searched-keys'
import { tunableDesign } from '../design/tunable'
import { InputError, isRecord, unknownName } from '../input-error'
import { checked, chosenBy, knownKeys } from '../schema'
import { MAX_SEED } from '../optimizers/spec'
import { defaultDimension, dimensionsText, findFunction, FUNCTIONS, hasDimension } from './catalogue'
import type { Motion } from './definition'
import { parseExpression } from './expression/parse'

export const MAX_DIMENSION = 1000
export const MOTIONS: readonly Motion[] = ['none', 'drift', 'jump']
export const DEFAULT_BOUNDS = [-10, 10] as const

/** What may be done to any function but a design. */
export interface Variation {
  shift?: boolean
  rotate?: boolean
  motion?: Motion
  /** The standard deviation of the noise on each call. */
  noise?: number
  /** The seed of the shift, the rotation, the motion and a generated CEC2015 instance. */
  instance?: number
}

export interface FunctionSpec extends Variation {
  /** A name from the catalogue, `expression` or `design`. */
  name: string
  dimension: number
  expression?: string
  /** An expression's bounds: one for all the variables, or one each. */
  lower?: number[]
  upper?: number[]
  maximise?: boolean
  design?: Design
  /** The best value of an expression or of a design's objective, if the user knows it. */
  optimum?: number
}

type Unchecked = Omit<FunctionSpec, 'dimension'> & { dimension?: number }

const dimension = z.number().int().min(1).max(MAX_DIMENSION).optional()
const magnitude = z.number().min(-1e100).max(1e100)
const ends = z.array(magnitude).min(1).max(MAX_DIMENSION).optional()
const varied = {
  name: z.string(),
  dimension,
  shift: z.boolean().optional(),
  rotate: z.boolean().optional(),
  motion: z.enum(MOTIONS).optional(),
  noise: z.number().min(0).max(1e100).optional(),
  instance: z.number().int().min(0).max(MAX_SEED).optional(),
}

const SCHEMAS = {
  catalogue: knownKeys(varied),
  expression: knownKeys({
    ...varied,
    expression: z.string(),
    lower: ends,
    upper: ends,
    maximise: z.boolean().optional(),
    optimum: magnitude.optional(),
  }),
  design: knownKeys({ name: z.string(), dimension, design: designSchema, optimum: z.number().gt(0).optional() }),
}

/** Fills in the dimension. Its output is itself a valid input. */
export const functionSpecSchema: z.ZodType<FunctionSpec> = chosenBy((value) => {
  const name = isRecord(value) ? value.name : undefined
  const schema: z.ZodType<Unchecked> = name === 'expression' || name === 'design' ? SCHEMAS[name] : SCHEMAS.catalogue
  return schema.transform(checked((spec) => ({ ...spec, dimension: dimensionOf(spec) })))
})

function dimensionOf(spec: Unchecked): number {
  if (spec.design) {
    const { ranges } = tunableDesign(spec.design)
    return searchedKeys(ranges).length
  }
  if (spec.expression !== undefined) return expressionDimension(spec, parseExpression(spec.expression).highestVariable)
  const definition = findFunction(spec.name)
  if (!definition)
    throw InputError.at(
      'name',
      unknownName(
        'function',
        spec.name,
        FUNCTIONS.map(({ name }) => name),
      ),
    )
  if (spec.dimension !== undefined && !hasDimension(definition, spec.dimension))
    throw InputError.at('dimension', `${spec.name} has ${dimensionsText(definition)} dimensions, not ${spec.dimension}`)
  return spec.dimension ?? defaultDimension(definition)
}

function expressionDimension(spec: Unchecked, highestVariable: number): number {
  const count = spec.dimension ?? Math.min(highestVariable || 2, MAX_DIMENSION)
  if (highestVariable > count) throw InputError.at('expression', `it uses x${highestVariable}, but the dimension is ${count}`)
  for (const key of ['lower', 'upper'] as const) {
    const given = spec[key]?.length ?? 1
    if (given !== 1 && given !== count)
      throw InputError.at(key, `give one bound for all the variables, or ${count}; not ${given}`)
  }
  const { lower, upper } = expressionBounds({ ...spec, dimension: count })
  const reversed = lower.findIndex((low, i) => low >= upper[i])
  if (reversed >= 0)
    throw InputError.at('upper', `must be above the lower bound, which is ${lower[reversed]} for x${reversed + 1}`)
  return count
}

export function expressionBounds(spec: FunctionSpec): { lower: number[]; upper: number[] } {
  const each = (given: number[]): number[] => Array.from({ length: spec.dimension }, (_, i) => given[i] ?? given[0])
  return { lower: each(spec.lower ?? [DEFAULT_BOUNDS[0]]), upper: each(spec.upper ?? [DEFAULT_BOUNDS[1]]) }
}

/** The variation with its defaults, which a catalogue entry may set. */
export function variationOf(spec: FunctionSpec): Required<Variation> {
  const definition = findFunction(spec.name)
  return {
    shift: spec.shift ?? false,
    rotate: spec.rotate ?? false,
    motion: spec.motion ?? definition?.motion ?? 'none',
    noise: spec.noise ?? definition?.noise ?? 0,
    instance: spec.instance ?? 1,
  }
}
