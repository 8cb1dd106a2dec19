import type { ControllerForm } from '../control/controller-form'
import type { Plant } from '../control/plant'
import { roundToDigits } from '../numeric/rounding'
import { adviceFor, type Advice } from '../plants/advice/advice'
import type { Range } from '../plants/presets'
import type { Deployment } from '../targets/deployment'

/** How far beyond the ranges of a linear loop to search, below and above. A winding integral wants a far longer Ti. */
const ROOM = { K: [2, 2], Ti: [2, 10], Td: [2, 2], Tf: [1, 1] } as const

/** The plant with the delay that sampling adds: half a sample for the hold, the computing delay, and any averaging. */
export function plantAsSampled(plant: Plant, deployment: Deployment): Plant {
  const { sampleTime, computingDelay } = deployment.wiring
  const { windows } = deployment.target.terms(deployment.settingsOf({ K: 1 }), sampleTime)
  return { ...plant, delay: plant.delay + sampleTime * (computingDelay + (windows?.output ?? 1) / 2) }
}

/**
 * Ranges that hold the best design with and without the sampling's delay: that delay bounds the gain, but at a short sample
 * time the limits on the output or on noise bind long before it does.
 */
export function rangesForTarget(plant: Plant, deployment: Deployment, chosenForm?: ControllerForm): Advice['ranges'] {
  const plain = adviceFor(plant, chosenForm)
  const sampled = adviceFor(plantAsSampled(plant, deployment), plain.form).ranges
  const ranges: Advice['ranges'] = {}
  for (const key of ['K', 'Ti', 'Td', 'Tf'] as const) {
    const ends = [...(plain.ranges[key] ?? []), ...(sampled[key] ?? [])]
    if (ends.length === 0 || !deployment.target.parameters.includes(key)) continue
    const sizes = ends.map(Math.abs)
    const range: Range = [
      roundToDigits(Math.min(...sizes) / ROOM[key][0], 3),
      roundToDigits(Math.max(...sizes) * ROOM[key][1], 3),
    ]
    ranges[key] = ends[0] > 0 ? range : [-range[1], -range[0]]
  }
  return ranges
}
