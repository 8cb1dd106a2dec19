import { createLoop } from '../control/create-loop'
import { continuousShape, type LoopShape } from '../control/frequency-curve'
import { LinearLaw } from '../control/linear-law'
import type { ClosedLoop } from '../control/loop'
import { pidLaw, type Controller } from '../control/pid'
import type { Plant } from '../control/plant'
import { HASTY } from '../control/sampled/effort'
import { SampledLoop } from '../control/sampled/sampled-loop'
import { type StepOptions } from '../control/sampled/sampled-steps'
import { readingsFor } from '../control/sampled/step-record'
import { resolvePlant } from '../plants/plant-spec'
import { uncertainQuantities, describeShare, plantVariants } from '../plants/uncertainty'
import { deploymentOf, figureTerms, objectiveTerms, type Design } from './design'

/** A plant, and the factor on the controller's gains, at which a design is judged. */
export interface Case {
  plant: Plant
  gainFactor: number
  /** By how many seconds the dead time may be longer still. */
  delayRoom?: number
  /** Such as "gain +10 %, K −2 %", or "nominal". */
  label: string
}

/** One of the cases over which a design is judged at its worst, with its loop. */
export interface Corner extends Case {
  loop: ClosedLoop
  /** Closes the loop with the controller as this corner sees it, and tells whether it is stable. */
  close(controller: Controller): boolean
  /** The open loop as it was last closed; none if the controller does nothing. */
  shape(): LoopShape | undefined
}

/** A search ranks its candidates hastily, and asks only for the figures of its cost. */
export type Purpose = 'report' | 'search'

const CLOSE_GAINS = 0.02

/** A sampled step is followed no further than the figures of the design's cost need. */
function searchOptions(design: Design): StepOptions {
  const asked = [...objectiveTerms(design), ...figureTerms(design.constraints)].map(({ key }) => key)
  const readings = readingsFor(asked)
  const { overshootPercent = 100, undershootPercent = 100 } = design.constraints
  const tolerance =
    readings.area || readings.peaks || asked.includes('loadIae')
      ? Math.max(1e-6, Math.min(HASTY.tolerance, overshootPercent / 200, undershootPercent / 200))
      : design.band
  return { effort: { ...HASTY, tolerance }, readings }
}

function cornerAt(design: Design, at: Case, purpose: Purpose): Corner {
  const deployment = deploymentOf(design)
  if (!deployment) {
    const loop = createLoop(at.plant, design)
    const law = new LinearLaw()
    return {
      ...at,
      loop,
      close: (controller) => loop.close(pidLaw(controller, at.gainFactor, law)),
      shape: () => continuousShape(at.plant, law),
    }
  }
  const options = purpose === 'search' ? searchOptions(design) : undefined
  const loop = new SampledLoop(at.plant, deployment.wiring, design, options)
  return {
    ...at,
    loop,
    close: (controller) => loop.close(deployment.lawOf(deployment.settingsOf(controller), at.gainFactor)),
    shape: () => loop.shape(),
  }
}

/**
 * The nominal case, then every combination of extremes, for the plant and each alternative. K and the plant's gain act
 * alike on L, but not on the control signal or on a load, whose worst cases have one high and the other low; so their
 * mixed corners are kept.
 */
export function casesOf(design: Design): Case[] {
  const offsets = design.gainTolerance === 0 ? [0] : [-design.gainTolerance, design.gainTolerance]
  return [design.plant, ...(design.alternatives ?? [])].flatMap((spec, index) => {
    const { nominal, extremes } = plantVariants(spec, design.uncertainty)
    const caseOf = (plant: Plant, offset: number, changes: string[]): Case => {
      const parts = [...(index > 0 ? [`alternative ${index}`] : []), ...changes, ...(offset ? [describeShare('K', offset)] : [])]
      const delayRoom = nominal.delay * (1 + (design.uncertainty?.delay ?? 0)) - plant.delay
      return { plant, gainFactor: 1 + offset, delayRoom, label: parts.join(', ') || 'nominal' }
    }
    const others = extremes.flatMap(({ plant, changes }) =>
      offsets.filter((offset) => offset !== 0 || changes.length > 0).map((offset) => caseOf(plant, offset, changes)),
    )
    return [caseOf(nominal, 0, []), ...others]
  })
}

export function cornersOf(design: Design, purpose: Purpose = 'report'): Corner[] {
  const { gainTolerance, uncertainty } = design
  // Between two gains so close the worst case is at one of them, but for rare exceptions that the final judgement finds.
  const isFlanked = gainTolerance > 0 && gainTolerance <= CLOSE_GAINS && uncertainQuantities(uncertainty).length === 0
  const skipsMiddle = purpose === 'search' && isFlanked
  return casesOf(design)
    .filter(({ gainFactor }) => !(skipsMiddle && gainFactor === 1))
    .map((at) => cornerAt(design, at, purpose))
}

/** With several crossovers, a loop that is stable at this corner and at the next can be lost at a dead time between them. */
export function isLostAtLongerDelay({ loop, delayRoom = 0 }: Corner): boolean {
  return delayRoom > 0 && loop.figure('delayMargin') < delayRoom
}

export function nominalCorner(design: Design): Corner {
  return cornerAt(design, { plant: resolvePlant(design.plant), gainFactor: 1, label: 'nominal' }, 'report')
}
