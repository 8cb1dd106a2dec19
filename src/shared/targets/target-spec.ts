import { z } from 'zod'
import { formatShort } from '../format'
import { isRecord, type Issue } from '../input-error'
import { chosenBy, knownKeys } from '../schema'
import { findTarget, targetNamed, unknownTarget } from './registry'
import type { Limits, Settings, SettingSpec, SettingValue, Target } from './target'

/** A target as a design file gives it. Parsing writes out the usual sample time and limits, and leaves the settings as given. */
export interface TargetSpec {
  name: string
  /** In seconds. */
  sampleTime: number
  /** Absolute, in the target's output units. */
  outputMin?: number
  outputMax?: number
  /** The target's numbers per unit of the plant's input and output. A negative one inverts the signal. */
  outputScale?: number
  measurementScale?: number
  settings?: Settings
}

const MIN_SAMPLE_TIME = 1e-15
const MAX_SAMPLE_TIME = 1e9
const LARGEST = 1e30

const limit = z.number().min(-LARGEST).max(LARGEST).nullish()
const scale = z
  .number()
  .refine((value) => Math.abs(value) >= 1e-12 && Math.abs(value) <= 1e12, 'must lie between 1e-12 and 1e12 in magnitude')
  .optional()

function settingSchema(spec: SettingSpec): z.ZodType<SettingValue> {
  if (spec.choices) return z.enum(spec.choices)
  if (typeof spec.default === 'boolean') return z.boolean()
  const { min = -LARGEST, max = LARGEST } = spec
  const number = (spec.whole ? z.number().int(spec.unit && `must be a whole number of ${spec.unit}`) : z.number())
    .min(min)
    .max(max)
  return spec.nullable ? number.nullable() : number
}

function schemaFor(target: Target): z.ZodType<TargetSpec> {
  const { usual } = target.sampleTime
  const sampleTime = z
    .number({ error: ({ input }) => (input === undefined ? `is required: ${target.title} has no usual one` : undefined) })
    .refine((h) => h >= MIN_SAMPLE_TIME && h <= MAX_SAMPLE_TIME, 'must be a positive time in seconds, from 1e-15 to 1e9')
  const settings = knownKeys({
    ...Object.fromEntries(Object.entries(target.settings).map(([key, spec]) => [key, settingSchema(spec).optional()])),
    ...Object.fromEntries(Object.entries(target.refused ?? {}).map(([key, reason]) => [key, z.never(reason).optional()])),
  })
  return knownKeys({
    name: z.string(),
    sampleTime: usual === undefined ? sampleTime : sampleTime.default(usual),
    outputMin: limit,
    outputMax: limit,
    outputScale: scale,
    measurementScale: scale,
    settings: settings.optional(),
  }).transform(({ outputMin, outputMax, settings: parsed, ...rest }, context) => {
    const given = parsed && (Object.fromEntries(Object.entries(parsed).filter(([, value]) => value !== undefined)) as Settings)
    const issues: Issue[] = []
    const [low, high] = limitsFrom(target, [outputMin ?? undefined, outputMax ?? undefined], given ?? {}, issues)
    const spec = {
      ...rest,
      ...(low > -Infinity && { outputMin: low }),
      ...(high < Infinity && { outputMax: high }),
      ...(given && { settings: given }),
    }
    for (const { path, message } of [...issues, ...faultsOf(target, spec)])
      context.addIssue({ code: 'custom', path: path.split('.'), message })
    return spec
  })
}

/** A limit may also be given under the target's own name for it. */
function limitsFrom(target: Target, stated: (number | undefined)[], given: Settings, issues: Issue[]): Limits {
  const limits = [...stated]
  for (const [key, { role }] of Object.entries(target.settings)) {
    const value = given[key]
    if (typeof value !== 'number') continue
    const implied =
      role === 'low' ? [value] : role === 'high' ? [undefined, value] : role === 'bound' && value > 0 ? [-value, value] : []
    if (implied.some((end, i) => end !== undefined && (limits[i] ??= end) !== end))
      issues.push({ path: `settings.${key}`, message: 'disagrees with outputMin and outputMax; give the limit in one place' })
  }
  const [low, high] = target.output.span?.(withDefaults(target, given)) ?? target.output.usual ?? [-Infinity, Infinity]
  return [limits[0] ?? low, limits[1] ?? high]
}

function faultsOf(target: Target, spec: TargetSpec): Issue[] {
  const settings = withDefaults(target, spec.settings)
  const [low, high] = limitsOf(spec)
  const reversed = ['outputMax', `must be above outputMin, which is ${formatShort(low)}`]
  const own = target.fault?.(settings)
  const timing = target.sampleTime.fault?.(spec.sampleTime, settings)
  return [
    own && [`settings.${own[0]}`, own[1]],
    low < high ? target.output.fault?.([low, high]) : reversed,
    timing && ['sampleTime', timing],
  ]
    .filter((fault) => Array.isArray(fault))
    .map(([path, message]) => ({ path, message }))
}

const schemas = new Map<Target, z.ZodType<TargetSpec>>()

export const targetSpecSchema: z.ZodType<TargetSpec> = chosenBy<TargetSpec>((value) => {
  const target = isRecord(value) && typeof value.name === 'string' ? findTarget(value.name) : undefined
  if (!target) {
    const name = z.string().refine(() => false, { error: ({ input }) => unknownTarget(String(input)) })
    return z.object({ name }, 'must be an object in braces, such as {"name": "klipper"}') as unknown as z.ZodType<TargetSpec>
  }
  const schema = schemas.get(target) ?? schemaFor(target)
  schemas.set(target, schema)
  return schema
})

export function limitsOf({ outputMin = -Infinity, outputMax = Infinity }: TargetSpec): Limits {
  return [outputMin, outputMax]
}

export function isLimitSetting({ role }: SettingSpec): boolean {
  return role === 'low' || role === 'high' || role === 'bound'
}

/** Every setting but the other names for the limits, which appear only if they were given. */
export function withDefaults(target: Target, given: Settings = {}): Settings {
  const own = Object.entries(target.settings).filter(([, spec]) => !isLimitSetting(spec))
  return { ...Object.fromEntries(own.map(([key, spec]) => [key, spec.default])), ...given }
}

/** Whether the settings hold gains: the present ones. */
export function hasGains({ name, settings = {} }: TargetSpec): boolean {
  return Object.keys(settings).some((key) => targetNamed(name).settings[key].role === 'gain')
}
