import { fromPolar, type Complex } from '../numeric/complex'
import { plantPoints } from '../plants/measured-response'
import type { Corner } from './corners'
import type { Design } from './design'
import { measuredLoop, type MeasuredLoop } from './measured-margins'

/** The loop that `nominal` was last closed to, with the design's measured points in place of its plant, if it has any. */
export function measuredLoopOf({ evidence }: Design, nominal: Corner): MeasuredLoop | undefined {
  const shape = evidence?.response && nominal.shape()
  if (!evidence || !shape) return undefined
  // L over the model leaves the controller, with the hold and the delay of a sampled one.
  const controller = (omega: number): Complex => {
    const [loop, [plant]] = [shape.at(omega), plantPoints(nominal.plant, [omega])]
    return fromPolar(loop.magnitude / plant.magnitude, loop.phaseDeg - plant.phaseDeg)
  }
  return measuredLoop(evidence, controller, shape.highest)
}
