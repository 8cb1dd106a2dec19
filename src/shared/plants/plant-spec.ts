import { z } from 'zod'
import { MAX_COEFFICIENT, MAX_DELAY, MAX_PLANT_ORDER, MIN_COEFFICIENT, type Plant } from '../control/plant'
import { InputError, isRecord, unknownName } from '../input-error'
import { checked, chosenBy, knownKeys } from '../schema'
import { ExpressionFault } from '../numeric/formula/tokens'
import { plantOfFraction } from './expression/fraction'
import { parseExpression, parseStoredExpression } from './expression/parser'
import { PLANT_PRESETS, type PlantConstant, type PlantPreset } from './presets'
import { transferFunctionOf, type MatrixSpec } from './state-space'

/** A plant as a design file gives it: a preset's name, an expression, a preset with changed constants, or coefficients. */
export type PlantSpec = string | { preset: string; constants?: Record<string, number | undefined> } | Plant

const presetName = z.string().refine((name) => Object.hasOwn(PLANT_PRESETS, name), {
  error: ({ input }) => unknownName('plant', String(input), Object.keys(PLANT_PRESETS)),
})

const plantText = z
  .string("must be a preset's name, an expression in quotes, or an object with num and den or with A, B, C and D")
  .superRefine((text, context) => {
    const fault = presetOf(text) ? undefined : faultOfExpression(text)
    if (!fault) return
    // Words alone were meant as a preset's name.
    const isName = /^\s*\p{L}{2}[\p{L}\d_\s-]*$/u.test(text)
    const message = isName ? unknownName('plant', text, Object.keys(PLANT_PRESETS)) : describeFault(text, fault)
    context.addIssue({ code: 'custom', message })
  })

export function faultOfExpression(text: string): ExpressionFault | undefined {
  try {
    parseExpression(text)
    return undefined
  } catch (error) {
    if (error instanceof ExpressionFault) return error
    throw error
  }
}

function describeFault(text: string, { message, start, end }: ExpressionFault): string {
  if (start >= text.length) return text.trim() === '' ? message : `${message} (at its end)`
  const shown = text.slice(start, Math.max(end, start + 8))
  return `${message} (at character ${start + 1}, ${JSON.stringify(shown.length > 30 ? `${shown.slice(0, 30)}…` : shown)})`
}

const coefficient = z
  .number()
  .refine(
    (value) => value === 0 || (Math.abs(value) >= MIN_COEFFICIENT && Math.abs(value) <= MAX_COEFFICIENT),
    'must lie between 1e-150 and 1e150 in magnitude',
  )

const coefficients = z
  .array(coefficient)
  .refine((list) => list.some((value) => value !== 0), 'needs at least one coefficient that is not zero')
  .transform((list) => list.slice(list.findIndex((value) => value !== 0)))
  .refine((list) => list.length <= MAX_PLANT_ORDER + 1, `the order may be at most ${MAX_PLANT_ORDER}`)

const deadTime = z.number().min(0).max(MAX_DELAY).default(0)

const coefficientPlant = knownKeys({
  num: coefficients,
  den: coefficients,
  delay: deadTime,
}).superRefine(({ num, den }, context) => {
  if (num.length <= den.length) return
  const message = `the plant is improper: its numerator has degree ${num.length - 1}, above the denominator's ${den.length - 1}`
  context.addIssue({ code: 'custom', path: ['num'], message })
})

const matrix = chosenBy<MatrixSpec>((value) =>
  Array.isArray(value) ? (value.some(Array.isArray) ? z.array(z.array(z.number())) : z.array(z.number())) : z.number(),
)

/** It is kept as its coefficients. */
const stateSpacePlant = knownKeys({ A: matrix, B: matrix, C: matrix, D: matrix.optional(), delay: deadTime }).transform(
  checked(({ delay, ...matrices }): Plant => {
    const plant = coefficientPlant.safeParse({ ...transferFunctionOf(matrices), delay })
    if (plant.success) return plant.data
    throw InputError.at('A', 'its transfer function has a coefficient outside 1e-150 to 1e150 in magnitude')
  }),
)

function constantSchema({ mayBe }: PlantConstant): z.ZodType<number> {
  const signed =
    mayBe === 'negative'
      ? z.number().refine((value) => value !== 0, 'must not be 0')
      : mayBe
        ? z.number().min(0)
        : z.number().positive()
  return signed.refine(
    (value) => value === 0 || (Math.abs(value) >= 1e-15 && Math.abs(value) <= 1e12),
    'must lie between 1e-15 and 1e12 in magnitude',
  )
}

function presetPlant(name: unknown): z.ZodType<PlantSpec> {
  if (!presetName.safeParse(name).success) return z.object({ preset: presetName })
  const constants = Object.entries(PLANT_PRESETS[String(name)].constants)
  const shape = Object.fromEntries(constants.map(([key, constant]) => [key, constantSchema(constant).optional()]))
  return knownKeys({ preset: presetName, constants: knownKeys(shape).optional() })
}

export const plantSpecSchema: z.ZodType<PlantSpec> = chosenBy<PlantSpec>((value) => {
  if (!isRecord(value)) return value === undefined ? z.string() : plantText
  if (!('num' in value) && ['A', 'B', 'C'].some((key) => key in value)) return stateSpacePlant
  return 'preset' in value || 'constants' in value ? presetPlant(value.preset) : coefficientPlant
})

export function presetNameOf(spec: PlantSpec): string | undefined {
  if (typeof spec === 'string') return Object.hasOwn(PLANT_PRESETS, spec) ? spec : undefined
  return 'preset' in spec ? spec.preset : undefined
}

export function presetOf(spec: PlantSpec): PlantPreset | undefined {
  const name = presetNameOf(spec)
  return name === undefined ? undefined : PLANT_PRESETS[name]
}

/** Every constant of a preset, with its value; other plants have none. */
export function constantsOf(spec: PlantSpec): Record<string, number> {
  const given = typeof spec === 'object' && 'preset' in spec ? spec.constants : undefined
  return Object.fromEntries(
    Object.entries(presetOf(spec)?.constants ?? {}).map(([key, { value }]) => [key, given?.[key] ?? value]),
  )
}

export function resolvePlant(spec: PlantSpec): Plant {
  if (typeof spec === 'string')
    return presetOf(spec) ? resolvePlant({ preset: spec }) : plantOfFraction(parseStoredExpression(spec))
  return 'preset' in spec ? PLANT_PRESETS[spec.preset].build(constantsOf(spec)) : spec
}
