import { PARAMETER_KEYS, type Controller, type ParameterKey } from '../../control/pid'
import type { Plant } from '../../control/plant'
import { leastBy } from '../../numeric/lists'
import { traitsOf, type PlantTraits } from '../../plants/advice/plant-traits'
import { ResponseGrid } from '../../plants/advice/response-grid'
import { plantRoots, resonancesAmong } from '../../plants/plant-roots'
import { resolvePlant } from '../../plants/plant-spec'
import { casesOf } from '../corners'
import { deploymentOf, givenController, type Design } from '../design'
import { plantAsSampled } from '../target-ranges'
import { LoopSketch } from './loop-sketch'
import { bearableNoiseGain, pastLags, trustedBandwidth } from './trust'

/** All that an offer must suit. */
export interface Setting {
  design: Design
  traits: PlantTraits
  /** The nominal plant, and those of its corners and alternatives that differ most from it. */
  plants: Plant[]
  sketch: LoopSketch
  /** Where a crossover may lie, in rad/s. */
  crossovers: [low: number, high: number]
  noiseCap: number
  /** Whether the bandwidth is bounded by the model's lack of a dead time, and by nothing that is known. */
  lacksFastLags: boolean
  /** Values that the design gives without a gain, which can only be meant to stay. */
  fixed: Partial<Controller>
  /** Whether the controller has this parameter, and the design leaves it open. */
  isFree: (key: ParameterKey) => boolean
}

const MOST_PLANTS = 5

export function settingOf(design: Design): Setting {
  const traits = traitsOf(resolvePlant(design.plant))
  const deployment = deploymentOf(design)
  const { poles, slowest, fastest } = traits
  const trusted = trustedBandwidth(design, traits)
  const { delay } = deployment ? plantAsSampled(traits.plant, deployment) : traits.plant
  const high = Math.min(trusted, 4 / delay)
  // Below a sharp resonance, the loop can be no faster than its ringing decays.
  const others = (design.alternatives ?? []).flatMap((other) => resonancesAmong(plantRoots(resolvePlant(other)).poles))
  const decay = Math.min(slowest, high, ...[...poles, ...others].filter(({ re }) => re < 0).map(({ re }) => -re))
  const low = Math.max(decay, 1e-4 * Math.min(slowest, high)) / 20
  const plants = decisivePlants(design, Math.sqrt(low * high), high / 2)
  const seen = plants.map((plant) => (deployment ? plantAsSampled(plant, deployment) : plant))
  const given = givenController(design)
  const fixed = given.K === undefined ? given : {}
  const parameters = deployment?.target.parameters ?? PARAMETER_KEYS
  return {
    design,
    traits,
    plants,
    sketch: new LoopSketch(seen, deployment, low / 30, Math.max(100 * high, 10 * fastest), trusted),
    crossovers: [low, high],
    noiseCap: bearableNoiseGain(design, traits),
    lacksFastLags: trusted < Infinity && trusted === pastLags(design, traits),
    fixed,
    isFree: (key) => parameters.includes(key) && fixed[key] === undefined,
  }
}

/** Of many plants: those with the most gain, the most lag and the least gain around the crossover, and the most resonances. */
function decisivePlants(design: Design, middle: number, high: number): Plant[] {
  const plants = casesOf({ ...design, gainTolerance: 0 }).map(({ plant }) => plant)
  if (plants.length <= MOST_PLANTS) return plants
  const probed = plants.map((plant) => {
    const grid = new ResponseGrid(traitsOf(plant), middle, middle * 1.1)
    return { plant, points: [middle, high / 4, high].map((omega) => grid.at(omega)) }
  })
  const most = (score: (entry: (typeof probed)[number]) => number): Plant => leastBy(probed, (entry) => -score(entry)).plant
  const hardest = [0, 1, 2].map((i) => most(({ points }) => Math.log(points[i].magnitude) - points[i].phaseDeg / 30))
  const weakest = most(({ points }) => -Math.log(points[0].magnitude) - points[0].phaseDeg / 90)
  const resonant = most(({ plant }) => resonancesAmong(plantRoots(plant).poles).length)
  return [...new Set([plants[0], ...hardest, weakest, resonant])]
}
