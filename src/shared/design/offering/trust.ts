import { sizeOf } from '../../numeric/complex'
import { isSelfRegulating, lowFrequencyGain, type PlantTraits } from '../../plants/advice/plant-traits'
import { resonancesAmong } from '../../plants/plant-roots'
import { actuatorOf, noiseGainFor, QUIET_SHARE, spanOf } from '../actuator'
import type { Design } from '../design'

/** The crossover in radians per sample: 18 samples to a period. */
const PER_SAMPLE = 0.35
/**
 * The most for noise gain × static gain where the actuator's range is known. Without a log, one count of a 12-bit sensor
 * then moves the output by 2.5 %. A log may look cleaner than the sensor will stay.
 */
const SENSOR_GAIN = { unknown: 100, logged: 500 }
/** A step that is small beside the plant's reach implies a finer sensor: an error of a fifth of it may take the whole range. */
const STEP_PARTS = 5
/** An inertia may be moved as fast as this share of the actuator's room swings it through the step. */
const GENTLE_PUSH = 0.25
/** But a small step says nothing of the drive's own lags. In rad/s, which bears a tenth of a second of them, and per sample. */
const FASTEST_PUSH = { frequency: 5, perSample: 0.1 }

/** The frequency, in rad/s, beyond which the loop's gain must stay below 1, because the model says too little there. */
export function trustedBandwidth(design: Design, traits: PlantTraits): number {
  const { evidence, target } = design
  const { poles, unstablePoles } = traits
  const resonances = resonancesAmong(poles).map(sizeOf)
  const needed = 8 * Math.max(0, ...unstablePoles.map(sizeOf))
  // A resonance that is all there is to the plant can be damped; past one of several, further modes lie in wait.
  const isDominant = resonances.length === 1 && poles.every((pole) => sizeOf(pole) >= 0.999 * resonances[0])
  const pastResonance = resonances.length > 0 ? (isDominant ? 4 : 2) * Math.max(...resonances) : Infinity
  const modelled = Math.max(needed, Math.min(pastResonance, pastLags(design, traits)))
  // The band of a time log ends at half its sampling rate.
  const measured = (evidence?.band?.[1] || Infinity) * (evidence?.response ? 0.5 : PER_SAMPLE / Math.PI)
  return Math.min(modelled, measured, target ? PER_SAMPLE / target.sampleTime : Infinity)
}

/** A model without dead time has left out the lags that are shorter than its own. With three, its phase sets a bound. */
export function pastLags(design: Design, traits: PlantTraits): number {
  const { plant, slowest, fastest, integrators, relativeDegree } = traits
  if (plant.delay > 0 || resonancesAmong(traits.poles).length > 0) return Infinity
  const actuator = actuatorOf(design)
  const force = actuator?.source === 'target' ? GENTLE_PUSH * Math.min(actuator.below, actuator.above) : Infinity
  // The pole of an inertia's friction is no lag, and says nothing of how fast it can be moved.
  const isInertia = integrators === 1 && traits.poles.length === 2 && relativeDegree === 2 && force < Infinity
  const pushed = isInertia ? Math.sqrt(Math.abs((force * plant.num[0]) / (plant.den[0] * design.stepSize))) : 0
  const bearable = Math.min(FASTEST_PUSH.frequency, FASTEST_PUSH.perSample / (design.target?.sampleTime ?? 0))
  return Math.max(4 * slowest, (relativeDegree > 2 ? 1.5 : 0.6) * fastest, Math.min(pushed, bearable))
}

/** The noise gain that the actuator bears, where that can be told. */
export function bearableNoiseGain(design: Design, traits: PlantTraits): number {
  const actuator = actuatorOf(design)
  const staticGain = isSelfRegulating(traits) ? Math.abs(lowFrequencyGain(traits)) : undefined
  const logged = noiseGainFor(design, QUIET_SHARE)
  const span = actuator ? spanOf(actuator) : Infinity
  const forStep = design.stepSize === 1 ? 0 : (STEP_PARTS * span) / Math.abs(design.stepSize)
  const coarse =
    span < Infinity && staticGain ? Math.max(SENSOR_GAIN[logged ? 'logged' : 'unknown'] / staticGain, forStep) : Infinity
  // With integral action the noise gain is never below 1/staticGain, and a loop needs some room above that.
  return Math.max(Math.min(logged ?? Infinity, coarse), staticGain ? 2 / staticGain : 0)
}
