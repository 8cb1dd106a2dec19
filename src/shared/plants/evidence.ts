import { z } from 'zod'
import { samePlant } from '../control/plant'
import { knownKeys } from '../schema'
import { plantSpecSchema, resolvePlant, type PlantSpec } from './plant-spec'

export const MAX_LOG_POINTS = 1000
export const MAX_RESPONSE_POINTS = 500
export const MAX_FILE_NAME = 255

/** A time log, in seconds and the plant's units: lists of one length, in order of time. The input is held from each point on. */
export interface EvidenceLog {
  time: number[]
  input: number[]
  output: number[]
  /** The fitted model's output, with the offset and the starting state that were fitted too. */
  fit?: number[]
  setpoint?: number[]
}

/** A measured frequency response: lists of one length, by rising frequency in rad/s. */
export interface EvidenceResponse {
  frequency: number[]
  real: number[]
  imaginary: number[]
}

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
  /** The plant as it was fitted; the design's own may have been edited since. */
  plant?: PlantSpec
  fitPercent?: number
  /** Why that plant may be far off. */
  doubts?: string[]
  log?: EvidenceLog
  response?: EvidenceResponse
}

export function isEditedSinceFit({ plant: fitted }: Evidence, plant: PlantSpec): boolean {
  return fitted !== undefined && !samePlant(resolvePlant(fitted), resolvePlant(plant))
}

const span = z.tuple([z.number(), z.number()]).refine(([low, high]) => low <= high, 'must be [low, high]')

function points(most: number, value: z.ZodNumber = z.number()): z.ZodType<number[]> {
  return z.array(value).min(2, 'needs at least 2 points').max(most, `may hold at most ${most} points`)
}

const rising = (values: number[]): boolean => values.every((value, i) => i === 0 || value >= values[i - 1])
const ofOneLength = (lists: Record<string, number[] | undefined>): boolean =>
  new Set(Object.values(lists).flatMap((list) => list?.length ?? [])).size === 1

const logSchema = knownKeys({
  time: points(MAX_LOG_POINTS).refine(rising, 'must be in rising order'),
  input: points(MAX_LOG_POINTS),
  output: points(MAX_LOG_POINTS),
  fit: points(MAX_LOG_POINTS).optional(),
  setpoint: points(MAX_LOG_POINTS).optional(),
}).refine(ofOneLength, 'its lists must be of one length')

const responseSchema = knownKeys({
  frequency: points(MAX_RESPONSE_POINTS, z.number().gt(0)).refine(rising, 'must be in rising order'),
  real: points(MAX_RESPONSE_POINTS),
  imaginary: points(MAX_RESPONSE_POINTS),
}).refine(ofOneLength, 'its lists must be of one length')

export const evidenceSchema: z.ZodType<Evidence> = knownKeys({
  fileName: z.string().max(MAX_FILE_NAME).optional(),
  noise: z.number().min(0).optional(),
  inputRange: span.optional(),
  outputRange: span.optional(),
  band: span.optional(),
  plant: plantSpecSchema.optional(),
  fitPercent: z.number().max(100).optional(),
  doubts: z.array(z.string().max(1000)).max(10).optional(),
  log: logSchema.optional(),
  response: responseSchema.optional(),
})
