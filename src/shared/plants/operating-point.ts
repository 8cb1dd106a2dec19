import { z } from 'zod'
import { knownKeys } from '../schema'

/** Where the loop rests before the step, in the plant's units. The model describes changes from there. */
export interface OperatingPoint {
  input: number
  output: number
}

export const ORIGIN: OperatingPoint = { input: 0, output: 0 }

export const DISPLAY_TIME_UNITS = ['ns', 'µs', 'us', 'ms', 's', 'min', 'h'] as const

/** For display only: times in a file are always seconds. */
export interface Units {
  input?: string
  output?: string
  time?: (typeof DISPLAY_TIME_UNITS)[number]
}

export const MAX_UNIT_LENGTH = 40

const level = z.number().min(-1e18).max(1e18).default(0)
const unit = z.string().max(MAX_UNIT_LENGTH).optional()

export const operatingPointSchema: z.ZodType<OperatingPoint> = knownKeys({ input: level, output: level })
export const unitsSchema: z.ZodType<Units> = knownKeys({ input: unit, output: unit, time: z.enum(DISPLAY_TIME_UNITS).optional() })
