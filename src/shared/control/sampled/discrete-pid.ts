import type { Pid } from '../pid'

/** Each replaces s by (z - 1)/(T (weight · z + 1 - weight)). */
export const METHODS = {
  tustin: { label: 'Tustin', weight: 0.5 },
  'backward-euler': { label: 'backward Euler', weight: 1 },
} as const
export type Method = keyof typeof METHODS

export interface Sampling {
  /** In seconds. */
  sampleTime: number
  method: Method
}

/** The constants of the difference equations, which the exported C shares. All are increments, for tiny sample times. */
export interface PidCoefficients {
  /** The share of the newest sample in an integration step. */
  weight: number
  integralGain: number
  derivativeGain: number
  derivativeDecay: number
  /** 0 without an output filter. */
  filterGain: number
}

export function pidCoefficients({ K, Ti, Td, Tf, N }: Pid, { sampleTime, method }: Sampling): PidCoefficients {
  const { weight } = METHODS[method]
  const lag = Td / N + weight * sampleTime
  return {
    weight,
    integralGain: (K * sampleTime) / Ti,
    derivativeGain: (K * Td) / lag,
    derivativeDecay: Td > 0 ? sampleTime / lag : 0,
    filterGain: Tf > 0 ? sampleTime / (Tf + weight * sampleTime) : 0,
  }
}

/** Beyond this sample time the derivative's pole is negative, and its part of the output alternates in sign. */
export function longestWithoutRinging({ Td, N }: Pid, method: Method): number {
  return Td > 0 ? Td / N / (1 - METHODS[method].weight) : Infinity
}

/** The controller from rest, without output limits: call the result once per sample. */
export function discretePid(pid: Pid, sampling: Sampling): (setpoint: number, measurement: number) => number {
  const { K, b, c } = pid
  const { weight, integralGain, derivativeGain, derivativeDecay, filterGain } = pidCoefficients(pid, sampling)
  const last = { integral: 0, derivative: 0, error: 0, derivativeInput: 0, sum: 0, output: 0 }
  return (setpoint, measurement) => {
    const error = setpoint - measurement
    const derivativeInput = c * setpoint - measurement
    last.integral += integralGain * (weight * error + (1 - weight) * last.error)
    last.derivative += derivativeGain * (derivativeInput - last.derivativeInput) - derivativeDecay * last.derivative
    const sum = K * (b * setpoint - measurement) + last.integral + last.derivative
    last.output = filterGain === 0 ? sum : last.output + filterGain * (weight * sum + (1 - weight) * last.sum - last.output)
    last.error = error
    last.derivativeInput = derivativeInput
    last.sum = sum
    return last.output
  }
}
