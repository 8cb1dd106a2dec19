import { LinearLaw } from './linear-law'

/**
 * u = K [ (b r - y) + (r - y)/(Ti s) + Td s/(1 + Td s/N) (c r - y) ] / (1 + Tf s).
 * A missing Ti, Td or Tf leaves that part out. A notch puts (s² + 2ζdωs + ω²)/(s² + 2ζωs + ω²) on the whole output.
 */
export interface Controller {
  K: number
  Ti?: number
  Td?: number
  Tf?: number
  N?: number
  b?: number
  c?: number
  /** ω in rad/s; without it there is no notch. */
  notchFrequency?: number
  /** ζ */
  notchWidth?: number
  /** d, the gain at ω. */
  notchDepth?: number
}

/** A controller with every parameter filled in: Ti = ∞, Td = 0, Tf = 0 and a notch at 0 leave their parts out. */
export type Pid = Required<Controller>

const PID_KEYS = ['K', 'Ti', 'Td', 'Tf', 'N', 'b', 'c'] as const
export const NOTCH_KEYS = ['notchFrequency', 'notchWidth', 'notchDepth'] as const
export const PARAMETER_KEYS = [...PID_KEYS, ...NOTCH_KEYS] as const
export type ParameterKey = (typeof PARAMETER_KEYS)[number]

export interface ParameterInfo {
  label: string
  unit: '' | 's' | 'rad/s'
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
  notchFrequency: { label: 'Notch frequency', unit: 'rad/s', scale: 'log' },
  notchWidth: { label: 'Notch width ζ', unit: '', scale: 'log' },
  notchDepth: { label: 'Notch depth, as the gain at its centre', unit: '', scale: 'log' },
}

export function toPid(controller: Controller): Pid {
  const { K, Ti = Infinity, Td = 0, Tf = 0, N = 10, b = 1, c = 1 } = controller
  const { notchFrequency = 0, notchWidth = 0.5, notchDepth = 0.1 } = controller
  return { K, Ti, Td, Tf, N, b, c, notchFrequency, notchWidth, notchDepth }
}

/** The time in which the integral follows a limited output: between Td and Ti, as Åström and Hägglund advise. */
export function trackingTime({ Ti, Td }: Pid): number {
  return Td > 0 ? Math.min(Ti, Math.sqrt(Ti * Td)) : Ti
}

/** The continuous controller's law, with K times `gainFactor`. A search passes the same `law` each time, to be overwritten. */
export function pidLaw(controller: Controller, gainFactor = 1, law = new LinearLaw()): LinearLaw {
  const { Ti, Td, Tf, N, b, c, notchFrequency, notchWidth, notchDepth } = toPid(controller)
  const K = controller.K * gainFactor
  const lag = Td / N
  law.poleCount = 0
  if (Ti === Infinity) {
    law.feedback.setCubic(K, K * (lag + Td), 0, 0)
    law.setpoint.setCubic(K * b, K * (b * lag + c * Td), 0, 0)
    law.denominator.setCubic(1, lag + Tf, lag * Tf, 0)
  } else {
    law.feedback.setCubic(K, K * (Ti + lag), K * Ti * (lag + Td), 0)
    law.setpoint.setCubic(K, K * (b * Ti + lag), K * Ti * (b * lag + c * Td), 0)
    law.denominator.setCubic(0, Ti, Ti * (lag + Tf), Ti * lag * Tf)
    law.addPole(0, 0)
  }
  if (Td > 0) law.addPole(-N / Td, 0)
  if (Tf > 0) law.addPole(-1 / Tf, 0)
  if (notchFrequency > 0) addNotch(law, notchFrequency, notchWidth, notchDepth)
  return law
}

function addNotch(law: LinearLaw, omega: number, zeta: number, depth: number): void {
  const square = 1 / (omega * omega)
  law.feedback.multiplyBy(1, (2 * zeta * depth) / omega, square)
  law.setpoint.multiplyBy(1, (2 * zeta * depth) / omega, square)
  law.denominator.multiplyBy(1, (2 * zeta) / omega, square)
  const spread = Math.sqrt(Math.abs(1 - zeta * zeta))
  if (zeta < 1) {
    law.addPole(-zeta * omega, spread * omega)
    law.addPole(-zeta * omega, -spread * omega)
  } else {
    law.addPole(-omega / (zeta + spread), 0)
    law.addPole(-omega * (zeta + spread), 0)
  }
}

export function isNotchKey(key: string): boolean {
  return NOTCH_KEYS.some((notch) => notch === key)
}
