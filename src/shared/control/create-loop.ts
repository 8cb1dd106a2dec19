import type { Loop, StepSettings } from './loop'
import type { Plant } from './plant'
import { RationalLoop } from './rational/rational-loop'

export function createLoop(plant: Plant, step: StepSettings): Loop {
  if (plant.delay > 0) throw new RangeError('Dead time is not supported')
  return new RationalLoop(plant, step)
}
