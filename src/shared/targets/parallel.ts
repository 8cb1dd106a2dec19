import type { Controller, ParameterKey } from '../control/pid'

export const THREE_TERMS: readonly ParameterKey[] = ['K', 'Ti', 'Td']

interface ParallelGains<Key extends string> {
  parameters: readonly ParameterKey[]
  toStandard(settings: Record<Key, number>, h: number): Controller
  fromStandard(controller: Controller): Record<Key, number>
}

/** The standard form has no K of 0, so a missing proportional term becomes one that is too small to show. */
const VANISHING_TIME = 1e-9

/** Ki is per second and Kd in seconds. Gains of different signs give a negative time. */
export function fromParallel(Kp: number, Ki: number, Kd: number, h: number): Controller {
  const K = Kp || Ki * VANISHING_TIME * h || (Kd * VANISHING_TIME) / h
  return { K, ...(Ki !== 0 && { Ti: K / Ki }), ...(Kd !== 0 && { Td: Kd / K }) }
}

export function toParallel({ K, Ti = Infinity, Td = 0 }: Controller, factor = 1): [Kp: number, Ki: number, Kd: number] {
  return [factor * K, Ti === Infinity ? 0 : (factor * K) / Ti, Td === 0 ? 0 : factor * K * Td]
}

/** The declarations of a target whose three gains are Kp, Ki and Kd under these names, each times `factor`. */
export function parallelGains<const Key extends string>([p, i, d]: [Key, Key, Key], factor = 1): ParallelGains<Key> {
  return {
    parameters: THREE_TERMS,
    toStandard: (own, h) => fromParallel(own[p] / factor, own[i] / factor, own[d] / factor, h),
    fromStandard(controller) {
      const [Kp, Ki, Kd] = toParallel(controller, factor)
      return { [p]: Kp, [i]: Ki, [d]: Kd } as Record<Key, number>
    },
  }
}

/** A sentence that names the negative gains, if there are any, and goes on with `consequence`. */
export function negativeAmong(gains: Record<string, number>, consequence: string): string | undefined {
  const names = Object.keys(gains).filter((name) => gains[name] < 0)
  return names.length === 0 ? undefined : `${names.join(' and ')} ${names.length === 1 ? 'is' : 'are'} negative, ${consequence}`
}
