import { createLoop } from '../control/create-loop'
import type { Loop } from '../control/loop'
import type { Pid } from '../control/pid'
import type { Plant } from '../control/plant'
import { describeShare, plantVariants, uncertainQuantities } from '../plants/uncertainty'
import type { Design } from './design'

/** One of the cases over which a design is judged at its worst. */
export class Corner {
  private readonly pid: Pid = { K: 0.5, Ti: 0.5, Td: 0.5, Tf: 0.5, N: 0.5, b: 0.5, c: 0.5 }

  constructor(
    readonly loop: Loop,
    /** The factor on K. It is not in `plant`. */
    readonly gainFactor: number,
    readonly plant: Plant,
    /** Such as "gain +10 %, K −2 %", or "nominal". */
    readonly label: string,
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

/**
 * The nominal case, then every combination of extremes. K and the plant's gain act alike on L, but not on the control
 * signal or on a load, whose worst cases have one high and the other low; so their mixed corners are kept.
 */
export function cornersOf(design: Design): Corner[] {
  const { nominal, extremes } = plantVariants(design.plant, design.uncertainty)
  const corner = (plant: Plant, offset: number, changes: string[]): Corner => {
    const label = [...changes, ...(offset === 0 ? [] : [describeShare('K', offset)])].join(', ')
    return new Corner(createLoop(plant, design), 1 + offset, plant, label || 'nominal')
  }
  const offsets = design.gainTolerance === 0 ? [0] : [-design.gainTolerance, design.gainTolerance]
  const others = extremes.flatMap(({ plant, changes }) =>
    offsets.filter((offset) => offset !== 0 || changes.length > 0).map((offset) => corner(plant, offset, changes)),
  )
  return [corner(nominal, 0, []), ...others]
}

/** Such as "K ± 2 %, delay ± 10 %", or "nominal". */
export function describeCorners({ gainTolerance, uncertainty }: Pick<Design, 'gainTolerance' | 'uncertainty'>): string {
  const quantities = uncertainQuantities({ K: gainTolerance, ...uncertainty })
  return quantities.map(([name, share]) => describeShare(name, share, '± ')).join(', ') || 'nominal'
}
