import { curvesOf, plotRangeOf, type Curves, type PlotRange } from '../design/curves'
import type { Session } from './session'

/** A slower loop may stretch the time axis by this factor; more would hide the baseline. */
const MAX_STRETCH = 10

/** All on one range; undefined for a session without a result. */
export function overlayCurves(sessions: readonly Pick<Session, 'design' | 'result'>[], baseline: number): (Curves | undefined)[] {
  const ranges = sessions.map(({ design, result }) => result && plotRangeOf(design, result))
  const longest = (key: 'horizon' | 'loadHorizon'): number => {
    const horizons = ranges.map((own, i) => (own && sessions[i].result?.figures.stable ? own[key] : 0))
    const allowed = MAX_STRETCH * horizons[baseline] || Infinity
    return Math.max(...horizons.filter((horizon) => horizon <= allowed)) || Math.max(...ranges.map((own) => own?.[key] ?? 0))
  }
  const ends = ranges.flatMap((own) => own?.span ?? [])
  const range: PlotRange = {
    horizon: longest('horizon'),
    loadHorizon: longest('loadHorizon'),
    span: [Math.min(...ends), Math.max(...ends)],
  }
  return sessions.map(({ design, result }) => result && curvesOf(design, result, range))
}
