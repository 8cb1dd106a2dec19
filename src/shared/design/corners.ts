import { createLoop } from '../control/create-loop'
import type { Loop } from '../control/loop'
import type { Pid } from '../control/pid'
import { resolvePlant } from '../plants/plant-spec'
import type { Design } from './design'

/** One of the cases over which a design is judged at its worst. */
export class Corner {
  private readonly pid: Pid = { K: 0.5, Ti: 0.5, Td: 0.5, Tf: 0.5, N: 0.5, b: 0.5, c: 0.5 }

  constructor(
    readonly loop: Loop,
    private readonly gainFactor: number,
  ) {}

  /** The controller as this corner sees it. The object is reused. */
  adjust({ K, Ti, Td, Tf, N, b, c }: Pid): Pid {
    const { pid } = this
    pid.K = K * this.gainFactor
    pid.Ti = Ti
    pid.Td = Td
    pid.Tf = Tf
    pid.N = N
    pid.b = b
    pid.c = c
    return pid
  }
}

/** The nominal case comes first. */
export function cornersOf(design: Design): Corner[] {
  const plant = resolvePlant(design.plant)
  const tolerance = design.gainTolerance
  return (tolerance === 0 ? [1] : [1, 1 - tolerance, 1 + tolerance]).map(
    (factor) => new Corner(createLoop(plant, design), factor),
  )
}
