import type { Plant } from '../../control/plant'
import { plantPoints } from '../../plants/measured-response'
import { geometric } from './problem'
import type { FittedModel } from './scaled-log'

/** Responses closer than this tune alike. */
const ALIKE = 0.05

/** Marks the best model, and those that `isOpen` leaves in the running unless they tune like one that is marked already. */
export function withRivals(fitted: FittedModel[], interval: number, isOpen: (fit: FittedModel) => boolean): FittedModel[] {
  const frequencies = tuningFrequencies(fitted[0].model.plant, interval)
  const marked: Plant[] = []
  return fitted.map((fit, rank) => {
    const { plant } = fit.model
    const plausible = rank === 0 || (isOpen(fit) && marked.every((other) => distance(plant, other, frequencies) > ALIKE))
    if (plausible) marked.push(plant)
    return { ...fit, model: { ...fit.model, plausible } }
  })
}

/** How far apart two plants are at the frequencies that matter for tuning the first: a share of the gain, or radians. */
export function tuningDistance(a: Plant, b: Plant, interval: number): number {
  return distance(a, b, tuningFrequencies(a, interval))
}

/** Up to where the phase, with half a sample of delay, has fallen to -180°. */
function tuningFrequencies(plant: Plant, interval: number): number[] {
  const all = geometric(1e-6 / interval, Math.PI / interval, 1.3)
  const turn = plant.num[plant.num.length - 1] < 0 ? -1 : 1
  const upright = { ...plant, num: plant.num.map((value) => turn * value), delay: plant.delay + interval / 2 }
  const last = plantPoints(upright, all).findLast(({ phaseDeg }) => phaseDeg > -180)?.omega ?? 1 / interval
  return geometric(last / 16, last, 1.5)
}

/** The largest difference of the responses' logarithms. */
function distance(a: Plant, b: Plant, frequencies: number[]): number {
  const others = plantPoints(b, frequencies)
  const gaps = plantPoints(a, frequencies).map(({ magnitude, phaseDeg }, i) => {
    const turns = (phaseDeg - others[i].phaseDeg) / 360
    return Math.hypot(Math.log(magnitude / others[i].magnitude), 2 * Math.PI * (turns - Math.round(turns)))
  })
  return Math.max(...gaps)
}
