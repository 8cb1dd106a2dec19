import type { Complex } from '../../numeric/roots'
import { openLoopOf } from '../frequency-curve'
import { pidLaw, type Pid } from '../pid'
import { METHODS, type Sampling } from './discrete-pid'
import type { PulseTransfer } from './held-plant'

/** A pulse transfer function at z = exp(j · angle). The phase is continuous in the angle. */
export interface CirclePoint {
  angle: number
  logMagnitude: number
  /** The derivative of `logMagnitude`. */
  slope: number
  phase: number
}

export function isOutside({ re, im }: Complex): boolean {
  return 2 * re + re * re + im * im > 0
}

/** The path from the measurement, without its minus sign. */
export function controllerTransfer(pid: Pid, { sampleTime, method }: Sampling): PulseTransfer {
  const { gain, zeros, poles } = openLoopOf({ num: [1], den: [1], delay: 0 }, pidLaw(pid))
  const { weight } = METHODS[method]
  // s - p = (1 - weight · p T) (z - 1 - root) / (T (1 + weight (z - 1))), and no p lies right of the axis.
  const divisor = ({ re, im }: Complex): number => Math.hypot(1 - weight * re * sampleTime, weight * im * sampleTime)
  const rootOf = (p: Complex): Complex => ({
    re: (sampleTime * (p.re - weight * sampleTime * (p.re * p.re + p.im * p.im))) / divisor(p) ** 2,
    im: (sampleTime * p.im) / divisor(p) ** 2,
  })
  const logOf = (roots: Complex[]): number => roots.reduce((sum, p) => sum + Math.log(divisor(p)), 0)
  const excess = poles.length - zeros.length
  return {
    logGain: Math.log(Math.abs(gain)) + logOf(zeros) - logOf(poles) + excess * Math.log(weight * sampleTime),
    negative: gain < 0,
    zeros: [...zeros.map(rootOf), ...Array.from({ length: excess }, () => ({ re: -1 / weight, im: 0 }))],
    poles: poles.map(rootOf),
    lag: 0,
  }
}

export function inSeries(a: PulseTransfer, b: PulseTransfer): PulseTransfer {
  return {
    logGain: a.logGain + b.logGain,
    negative: a.negative !== b.negative,
    zeros: [...a.zeros, ...b.zeros],
    poles: [...a.poles, ...b.poles],
    lag: a.lag + b.lag,
  }
}

/** A root on the circle counts as inside it. */
export function circlePoint({ logGain, negative, zeros, poles, lag }: PulseTransfer, angle: number): CirclePoint {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  const cosLessOne = -2 * Math.sin(angle / 2) ** 2
  const point = { angle, logMagnitude: logGain, slope: 0, phase: (negative ? Math.PI : 0) - lag * angle }
  const add = (root: Complex, sign: number): void => {
    const re = cosLessOne - root.re
    const im = sin - root.im
    const square = re * re + im * im
    const across = im * cos - re * sin
    point.logMagnitude += (sign * Math.log(square)) / 2
    point.slope += (sign * across) / square
    // z - r is written as -r (1 - z/r) or as z (1 - r/z), so that the bracket stays in the right half plane.
    const rRe = 1 + root.re
    const phase = isOutside(root)
      ? Math.atan2(-root.im, -rRe) + Math.atan2(re * root.im - im * rRe, Math.abs(re * rRe + im * root.im))
      : angle + Math.atan2(across, Math.abs(re * cos + im * sin))
    point.phase += sign * phase
  }
  for (const zero of zeros) add(zero, 1)
  for (const pole of poles) add(pole, -1)
  return point
}
