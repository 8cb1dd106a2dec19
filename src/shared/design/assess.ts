import { FIGURE_KEYS, mapFigures, worseOf, type Figures } from '../control/figures'
import { allFigures } from '../control/loop'
import { toPid, type Controller } from '../control/pid'
import { cornersOf } from './corners'
import type { Design } from './design'
import { checkLimits, type LimitCheck } from './limits'
import { noticesFor, type Notice } from './notices'

/** A controller judged against a design. Every figure belongs to `controller` exactly as it stands here. */
export interface Assessment {
  controller: Controller
  figures: Figures
  /** Each figure at its worst over the design's corners. */
  worstCase: Figures
  limits: LimitCheck[]
  /** Stable and within every limit, at every corner. */
  feasible: boolean
  notices: Notice[]
}

export function assess(design: Design, controller: Controller): Assessment {
  const pid = toPid(controller)
  const corners = cornersOf(design)
  const cases = corners.map((corner) => allFigures(corner.loop, corner.adjust(pid)))
  const worstCase = cases.reduce(worseFigures)
  const limits = checkLimits(design.constraints, worstCase)
  const judged = {
    controller,
    figures: cases[0],
    worstCase,
    limits,
    feasible: worstCase.stable && limits.every(({ met }) => met),
  }
  return { ...judged, notices: noticesFor(design, judged, corners[0].loop) }
}

function worseFigures(a: Figures, b: Figures): Figures {
  const stable = a.stable && b.stable
  const estimated = FIGURE_KEYS.filter((key) => stable && (a.estimated?.includes(key) || b.estimated?.includes(key)))
  return {
    stable,
    maxPoleReal: Math.max(a.maxPoleReal, b.maxPoleReal),
    ...mapFigures((key) => (stable ? worseOf(key, a[key], b[key]) : Number.NaN)),
    crossovers: a.stable && (!b.stable || b.phaseMarginDeg < a.phaseMarginDeg) ? b.crossovers : a.crossovers,
    ...(estimated.length > 0 && { estimated }),
  }
}
