import type { Polynomial } from '../numeric/polynomial'

/**
 * u = K [ (b r - y) + (r - y)/(Ti s) + Td s/(1 + Td s/N) (c r - y) ] / (1 + Tf s).
 * A missing Ti, Td or Tf leaves that part out.
 */
export interface Controller {
  K: number
  Ti?: number
  Td?: number
  Tf?: number
  N?: number
  b?: number
  c?: number
}

/** A controller with every parameter filled in: Ti = ∞, Td = 0 and Tf = 0 leave their parts out. */
export type Pid = Required<Controller>

export const PARAMETER_KEYS = ['K', 'Ti', 'Td', 'Tf', 'N', 'b', 'c'] as const
export type ParameterKey = (typeof PARAMETER_KEYS)[number]

export interface ParameterInfo {
  label: string
  unit: '' | 's'
  /** The scale on which the parameter is searched. */
  scale: 'log' | 'linear'
}

export const PARAMETERS: Record<ParameterKey, ParameterInfo> = {
  K: { label: 'Gain', unit: '', scale: 'log' },
  Ti: { label: 'Integral time', unit: 's', scale: 'log' },
  Td: { label: 'Derivative time', unit: 's', scale: 'log' },
  Tf: { label: 'Output filter time', unit: 's', scale: 'log' },
  N: { label: 'Derivative filter ratio', unit: '', scale: 'log' },
  b: { label: 'Proportional setpoint weight', unit: '', scale: 'linear' },
  c: { label: 'Derivative setpoint weight', unit: '', scale: 'linear' },
}

export function toPid({ K, Ti = Infinity, Td = 0, Tf = 0, N = 10, b = 1, c = 1 }: Controller): Pid {
  return { K, Ti, Td, Tf, N, b, c }
}

/** u = (setpoint · r - feedback · y) / denominator. Each needs room for degree 3. */
export interface PidPolynomials {
  feedback: Polynomial
  setpoint: Polynomial
  denominator: Polynomial
}

/** Writes the controller's polynomials in the variable s / `rate`. */
export function setPidPolynomials(target: PidPolynomials, pid: Pid, rate: number): void {
  const { K, b, c } = pid
  const Td = pid.Td * rate
  const Tf = pid.Tf * rate
  const lag = Td / pid.N
  if (pid.Ti === Infinity) {
    target.feedback.setCubic(K, K * (lag + Td), 0, 0)
    target.setpoint.setCubic(K * b, K * (b * lag + c * Td), 0, 0)
    target.denominator.setCubic(1, lag + Tf, lag * Tf, 0)
  } else {
    const Ti = pid.Ti * rate
    target.feedback.setCubic(K, K * (Ti + lag), K * Ti * (lag + Td), 0)
    target.setpoint.setCubic(K, K * (b * Ti + lag), K * Ti * (b * lag + c * Td), 0)
    target.denominator.setCubic(0, Ti, Ti * (lag + Tf), Ti * lag * Tf)
  }
}
