import { z } from 'zod'
import { METHODS, type Method } from '../targets/laws/generic'
import { knownKeys, parseInput } from '../schema'
import type { ExportSettings } from './export-input'

export const DEFAULT_METHOD: Method = 'tustin'
export const DEFAULT_PREFIX = 'pid'

const limit = z.number().min(-1e30).max(1e30).optional()
const span = z.number().gt(0).min(1e-18).max(1e18).optional()

const settingsSchema: z.ZodType<ExportSettings> = knownKeys({
  sampleTime: z
    .number()
    .refine((seconds) => seconds >= 1e-15 && seconds <= 1e9, 'must be a positive time in seconds, from 1e-15 to 1e9')
    .optional(),
  method: z.enum(Object.keys(METHODS) as Method[]).optional(),
  outputMin: limit,
  outputMax: limit,
  prefix: z
    .string()
    .regex(/^[A-Za-z]\w{0,19}$/, 'must be a letter followed by up to 19 letters, digits or underscores')
    .optional(),
  spans: knownKeys({ measurement: span, output: span }).optional(),
  force: z.boolean().optional(),
}).refine(({ outputMin = -Infinity, outputMax = Infinity }) => outputMin < outputMax, {
  path: ['outputMax'],
  error: 'must be above the lower output limit',
})

export function checkSettings(settings: ExportSettings): ExportSettings {
  return parseInput(settingsSchema, settings)
}
