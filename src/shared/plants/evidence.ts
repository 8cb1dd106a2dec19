import { z } from 'zod'
import { knownKeys } from '../input-error'

/** What a plant was fitted to. It travels with the design, and so with its sessions and their files. */
export interface Evidence {
  fileName?: string
  /** The standard deviation of the measurement's noise, in the unit of the plant's output. */
  noise?: number
  /** The least and the greatest value that was logged, in the plant's units. */
  inputRange?: [low: number, high: number]
  outputRange?: [low: number, high: number]
  /** The frequencies, in rad/s, between which the data says something about the plant. */
  band?: [low: number, high: number]
}

const span = z.tuple([z.number(), z.number()]).refine(([low, high]) => low <= high, 'must be [low, high]')

export const evidenceSchema: z.ZodType<Evidence> = knownKeys({
  fileName: z.string().max(255).optional(),
  noise: z.number().min(0).optional(),
  inputRange: span.optional(),
  outputRange: span.optional(),
  band: span.optional(),
})
