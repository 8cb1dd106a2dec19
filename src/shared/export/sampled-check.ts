import { FIGURE_KEYS, FIGURES, type FigureKey, type Figures } from '../control/figures'
import { allFigures } from '../control/loop'
import { toPid, type Controller } from '../control/pid'
import { longestWithoutRinging, type Method, type Sampling } from '../targets/laws/generic'
import { worstOf, type Assessment } from '../design/assess'
import { cornersOf, nominalCorner, type Corner } from '../design/corners'
import { deploymentOf, inputUnitOf, figureTerms, type Design } from '../design/design'
import { checkLimits, describeMiss, type LimitCheck } from '../design/limits'
import { formatSeconds, formatShort } from '../format'
import type { Deployment } from '../targets/deployment'
import { describeTarget } from '../targets/describe'
import { isOwnCode, ownCodeTarget } from './own-code'

/** A design judged as it runs on a computer. Only `keys` are computed for the worst case. */
export interface SampledCheck {
  /** In seconds. */
  sampleTime: number
  /** For our own C code. */
  method?: Method
  /** The design's own target in words, if it has one. */
  target?: string
  /** Whether that target runs otherwise than it was tuned to. */
  rejudged?: boolean
  /** The figures to show: those that sampling changes most, and those with a limit. */
  keys: FigureKey[]
  figures: Figures
  worstCase: Figures
  limits: LimitCheck[]
  feasible: boolean
  warnings: string[]
}

const KEY_FIGURES: FigureKey[] = ['phaseMarginDeg', 'settlingTime', 'overshootPercent', 'uMax']

/** The design as it runs in our own C code, without output limits. */
export function asSampled(design: Design, sampling: Sampling): Design {
  return { ...design, operatingPoint: undefined, target: ownCodeTarget(sampling) }
}

/** Why our own C code cannot run the controller at this sample time. */
export function sampledRejection(design: Design, controller: Controller, sampling: Sampling): string | undefined {
  const deployment = deploymentOf(asSampled(design, sampling))!
  return deployment.rejection(deployment.settingsOf(controller))
}

/** The assessment of a design with a target, which is sampled already. Its notices are the warnings. */
export function targetCheck(
  deployment: Deployment,
  assessment: Assessment,
  everyFigure: boolean,
  rejudged: boolean,
): SampledCheck {
  const { figures, worstCase, limits, feasible, settings } = assessment
  return {
    sampleTime: deployment.wiring.sampleTime,
    ...(isOwnCode(deployment) && { method: settings?.method as Method }),
    target: describeTarget(deployment),
    rejudged,
    keys: everyFigure ? [...FIGURE_KEYS] : [...new Set([...KEY_FIGURES, ...limits.map(({ key }) => key)])],
    figures,
    worstCase,
    limits,
    feasible,
    warnings: [],
  }
}

/** Those not among `keys` are NaN. */
export function figuresAt(corner: Corner, controller: Controller, keys: readonly FigureKey[]): Figures {
  return allFigures(corner.loop, corner.close(controller), keys)
}

export function sampledWorstCase(design: Design, controller: Controller, sampling: Sampling, keys: FigureKey[]): Figures {
  const corners = cornersOf(asSampled(design, sampling))
  return worstOf(
    corners,
    corners.map((corner) => figuresAt(corner, controller, keys)),
  )
}

export function checkSampled(design: Design, continuous: Assessment, sampling: Sampling): SampledCheck {
  const { controller } = continuous
  const keys = [...new Set([...KEY_FIGURES, ...figureTerms(design.constraints).map(({ key }) => key)])]
  const figures = figuresAt(nominalCorner(asSampled(design, sampling)), controller, FIGURE_KEYS)
  const worstCase = sampledWorstCase(design, controller, sampling, keys)
  const limits = checkLimits(design.constraints, worstCase)
  const check = { ...sampling, keys, figures, worstCase, limits, feasible: worstCase.stable && limits.every(({ met }) => met) }
  return { ...check, warnings: warningsFor(check, continuous, inputUnitOf(design)) }
}

function warningsFor(check: Omit<SampledCheck, 'warnings'> & Sampling, continuous: Assessment, inputUnit: string): string[] {
  const { figures, worstCase, limits, sampleTime } = check
  const when = `Sampled every ${formatSeconds(sampleTime, formatShort)}`
  if (!figures.stable) return [`${when}, the loop is unstable.`]
  if (!worstCase.stable) return [`${when}, the loop becomes unstable within the stated tolerances.`]
  const warnings = limits
    .filter(({ met }) => !met)
    .map((miss) => {
      const held = continuous.limits.some(({ key, met }) => key === miss.key && met)
      return `${when}, ${held ? 'a limit no longer holds' : 'a limit is still missed'}: ${describeMiss(miss, inputUnit)}`
    })
  const [before, after] = [continuous.figures, figures].map(({ settlingTime }) => settlingTime)
  if (after > 1.25 * before)
    warnings.push(`${when}, the loop settles in ${formatSeconds(after)} instead of ${formatSeconds(before)}.`)
  if (sampleTime > longestWithoutRinging(toPid(continuous.controller), check.method) * (1 + 1e-9))
    warnings.push(
      `${when}, the derivative rings from sample to sample, because that is over twice Td/N. With backward Euler it does not.`,
    )
  if (worstCase.estimated) {
    const labels = worstCase.estimated.map((key) => FIGURES[key].label).join(', ')
    warnings.push(`${when}, the response rings for too long to follow to its end. These may be larger: ${labels}.`)
  }
  return warnings
}
