import type { Controller } from '../../control/pid'
import { roundToDigits } from '../../numeric/rounding'
import { rangeOf } from '../signals/series'
import { LawTerms, type LawFit, type LoopSignals } from './law-terms'

/** The PID law that best explains the input. */
export interface RunningLaw {
  /** Nothing if the law is too poor, or is no PID, to be offered as the present gains. */
  controller?: Controller
  /** That of its action: the sign that the plant's gain must have for the loop to hold. */
  sign: number
  /** The share of the input's changes, as a sum of squares, that it does not explain. */
  unexplained: number
  /** Whether it explains the change from each row to the next: the log then shows every step of the controller. */
  isExact: boolean
  /** The rows at which the input does what the law cannot: a setpoint step that was not logged, or a test signal. */
  kicks: number[]
  /** What the integrator held at the first row, if the log shows it: the input before a bumpless start. */
  bias?: number
}

export const EXACT_LAW = 0.01
const USABLE_LAW = 0.15

/**
 * Regresses the change of the input over some rows on the changes of the law's terms, so that the integrator's state drops
 * out. One row is exact for a controller that was logged at its own pace; more rows suit one that ran faster or slower.
 */
export function runningLaw(signals: LoopSignals): RunningLaw | undefined {
  const terms = new LawTerms(signals)
  const kicks = terms.kicks()
  const fits: LawFit[] = []
  for (const reach of [1, 4, 16, 64].filter((rows) => rows === 1 || 20 * rows < signals.time.length)) {
    fits.push(...terms.fit(reach, kicks))
    if (fits.some(({ unexplained }) => unexplained < EXACT_LAW / 4)) break
  }
  if (fits.length === 0) return undefined
  const { factors, filter, sign, unexplained } = fits.reduce((best, next) =>
    next.unexplained < 0.9 * best.unexplained ? next : best,
  )
  const [K, integral, weighted, derivative = 0, weightedDerivative = 0] = factors
  const span = signals.time[signals.time.length - 1] - signals.time[0]
  const integrates = Math.abs(integral) * span > 0.2 * Math.abs(K)
  const Td = derivative / K
  const moves = signals.setpoint !== undefined && rangeOf(signals.setpoint) > 0
  // A weight of exactly 0 is one that no row shows, as when every step drives the input to its limit.
  const weight = (name: 'b' | 'c', value: number): Partial<Controller> =>
    moves && value !== 0 && value < 0.85 ? { [name]: Math.max(0, Math.round(20 * value) / 20) } : {}
  const controller: Controller = {
    K: roundToDigits(K, 3),
    ...(integrates && { Ti: roundToDigits(K / integral, 3) }),
    // A backward difference lags by half a sample, as a filter would.
    ...(filter !== undefined && { Td: roundToDigits(Td, 3), N: roundToDigits(Td / (filter + terms.interval / 2), 2) }),
    ...weight('b', weighted / K),
    ...(filter !== undefined && weight('c', weightedDerivative / derivative)),
  }
  const isPid = Math.abs(K) > 1e-15 && Math.abs(K) < 1e15 && (!integrates || K * integral > 0)
  return {
    controller: isPid && unexplained < USABLE_LAW ? controller : undefined,
    sign,
    unexplained,
    isExact: fits[0].unexplained < EXACT_LAW / 4,
    kicks,
    bias: unexplained < EXACT_LAW ? terms.bias(K + (integral * terms.interval) / 2) : undefined,
  }
}
