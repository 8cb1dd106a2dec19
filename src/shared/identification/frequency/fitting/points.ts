/** A measured response, by strictly rising frequency. */
export interface Points {
  /** In rad/s. */
  omega: number[]
  /** The natural logarithm of the gain. */
  logGain: number[]
  /** In radians, on any turn. */
  phase: number[]
  /** 1 for the best points, and less in proportion as a point's noise is greater. */
  weight: number[]
}

export function pickPoints({ omega, logGain, phase, weight }: Points, indices: number[]): Points {
  const picked = (values: number[]): number[] => indices.map((i) => values[i])
  return { omega: picked(omega), logGain: picked(logGain), phase: picked(phase), weight: picked(weight) }
}

export function pointsWhere(points: Points, keeps: (index: number) => boolean): Points {
  return pickPoints(points, points.omega.map((_, i) => i).filter(keeps))
}

export function bandOf({ omega }: Pick<Points, 'omega'>): [low: number, high: number] {
  return [omega[0], omega[omega.length - 1]]
}

/** The same angle within half a turn of zero. */
export function wrapped(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI))
}

export function cartesian({ omega, logGain, phase }: Omit<Points, 'weight'>): {
  frequency: number[]
  real: number[]
  imaginary: number[]
} {
  return {
    frequency: omega,
    real: logGain.map((value, i) => Math.exp(value) * Math.cos(phase[i])),
    imaginary: logGain.map((value, i) => Math.exp(value) * Math.sin(phase[i])),
  }
}
