import { FIGURE_KEYS, mapFigures, worseOf, type Figures } from '../control/figures'
import { allFigures } from '../control/loop'
import type { Controller } from '../control/pid'
import { cornersOf, type Corner } from './corners'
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
  // With several crossovers, a loop can be lost at some dead time and be stable again at a longer one.
  const isLostBetween = corners.some(({ delayRoom = 0 }, i) => cases[i].stable && cases[i].delayMargin < delayRoom)
  const worst = cases.reduce(worseFigures)
  const worstCase =
    isLostBetween && worst.stable ? worseFigures(worst, { ...worst, stable: false, maxPoleReal: Number.NaN }) : worst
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
