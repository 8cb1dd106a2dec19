import { FIGURE_KEYS, FIGURES, mapFigures, worseOf, type FigureKey, type Figures } from '../control/figures'
import { toPid, type Controller } from '../control/pid'
import { METHODS, type Sampling } from '../control/sampled/discrete-pid'
import { SampledLoop } from '../control/sampled/sampled-loop'
import type { Assessment } from '../design/assess'
import { cornersOf } from '../design/corners'
import { figureTerms, type Design } from '../design/design'
import { checkLimits, describeMiss, formatLimit, type LimitCheck } from '../design/limits'
import { formatFigure, formatSeconds, formatShort } from '../format'
import { inputUnitOf, resolvePlant } from '../plants/plant-spec'

/** A design judged as it runs on a computer. Only `keys` are computed for the worst case. */
export interface SampledCheck extends Sampling {
  /** The figures to show: those that sampling changes most, and those with a limit. */
  keys: FigureKey[]
  figures: Figures
  worstCase: Figures
  limits: LimitCheck[]
  feasible: boolean
  warnings: string[]
}

const KEY_FIGURES: FigureKey[] = ['phaseMarginDeg', 'settlingTime', 'overshootPercent', 'uMax']

export function sampledWorstCase(design: Design, controller: Controller, sampling: Sampling, keys: FigureKey[]): Figures {
  const pid = toPid(controller)
  const plant = resolvePlant(design.plant)
  const loops = cornersOf(design).map((corner) => new SampledLoop(plant, { ...corner.adjust(pid) }, sampling, design))
  const unstable = loops.find(({ stable }) => !stable)
  if (unstable) return unstable.figures([])
  const cases = loops.map((loop) => loop.figures(keys))
  const estimated = keys.filter((key) => cases.some((figures) => figures.estimated?.includes(key)))
  return {
    ...cases.reduce((a, b) => (b.phaseMarginDeg < a.phaseMarginDeg ? b : a)),
    ...mapFigures((key) => cases.map((figures) => figures[key]).reduce((a, b) => worseOf(key, a, b))),
    ...(estimated.length > 0 && { estimated }),
  }
}

export function checkSampled(design: Design, continuous: Assessment, sampling: Sampling): SampledCheck {
  const { controller } = continuous
  const keys = [...new Set([...KEY_FIGURES, ...figureTerms(design.constraints).map(({ key }) => key)])]
  const figures = new SampledLoop(resolvePlant(design.plant), toPid(controller), sampling, design).figures(FIGURE_KEYS)
  const worstCase = sampledWorstCase(design, controller, sampling, keys)
  const limits = checkLimits(design.constraints, worstCase)
  const check = { ...sampling, keys, figures, worstCase, limits, feasible: worstCase.stable && limits.every(({ met }) => met) }
  return { ...check, warnings: warningsFor(check, continuous, inputUnitOf(design.plant)) }
}

function warningsFor(check: Omit<SampledCheck, 'warnings'>, continuous: Assessment, inputUnit: string): string[] {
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
  if (worstCase.estimated) {
    const labels = worstCase.estimated.map((key) => FIGURES[key].label).join(', ')
    warnings.push(`${when}, the response rings for too long to follow to its end. These may be larger: ${labels}.`)
  }
  return warnings
}

export function describeSampling({ sampleTime, method }: Sampling): string {
  return `sampled every ${formatSeconds(sampleTime, formatShort)}, ${METHODS[method].label}`
}

export interface SampledRow {
  label: string
  /** Continuous, sampled, and sampled at its worst. */
  values: string[]
  limit?: { text: string; met: boolean }
}

export const SAMPLED_COLUMNS = ['Figure', 'Continuous', 'Sampled', 'Sampled, worst', 'Limit']

export function figureText(figures: Figures, key: FigureKey, inputUnit: string): string {
  return (figures.estimated?.includes(key) ? '≈ ' : '') + formatFigure(key, figures[key], inputUnit)
}

/** The sampled loop's figures beside the continuous ones, for people. */
export function sampledRows(
  design: Design,
  continuous: Figures,
  { keys, figures, worstCase, limits }: SampledCheck,
): SampledRow[] {
  const inputUnit = inputUnitOf(design.plant)
  const columns = [continuous, figures, worstCase]
  return [
    { label: 'Stable', values: columns.map(({ stable }) => (stable ? 'yes' : 'no')) },
    ...keys.map((key) => {
      const check = limits.find((limit) => limit.key === key)
      return {
        label: FIGURES[key].label,
        values: columns.map((column) => figureText(column, key, inputUnit)),
        limit: check && { text: formatLimit(key, check.limit, inputUnit), met: check.met },
      }
    }),
  ]
}
