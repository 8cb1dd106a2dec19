import type { Pid } from './pid'

// Each form describes the same controller as `Pid`, filters included. Ti = ∞, Ki = 0, Td = 0, Kd = 0 and Tf = 0 leave
// their parts out. Tdf is the time constant of the derivative's filter.

/** u = [ Kp (b r - y) + Ki (r - y)/s + Kd s/(1 + Tdf s) (c r - y) ] / (1 + Tf s) */
export type ParallelForm = Record<'Kp' | 'Ki' | 'Kd' | 'Tdf' | 'Tf' | 'b' | 'c', number>

/**
 * u = Ks (1 + 1/(Tis s)) (1 + Tds s)/(1 + Tdf s) (F r - y) / (1 + Tf s).
 * Setpoint weights have no counterpart here; they become F = (F0 + F1 s + F2 s²)/((1 + Tis s)(1 + Tds s)),
 * without the factor in Tis if there is no integral action.
 */
export type SeriesForm = Record<'Ks' | 'Tis' | 'Tds' | 'Tdf' | 'Tf' | 'F0' | 'F1' | 'F2', number>

/** The standard form on signals in percent of their spans, with the gain ±100/PB and times in the chosen unit. */
export type BandForm = Pick<Pid, 'Ti' | 'Td' | 'Tf' | 'N' | 'b' | 'c'> & {
  PB: number
  /** Reverse action lowers the output as the measurement rises, as a positive K does. */
  action: 'reverse' | 'direct'
}

/** The width of each signal's range, in the units of the plant's model. */
export interface Spans {
  measurement: number
  output: number
}

export const PERCENT_SPANS: Spans = { measurement: 100, output: 100 }

export function toParallel({ K, Ti, Td, Tf, N, b, c }: Pid): ParallelForm {
  return { Kp: K, Ki: Ti === Infinity ? 0 : K / Ti, Kd: Td === 0 ? 0 : K * Td, Tdf: Td / N, Tf, b, c }
}

/** The least Ti at which the zeros are real. It is 4 Td only for an unfiltered derivative. */
export function leastSeriesTi({ Td, N }: Pid): number {
  return (Math.sqrt(Td) + Math.sqrt(Td + Td / N)) ** 2
}

/** Undefined if the controller's zeros are complex. Of two real ones, the slower goes to the integral. */
export function toSeries({ K, Ti, Td, Tf, N, b, c }: Pid): SeriesForm | undefined {
  const Tdf = Td / N
  const weighted = b * Tdf + c * Td
  if (Ti === Infinity) return { Ks: K, Tis: Ti, Tds: Td + Tdf, Tdf, Tf, F0: b, F1: weighted, F2: 0 }
  const sum = Ti + Tdf
  const discriminant = (Ti - Tdf) ** 2 - 4 * Ti * Td
  // Rounding must not turn a double zero into a complex pair.
  if (discriminant < -8 * Number.EPSILON * sum * sum) return undefined
  const Tis = (sum + Math.sqrt(Math.max(0, discriminant))) / 2
  const share = Tis / Ti
  return { Ks: K * share, Tis, Tds: (Td + Tdf) / share, Tdf, Tf, F0: 1, F1: b * Ti + Tdf, F2: Ti * weighted }
}

export function toBand({ K, Ti, Td, Tf, N, b, c }: Pid, secondsPerUnit: number, spans: Spans = PERCENT_SPANS): BandForm {
  return {
    PB: (100 * (spans.output / spans.measurement)) / Math.abs(K),
    action: K > 0 ? 'reverse' : 'direct',
    Ti: Ti / secondsPerUnit,
    Td: Td / secondsPerUnit,
    Tf: Tf / secondsPerUnit,
    N,
    b,
    c,
  }
}
