import { z } from 'zod'
import { formatShort } from '../format'
import { InputError, isRecord } from '../input-error'
import { parseInput } from '../schema'

const PARALLEL_KEYS = ['Kp', 'Ki', 'Kd'] as const
const STANDARD_KEYS = ['K', 'Ti', 'Td'] as const

/** The limits of K, Ti and Td. */
const SMALLEST = 1e-18
const LARGEST = 1e18
/** K (1 + 1/(Ti s)) is Ki/s to within ω Ti: 1e-9 up to a million rad/s. */
const INTEGRAL_ALONE_TI = 1e-15
/** No Ti that was meant as one is shorter. */
const LONGEST_STAND_IN_TI = 1e-9

const gain = z.number().default(0)
const gainsSchema = z.object({ Kp: gain, Ki: gain, Kd: gain })

function hasParallelGains(controller: unknown): controller is Record<string, unknown> {
  return isRecord(controller) && PARALLEL_KEYS.some((key) => key in controller)
}

/**
 * A `controller` with Kp + Ki/s + Kd s rewritten as K, Ti and Td; its other keys, and any other value, stay as they are.
 * The paths of an `InputError` are keys of the controller.
 */
export function withStandardGains(controller: unknown): unknown {
  if (!hasParallelGains(controller)) return controller
  const mixed = STANDARD_KEYS.find((key) => controller[key] !== undefined)
  if (mixed) throw InputError.at(mixed, 'give either K, Ti and Td or Kp, Ki and Kd, not some of each')
  const others = Object.entries(controller).filter(([key]) => !PARALLEL_KEYS.some((parallel) => parallel === key))
  return { ...standardGains(parseInput(gainsSchema, controller)), ...Object.fromEntries(others) }
}

function standardGains({ Kp, Ki, Kd }: z.infer<typeof gainsSchema>): { K: number; Ti?: number; Td?: number } {
  if (Kp === 0) {
    if (Kd !== 0) throw InputError.at('Kp', 'must not be 0 beside Kd: the derivative time, and so its filter, is Kd/Kp')
    if (Ki === 0) throw InputError.at('Kp', 'Kp and Ki must not both be 0')
    const Ti = Math.max(INTEGRAL_ALONE_TI, 10 ** Math.ceil(Math.log10((2 * SMALLEST) / Math.abs(Ki))))
    if (Ti > LONGEST_STAND_IN_TI) throw InputError.at('Ki', 'alone, it must be at least 2e-9 in magnitude')
    return { K: checked('Ki', Ki * Ti), Ti }
  }
  return {
    K: checked('Kp', Kp),
    ...(Ki === 0 ? {} : { Ti: checked('Ki', time('Ki', Kp / Ki)) }),
    ...(Kd === 0 ? {} : { Td: checked('Kd', time('Kd', Kd / Kp)) }),
  }
}

function time(key: string, ratio: number): number {
  if (ratio < 0) throw InputError.at(key, 'must have the sign of Kp; for reverse action, make all the gains negative')
  return ratio
}

function checked(key: string, value: number): number {
  if (!(Math.abs(value) >= SMALLEST && Math.abs(value) <= LARGEST))
    throw InputError.at(key, 'is too large or too small: K, Ti and Td must lie between 1e-18 and 1e18 in magnitude')
  // 0.1/2 is 0.05, without the last bit's rounding.
  return Number(value.toPrecision(15))
}

/** What to tell of a controller, in standard form, that stands for integral action alone. */
export function integralAloneNotice({ K, Ti, Td = 0 }: { K?: number; Ti?: number; Td?: number }): string | undefined {
  if (K === undefined || Ti === undefined || Ti > LONGEST_STAND_IN_TI || Td > 0) return undefined
  return `This is integral action alone, with Ki = ${formatShort(K / Ti)} per second. It is written as K = Ki·Ti with a very short Ti; set Kp = 0 and Ki on the device, not these two.`
}
