import { formatFigure } from '../control/figure-text'
import { comparable, FIGURES, type FigureKey } from '../control/figures'
import { allFigures } from '../control/loop'
import { PARAMETER_KEYS } from '../control/pid'
import { formatNumber, formatShort } from '../format'
import type { Corner } from './corners'
import { baselineOf, deploymentOf, figureTerms, inputUnitOf, objectiveOf, objectiveTerms, type Design } from './design'
import type { Judgement, Notice } from './judgement'
import { checkLimits, type LimitCheck } from './limits'

/** Rounding and the search's own precision stay below this share of the objective. */
const NOTABLE_LOSS = 0.02
const NOTABLE_LOAD_RATIO = 2
/** Gains that miss one of these reject a load faster only by being fragile or loud. */
const PRICED_IN: readonly FigureKey[] = ['ms', 'mt', 'noiseGain']

function objectiveName(design: Design): string {
  const terms = objectiveTerms(design)
  return terms.length === 1 ? FIGURES[terms[0].key].label : 'The objective'
}

function objectiveText(design: Design, objective: number): string {
  const [{ key, value: weight }, ...others] = objectiveTerms(design)
  return others.length === 0 ? formatFigure(key, objective / weight, inputUnitOf(design)) : formatNumber(objective)
}

/** Where the present gains do better. The corners are left closed by those. */
export function presentGainsNotices(design: Design, judged: Judgement, corners: Corner[]): Notice[] {
  const present = baselineOf(design)
  if (!present || PARAMETER_KEYS.every((key) => present[key] === judged.controller[key])) return []
  const deployment = deploymentOf(design)
  if (deployment?.rejection(deployment.settingsOf(present)) || !corners[0].close(present)) return []
  const keys = [...objectiveTerms(design), ...figureTerms(design.constraints)].map(({ key }) => key)
  const loadBefore = corners[0].loop.figure('loadIae')
  const cases = corners.map((corner) => allFigures(corner.loop, corner.close(present), keys))
  const missed = cases.flatMap((figures) => checkLimits(design.constraints, figures)).filter(({ met }) => !met)
  const works = cases.every(({ stable }, i) => stable && !corners[i].loop.stepFault?.())
  // Each term at its own worst on both sides, so that they compare.
  const before = objectiveTerms(design).reduce(
    (sum, { key, value }) => sum + value * Math.max(...cases.map((figures) => comparable(key, figures[key]))),
    0,
  )
  const after = objectiveOf(design, judged.worstCase)
  const notices: Notice[] = []
  if (works && after > (1 + NOTABLE_LOSS) * before) {
    const loss = `${objectiveName(design)} is worse than with the present gains: ${objectiveText(design, after)} against ${objectiveText(design, before)}`
    const price = ` That is the price of the limits, which the present gains miss: ${namesOf(missed)}.`
    notices.push(
      missed.length === 0
        ? { kind: 'worse', message: `${loss}${judged.limits.length > 0 ? ', and those meet every limit too' : ''}.` }
        : { kind: 'remark', message: `${loss}.${judged.feasible ? price : ''}` },
    )
  }
  const { loadIae } = judged.figures
  if (loadIae > NOTABLE_LOAD_RATIO * loadBefore && !missed.some(({ key }) => PRICED_IN.includes(key))) {
    const values = `${formatNumber(loadIae)} against ${formatNumber(loadBefore)}`
    notices.push({ kind: 'load', message: `Load IAE is worse than with the present gains: ${values}.` })
  }
  return notices
}

function namesOf(checks: LimitCheck[]): string {
  return [...new Set(checks.map(({ key }) => FIGURES[key].label))].join(', ')
}

/** The penalty is not scaled to the objective, so it can outweigh it and leave the search indifferent to it. */
export function penaltyNotices(design: Design, { worstCase, limits }: Judgement): Notice[] {
  if (design.handling !== 'penalty') return []
  const penalty = limits.reduce((sum, { excess, limit }) => sum + Math.exp((design.lambda * excess) / (limit || 1)), 0)
  const ratio = penalty / objectiveOf(design, worstCase)
  if (!(ratio > 1)) return []
  const size = ratio < 1e6 ? `${formatShort(ratio, 2)} times` : 'over a million times'
  const message = `The penalty is ${size} the objective, so the search has mostly minimised the penalty.`
  return [{ kind: 'penalty', message }]
}
