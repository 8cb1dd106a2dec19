import { timeUnitFor } from '../format'
import type { ClosedLoop, Signal, TimeCurve } from './loop'

export type { TimeCurve }

const EVEN_POINTS = 100
const EARLY_OCTAVES = 14
const MAX_POINTS = 2500
/** The gap allowed between the curve and its chords, as a share of its height. */
const CHORD_TOLERANCE = 1e-3
/** The same for points that are at hand; finer, so that they bear a zoom. */
const STRAIGHT_TOLERANCE = 5e-5

/** Points for plotting a response; they crowd where it bends. No figure is read from them. */
export function timeCurve(loop: ClosedLoop, signal: Signal, horizon: number): TimeCurve {
  if (loop.curve) return withoutStraights(loop.curve(signal, horizon))
  const at = (time: number): [number, number] => [time, loop.response(signal, time)]
  const spacing = horizon / EVEN_POINTS
  // A derivative kick is over long before the first even point.
  const early = Array.from({ length: EARLY_OCTAVES }, (_, i) => spacing / 2 ** (EARLY_OCTAVES - i))
  let points = [0, ...early, ...Array.from({ length: EVEN_POINTS }, (_, i) => (i + 1) * spacing)].map(at)
  const tolerance = CHORD_TOLERANCE * Math.max(...points.map(([, value]) => Math.abs(value)))

  const straight = new Set<[number, number]>()
  for (let pass = 0, count = 0; pass < 8 && points.length > count && points.length < MAX_POINTS / 2; pass++) {
    count = points.length
    points = points.flatMap((point, i, all) => {
      if (i === 0 || straight.has(point)) return [point]
      const middle = at((all[i - 1][0] + point[0]) / 2)
      if (Math.abs(middle[1] - (all[i - 1][1] + point[1]) / 2) > tolerance) return [middle, point]
      straight.add(point)
      return [point]
    })
  }
  // Rounding noise just below zero would stretch an axis by a whole tick.
  return points.map(([time, value]) => [time, Math.abs(value) < 1e-6 * tolerance ? 0 : value])
}

/** Drops the points that lie on a straight line between their neighbours. A sampled loop has a thousand, mostly of that kind. */
function withoutStraights(points: TimeCurve): TimeCurve {
  const tolerance = STRAIGHT_TOLERANCE * points.reduce((most, [, value]) => Math.max(most, Math.abs(value)), 0)
  const kept = points.slice(0, 1)
  // The slopes from the last point kept that pass every point since within the tolerance.
  let least = -Infinity
  let most = Infinity
  for (let i = 1; i < points.length; i++) {
    const slope = slopeOf(kept[kept.length - 1], points[i], 0)
    if (!(slope >= least && slope <= most && Number.isFinite(slope))) {
      if (kept.at(-1) !== points[i - 1]) kept.push(points[i - 1])
      least = -Infinity
      most = Infinity
    }
    const last = kept[kept.length - 1]
    if (i === points.length - 1 || !Number.isFinite(slopeOf(last, points[i], 0))) kept.push(points[i])
    else {
      least = Math.max(least, slopeOf(last, points[i], -tolerance))
      most = Math.min(most, slopeOf(last, points[i], tolerance))
    }
  }
  return kept
}

function slopeOf(from: TimeCurve[number], to: TimeCurve[number], offset: number): number {
  return (to[1] + offset - from[1]) / (to[0] - from[0])
}

/** `rest` + `scale` · curve. */
export function moved(curve: TimeCurve, rest: number, scale = 1): TimeCurve {
  return rest === 0 && scale === 1 ? curve : curve.map(([time, value]) => [time, rest + scale * value])
}

/** Rounded up in the unit that it will be shown in, so that the axis holds still while a gain is dragged. */
export function roundHorizon(needed: number): number {
  const { seconds } = timeUnitFor(needed)
  const decade = seconds * 10 ** Math.floor(Math.log10(needed / seconds))
  const rounded = decade * ([1, 1.5, 2, 3, 4, 5, 6, 8].find((step) => step * decade >= needed) ?? 10)
  return Number(rounded.toPrecision(12))
}
