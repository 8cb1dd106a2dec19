import { DelayLoop } from './delay/delay-loop'
import type { LinearLaw } from './linear-law'
import type { Loop, StepSettings } from './loop'
import type { Plant } from './plant'
import { RationalLoop } from './rational/rational-loop'

export function createLoop(plant: Plant, step: StepSettings): Loop<LinearLaw> {
  return plant.delay > 0 ? new DelayLoop(plant, step) : new RationalLoop(plant, step)
}
