import { formatFigure } from '../control/figure-text'
import { comparable, FIGURE_KEYS, FIGURES, type FigureKey } from '../control/figures'
import { PARAMETER_KEYS, PARAMETERS, toPid, type ParameterKey } from '../control/pid'
import { inputUnitOf } from '../design/design'
import { verdictOf } from '../design/verdict'
import { formatNumber, formatShort } from '../format'
import { InputError } from '../input-error'
import { differingSettings, plantsDiffer, type SettingRow } from './differences'
import type { Session } from './session'

export const MIN_COMPARED = 2
export const MAX_COMPARED = 8

/** The nominal figures, or each at its worst over the design's tolerances. */
export type FigureBasis = 'figures' | 'worstCase'

export interface Change {
  /** The value less the baseline's, in the value's own unit. */
  difference: number
  /** The difference as a percentage of the baseline's magnitude; not finite if the baseline is 0. */
  percent: number
  /** Such as "+12.5 %", or "-3.10°" for an angle and "+2.00 pt" for a percentage. */
  text: string
  /** For figures only: a parameter has no better direction. */
  trend?: 'better' | 'worse'
}

export interface ComparisonCell {
  /** NaN where there is none. */
  value: number
  /** With its unit. */
  text: string
  best: boolean
  /** Missing for the baseline itself, for an equal value, and where either value is not finite. */
  change?: Change
  /** Whether the session's limit on this figure is met, if it has one. Limits apply to the worst case. */
  limitMet?: boolean
}

export interface ComparisonRow {
  key: ParameterKey | FigureKey
  label: string
  cells: ComparisonCell[]
}

export interface ComparisonColumn {
  id: string
  name: string
  feasible: boolean
  verdict: string
}

export interface Comparison {
  columns: ComparisonColumn[]
  /** An index into `columns`. */
  baseline: number
  basis: FigureBasis
  parameters: ComparisonRow[]
  figures: ComparisonRow[]
  /** Only those that differ. */
  settings: SettingRow[]
  plantsDiffer: boolean
  /** Sentences on why the figures are not like for like, different plants among them. */
  warnings: string[]
}

/** Figures that agree this closely differ by rounding alone. */
const TIE = 1e-9

function isTie(a: number, b: number): boolean {
  return a === b || Math.abs(a - b) <= TIE * Math.min(Math.abs(a), Math.abs(b))
}

function changeOf(value: number, base: number, figure?: FigureKey): Change | undefined {
  if (!Number.isFinite(value) || !Number.isFinite(base) || isTie(value, base)) return undefined
  const difference = value - base
  const percent = (100 * difference) / Math.abs(base)
  const unit = figure && FIGURES[figure].unit
  const size = formatNumber(Math.abs(difference), 3)
  const relative = base === 0 ? size : `${formatNumber(Math.abs(percent), 3)} %`
  const text = `${difference > 0 ? '+' : '-'}${unit === '°' ? `${size}°` : unit === '%' ? `${size} pt` : relative}`
  if (!figure) return { difference, percent, text }
  return { difference, percent, text, trend: difference < 0 === (FIGURES[figure].better === 'lower') ? 'better' : 'worse' }
}

/** A rounded value is marked, lest it be typed into a controller as the one that the figures belong to. */
function parameterText(value: number): string {
  const text = formatShort(value, 6)
  return Number(text) === value ? text : `≈ ${text}`
}

function parameterRow(sessions: readonly Session[], baseline: number, key: ParameterKey): ComparisonRow {
  const hasDefault = key === 'N' || key === 'b' || key === 'c'
  const values = sessions.map(({ result }) => (result && (hasDefault ? toPid(result.controller) : result.controller)[key]) ?? NaN)
  return {
    key,
    label: key,
    cells: values.map((value) => ({
      value,
      text: Number.isNaN(value) ? '–' : `${parameterText(value)} ${PARAMETERS[key].unit}`.trimEnd(),
      best: false,
      change: changeOf(value, values[baseline]),
    })),
  }
}

function figureRow(sessions: readonly Session[], baseline: number, basis: FigureBasis, key: FigureKey): ComparisonRow {
  const values = sessions.map(({ result }) => result?.[basis][key] ?? NaN)
  const sign = FIGURES[key].better === 'lower' ? 1 : -1
  // An unstable loop takes no part: its missing gain margin down would count as the best.
  const scores = sessions.map(({ result }, i) => (result?.[basis].stable ? sign * comparable(key, values[i]) : NaN))
  const rivals = scores.filter((score) => !Number.isNaN(score))
  const lowest = Math.min(...rivals)
  const contested = rivals.some((score) => !isTie(score, lowest))
  return {
    key,
    label: FIGURES[key].label,
    cells: sessions.map(({ design, result }, i) => {
      const text = formatFigure(key, values[i], inputUnitOf(design))
      const isNone = key === 'gainMarginDown' && scores[i] === 0
      return {
        value: values[i],
        text: result?.[basis].estimated?.includes(key) ? `≈ ${text}` : isNone ? 'none' : text,
        best: contested && isTie(scores[i], lowest),
        change: changeOf(values[i], values[baseline], key),
        limitMet: result?.limits.find((limit) => limit.key === key)?.met,
      }
    }),
  }
}

const WARNINGS: Record<string, string> = {
  plant: 'The plants differ, so the figures compare different loops, not only different controllers.',
  band: 'The settling bands differ, so the settling times are not like for like.',
  stepSize: 'The step sizes differ, so the peak control signals and the error integrals are not like for like.',
}

export function checkComparedCount(count: number): void {
  if (count < MIN_COMPARED || count > MAX_COMPARED)
    throw InputError.at('', `a comparison takes ${MIN_COMPARED} to ${MAX_COMPARED} sessions, not ${count}`)
}

/** `baseline` is an index into `sessions`. A session without a result gets a column of dashes. */
export function compareSessions(sessions: readonly Session[], baseline = 0, basis: FigureBasis = 'figures'): Comparison {
  const settings = differingSettings(sessions)
  const usedParameters = PARAMETER_KEYS.filter((key) => sessions.some(({ result }) => result?.controller[key] !== undefined))
  return {
    columns: sessions.map(({ id, name, status, result }) => ({
      id,
      name,
      feasible: result?.feasible ?? false,
      verdict: result ? verdictOf(result) : `No result: ${status}`,
    })),
    baseline,
    basis,
    parameters: usedParameters.map((key) => parameterRow(sessions, baseline, key)),
    figures: FIGURE_KEYS.map((key) => figureRow(sessions, baseline, basis, key)),
    settings,
    plantsDiffer: plantsDiffer(sessions),
    warnings: settings.flatMap(({ key }) => (Object.hasOwn(WARNINGS, key) ? [WARNINGS[key]] : [])),
  }
}
