import { expose } from 'comlink'
import { curvesOf, plotRangeOf, type Curves, type PlotRange } from '../../shared/design/curves'
import type { Session } from '../../shared/sessions/session'
import { readSessionFile, writeSessionFile } from '../../shared/sessions/session-file'

/** On one range that shows every loop; undefined for a session without a result. */
function overlayCurves(sessions: Pick<Session, 'design' | 'result'>[]): (Curves | undefined)[] {
  const own = sessions.flatMap(({ design, result }) => (result ? [{ ...plotRangeOf(design, result), ...result.figures }] : []))
  const range: PlotRange = {
    horizon: Math.max(0, ...own.filter(({ stable }) => stable).map(({ horizon }) => horizon)),
    span: [Math.min(...own.map(({ span }) => span[0])), Math.max(...own.map(({ span }) => span[1]))],
  }
  return sessions.map(({ design, result }) => result && curvesOf(design, result, range))
}

const work = { overlayCurves, readSessionFile, writeSessionFile }
export type SessionWork = typeof work
expose(work)
