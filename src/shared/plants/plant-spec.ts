import { z } from 'zod'
import { MAX_PLANT_ORDER, type Plant } from '../control/plant'
import { chosenBy, isRecord, knownKeys, unknownName } from '../input-error'
import { PLANT_PRESETS, type PlantPreset } from './presets'

/** A plant as a design file gives it: a preset's name, a preset with changed constants, or coefficients. */
export type PlantSpec = string | { preset: string; constants?: Record<string, number | undefined> } | Plant

const MAX_COEFFICIENT = 1e150

const presetName = z.string().refine((name) => Object.hasOwn(PLANT_PRESETS, name), {
  error: ({ input }) => unknownName('plant', String(input), Object.keys(PLANT_PRESETS)),
})

const coefficients = z
  .array(z.number().min(-MAX_COEFFICIENT).max(MAX_COEFFICIENT))
  .refine((list) => list.some((coefficient) => coefficient !== 0), 'needs at least one coefficient that is not zero')
  .transform((list) => list.slice(list.findIndex((coefficient) => coefficient !== 0)))
  .refine((list) => list.length <= MAX_PLANT_ORDER + 1, `the order may be at most ${MAX_PLANT_ORDER}`)

const coefficientPlant = knownKeys({
  num: coefficients,
  den: coefficients,
  delay: z.number().min(0).max(1e12).default(0),
}).superRefine(({ num, den }, context) => {
  if (num.length <= den.length) return
  const message = `the plant is improper: its numerator has degree ${num.length - 1}, above the denominator's ${den.length - 1}`
  context.addIssue({ code: 'custom', path: ['num'], message })
})

function presetPlant(name: unknown): z.ZodType<PlantSpec> {
  if (!presetName.safeParse(name).success) return z.object({ preset: presetName })
  const constant = z.number().positive().min(1e-15).max(1e15).optional()
  const shape = Object.fromEntries(Object.keys(PLANT_PRESETS[String(name)].constants).map((key) => [key, constant]))
  return knownKeys({ preset: presetName, constants: knownKeys(shape).optional() })
}

export const plantSpecSchema: z.ZodType<PlantSpec> = chosenBy<PlantSpec>((value) => {
  if (!isRecord(value)) return presetName
  return 'preset' in value || 'constants' in value ? presetPlant(value.preset) : coefficientPlant
})

export function presetOf(spec: PlantSpec): PlantPreset | undefined {
  if (typeof spec === 'string') return PLANT_PRESETS[spec]
  return 'preset' in spec ? PLANT_PRESETS[spec.preset] : undefined
}

export function resolvePlant(spec: PlantSpec): Plant {
  if (typeof spec === 'string') return resolvePlant({ preset: spec })
  if (!('preset' in spec)) return spec
  const preset = PLANT_PRESETS[spec.preset]
  const constants = Object.entries(preset.constants).map(([key, { value }]) => [key, spec.constants?.[key] ?? value] as const)
  return preset.build(Object.fromEntries(constants))
}

export function inputUnitOf(spec: PlantSpec): string {
  return presetOf(spec)?.inputUnit ?? ''
}
