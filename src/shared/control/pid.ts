import { LinearLaw } from './linear-law'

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

/** The continuous controller's law, with K times `gainFactor`. A search passes the same `law` each time, to be overwritten. */
export function pidLaw(controller: Controller, gainFactor = 1, law = new LinearLaw()): LinearLaw {
  const { Ti, Td, Tf, N, b, c } = toPid(controller)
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
  return law
}
