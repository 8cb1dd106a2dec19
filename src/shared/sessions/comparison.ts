import { formatFigure } from '../control/figure-text'
import { comparable, FIGURE_KEYS, FIGURES, type FigureKey } from '../control/figures'
import { PARAMETER_KEYS, PARAMETERS, toPid, type Controller, type ParameterKey } from '../control/pid'
import { deploymentOf, inputUnitOf, type Design } from '../design/design'
import { levelOf, verdictOf, type Level } from '../design/verdict'
import { formatNumber } from '../format'
import { InputError } from '../input-error'
import { describeTarget } from '../targets/describe'
import { differingSettings, plantsDiffer, type SettingRow } from './differences'
import { gainsOf, gainText, nearestContinuous } from './gains'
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
  /** A parameter, a figure, or a target's name and one of its settings, as in `klipper.pid_Kp`. */
  key: string
  label: string
  cells: ComparisonCell[]
}

export interface ComparisonColumn {
  id: string
  name: string
  /** What it was tuned for, in words. */
  controller: string
  feasible: boolean
  level: Level
  verdict: string
}

export interface Comparison {
  columns: ComparisonColumn[]
  /** An index into `columns`. */
  baseline: number
  basis: FigureBasis
  /** Each target's own numbers; empty if no session has a target. */
  targetSettings: ComparisonRow[]
  /** The standard form, with a target's real setpoint weights and derivative filter. */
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

function describeController(design: Design): string {
  const deployment = deploymentOf(design)
  return deployment ? describeTarget(deployment) : 'Continuous'
}

function standardFormOf({ design, result }: Session): Controller | undefined {
  const deployment = deploymentOf(design)
  return deployment && result?.settings ? nearestContinuous(deployment, result.settings) : result?.controller
}

function parameterRow(controllers: (Controller | undefined)[], baseline: number, key: ParameterKey): ComparisonRow {
  const hasDefault = (controller: Controller): boolean =>
    key === 'N' || key === 'b' || key === 'c' || (key.startsWith('notch') && controller.notchFrequency !== undefined)
  const values = controllers.map((own) => (own && (hasDefault(own) ? toPid(own) : own)[key]) ?? NaN)
  return {
    key,
    label: key,
    cells: values.map((value) => ({
      value,
      text: gainText({ value, unit: PARAMETERS[key].unit }),
      best: false,
      change: changeOf(value, values[baseline]),
    })),
  }
}

/** Two targets may give one name to different things, so each has rows of its own. */
function targetRows(sessions: readonly Session[], baseline: number): ComparisonRow[] {
  const gains = sessions.map(({ design, result }) => (design.target && result ? gainsOf(design, result) : []))
  const names = sessions.map(({ design }) => design.target?.name)
  const targets = [...new Set(names)].filter((name) => name !== undefined)
  const isAmbiguous = (name: string, key: string): boolean =>
    gains.some((list, i) => names[i] !== name && list.some((gain) => gain.key === key))
  return targets.flatMap((name) => {
    const own = gains.map((list, i) => (names[i] === name ? list : []))
    return [...new Set(own.flat().map(({ key }) => key))].map((key): ComparisonRow => {
      const found = own.map((list) => list.find((gain) => gain.key === key))
      const values = found.map((gain) => (typeof gain?.value === 'number' ? gain.value : NaN))
      return {
        key: `${name}.${key}`,
        label: isAmbiguous(name, key) ? `${name}: ${key}` : key,
        cells: found.map((gain, i) => ({
          value: values[i],
          text: gain ? gainText(gain) : '–',
          best: false,
          change: changeOf(values[i], values[baseline]),
        })),
      }
    })
  })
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

const LIMITS_DIFFER = 'The output limits differ, so the step responses are not like for like.'
const SCALES_DIFFER = 'The scalings differ, so equal settings are not equal gains.'
const TOLERANCES_DIFFER = 'The tolerances differ, so the worst cases are not like for like.'
const WARNINGS: Record<string, string> = {
  plant: 'The plants differ, so the figures compare different loops, not only different controllers.',
  band: 'The settling bands differ, so the settling times are not like for like.',
  alternatives: 'The alternative plants differ, so the worst cases are not like for like.',
  uncertainty: TOLERANCES_DIFFER,
  gainTolerance: TOLERANCES_DIFFER,
  'target.name': 'The controllers differ. Their settings mean different things, and cannot be copied from one to the other.',
  'target.outputMin': LIMITS_DIFFER,
  'target.outputMax': LIMITS_DIFFER,
  'target.outputScale': SCALES_DIFFER,
  'target.measurementScale': SCALES_DIFFER,
  'operatingPoint.input': 'The operating points differ, so the steps may have different room to the output limits.',
  stepSize: 'The step sizes differ, so the peak control signals and the error integrals are not like for like.',
}

const warningFor = (key: string): string[] => (Object.hasOwn(WARNINGS, key) ? [WARNINGS[key]] : [])

export function checkComparedCount(count: number): void {
  if (count < MIN_COMPARED || count > MAX_COMPARED)
    throw InputError.at('', `a comparison takes ${MIN_COMPARED} to ${MAX_COMPARED} sessions, not ${count}`)
}

/** `baseline` is an index into `sessions`. A session without a result gets a column of dashes. */
export function compareSessions(sessions: readonly Session[], baseline = 0, basis: FigureBasis = 'figures'): Comparison {
  const settings = differingSettings(sessions)
  const controllers = sessions.map(standardFormOf)
  const usedParameters = PARAMETER_KEYS.filter((key) => controllers.some((controller) => controller?.[key] !== undefined))
  return {
    columns: sessions.map(({ id, name, status, design, result }) => ({
      id,
      name,
      controller: describeController(design),
      feasible: result?.feasible ?? false,
      level: result ? levelOf(result) : 'fail',
      verdict: result ? verdictOf(result) : `No result: ${status}`,
    })),
    baseline,
    basis,
    targetSettings: targetRows(sessions, baseline),
    parameters: usedParameters.map((key) => parameterRow(controllers, baseline, key)),
    figures: FIGURE_KEYS.map((key) => figureRow(sessions, baseline, basis, key)),
    settings,
    plantsDiffer: plantsDiffer(sessions),
    warnings: [...new Set(settings.flatMap(({ key }) => warningFor(key.replace(/^(uncertainty)\..*/, '$1'))))],
  }
}
