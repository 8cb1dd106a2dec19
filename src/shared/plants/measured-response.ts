import { frequencyPoint, type FrequencyPoint, type OpenLoop } from '../control/frequency-curve'
import type { Plant } from '../control/plant'
import { sizeOf } from '../numeric/complex'
import { rootsOf } from '../numeric/roots'
import type { EvidenceResponse } from './evidence'
import { resonancesAmong } from './plant-roots'

export function factoredPlant({ num, den, delay }: Plant): OpenLoop {
  return { gain: num[0] / den[0], zeros: rootsOf(num), poles: rootsOf(den), delay }
}

/** The plant's response, with a continuous phase that starts in (-270°, 90°], give or take a little. */
export function plantPoints(plant: Plant, frequencies: readonly number[]): FrequencyPoint[] {
  const factored = factoredPlant(plant)
  const points = frequencies.map((omega) => frequencyPoint(factored, omega))
  const turns = Math.ceil((points[0].phaseDeg - 100) / 360)
  return points.map((point) => ({ ...point, phaseDeg: point.phaseDeg - 360 * turns }))
}

/** Gain and phase of measured points. Each phase is on the turn nearest to `guide`'s, or without one to the point before. */
export function measuredPoints({ frequency, real, imaginary }: EvidenceResponse, guide?: FrequencyPoint[]): FrequencyPoint[] {
  let previous = -80
  return frequency.map((omega, i) => {
    const wrapped = (Math.atan2(imaginary[i], real[i]) * 180) / Math.PI
    previous = wrapped + 360 * Math.round(((guide?.[i].phaseDeg ?? previous) - wrapped) / 360)
    return { omega, magnitude: Math.hypot(real[i], imaginary[i]), phaseDeg: previous }
  })
}

/**
 * Whether a model that was fitted up to `highest` rad/s points to a resonance beyond: it has one there, or ends on a pair of
 * zeros. Those follow a gain that turns upwards, or are the dip that comes before a peak.
 */
export function pointsToResonance({ num, den }: Plant, highest: number): boolean {
  const last = Math.max(0, ...resonancesAmong(rootsOf(den)).map(sizeOf))
  return last > highest || rootsOf(num).some((zero) => zero.im > 0 && zero.re <= 0 && sizeOf(zero) > Math.max(last, highest / 2))
}
