import { FIGURE_KEYS, mapFigures, worseOf, type Figures } from '../control/figures'
import { allFigures } from '../control/loop'
import type { Controller } from '../control/pid'
import { cornersOf, isLostAtLongerDelay, type Corner } from './corners'
import { deploymentOf, type Design } from './design'
import type { Judgement, Notice } from './judgement'
import { checkLimits } from './limits'
import { noticesFor } from './notices'

export interface Assessment extends Judgement {
  notices: Notice[]
}

/** Whoever assesses one design again and again may keep its `corners`. */
export function assess(design: Design, controller: Controller, corners: Corner[] = cornersOf(design)): Assessment {
  const cases = corners.map((corner) => allFigures(corner.loop, corner.close(controller)))
  const worstCase = worstOf(corners, cases)
  const limits = checkLimits(design.constraints, worstCase)
  const deployment = deploymentOf(design)
  const settings = deployment?.settingsOf(controller)
  const faults = corners.flatMap(({ loop }, i) => (cases[i].stable && loop.stepFault?.()) || [])
  const fault = settings && deployment?.rejection(settings) ? ('refused' as const) : faults.at(0)
  const judged = {
    controller,
    ...(settings && { settings }),
    figures: cases[0],
    worstCase,
    limits,
    ...(fault && { fault }),
    feasible: worstCase.stable && !fault && limits.every(({ met }) => met),
  }
  return { ...judged, notices: noticesFor(design, judged, corners) }
}

/** `cases` are the figures of the corners, which must still be closed. */
export function worstOf(corners: Corner[], cases: Figures[]): Figures {
  const worst = cases.reduce(worseFigures)
  const isLost = worst.stable && corners.some(isLostAtLongerDelay)
  return isLost ? worseFigures(worst, { ...worst, stable: false, maxPoleReal: Number.NaN }) : worst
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
