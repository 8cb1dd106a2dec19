import { FIGURES, type FigureKey } from '../control/figures'
import { samePlant } from '../control/plant'
import { isRecord } from '../input-error'
import { RUN_SETTINGS } from '../optimizers/spec'
import { resolvePlant, type PlantSpec } from '../plants/plant-spec'
import { targetNamed } from '../targets/registry'
import { isLimitSetting, withDefaults, type TargetSpec } from '../targets/target-spec'
import type { Session } from './session'

/** A setting on which some of the sessions disagree. */
export interface SettingRow {
  /** Its path in the design file, such as `constraints.uMax`. */
  key: string
  label: string
  /** One for each session, as a design file has it; a dash where it is not set. */
  values: string[]
}

const NOT_SET = '–'

/** Enough for anything typed, and too few for the rounding error of a product. */
const DIGITS_SHOWN = 12

const COMMON_OPTIMIZER_KEYS = new Set([...Object.keys(RUN_SETTINGS), 'preliminary'].map((key) => `optimizer.${key}`))

const LABELS: Record<string, string> = {
  band: 'Settling band',
  handling: 'Limit handling',
  digits: 'Rounded to digits',
  lambda: 'Penalty λ',
  'optimizer.name': 'Optimizer',
  'optimizer.seed': 'Seed',
  'optimizer.budget': 'Budget',
  constraints: 'Limit',
  controller: 'Present gains',
  'target.name': 'Controller',
  'target.sampleTime': 'Sample time, s',
  'target.outputMin': 'Lowest output',
  'target.outputMax': 'Highest output',
  'target.outputScale': 'Output scale',
  'target.measurementScale': 'Measurement scale',
  evidence: 'Fitted to',
  ranges: 'Range',
}

/** By their transfer functions: a preset and its coefficients are the same plant. */
export function plantsDiffer(sessions: readonly Session[]): boolean {
  const plants = sessions.map(({ design }) => resolvePlant(design.plant))
  return plants.some((plant) => !samePlant(plant, plants[0]))
}

export function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(', ')}]`
  if (typeof value === 'number') return String(Number(value.toPrecision(DIGITS_SHOWN)))
  if (!isRecord(value)) return value === null ? 'none' : String(value as string | boolean)
  const entries = Object.entries(value).filter(([, item]) => item !== undefined)
  return `{${entries.map(([key, item]) => `${key} ${valueText(item)}`).join(', ')}}`
}

export function plantText(spec: PlantSpec): string {
  if (typeof spec === 'string') return spec
  if ('preset' in spec) return spec.constants ? `${spec.preset} ${valueText(spec.constants)}` : spec.preset
  return `${valueText(spec.num)} / ${valueText(spec.den)}${spec.delay > 0 ? `, delay ${valueText(spec.delay)} s` : ''}`
}

function leaves(value: unknown, path: string[] = []): [string, string][] {
  if (isRecord(value)) return Object.entries(value).flatMap(([key, item]) => leaves(item, [...path, key]))
  return value === undefined ? [] : [[path.join('.'), valueText(value)]]
}

function settingsOf({ design, status }: Session): Map<string, string> {
  const optimizer = status === 'manual' ? { name: 'set by hand' } : design.optimizer
  const alternatives = design.alternatives?.map(plantText).join('; ') || undefined
  // The data itself would fill the table.
  const evidence = design.evidence && (design.evidence.fileName ?? 'data without a name')
  const target = design.target ? effectiveTarget(design.target) : { name: 'continuous' }
  return new Map(leaves({ ...design, name: undefined, plant: undefined, alternatives, evidence, target, optimizer }))
}

/** A default that is written out makes no difference, and nor does the name by which a limit is given. */
function effectiveTarget(spec: TargetSpec): TargetSpec {
  const target = targetNamed(spec.name)
  const settings = Object.entries(withDefaults(target, spec.settings)).filter(([key]) => {
    const own = target.settings[key]
    return own.role === 'option' || (!isLimitSetting(own) && spec.settings?.[key] !== undefined)
  })
  return {
    ...spec,
    outputScale: spec.outputScale ?? 1,
    measurementScale: spec.measurementScale ?? 1,
    settings: Object.fromEntries(settings),
  }
}

function labelOf(path: string): string {
  if (Object.hasOwn(LABELS, path)) return LABELS[path]
  if (path.startsWith('target.settings.')) return `Setting: ${path.split('.')[2]}`
  const [group, ...keys] = path.split('.')
  const words = group.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  const title = Object.hasOwn(LABELS, group) ? LABELS[group] : words[0].toUpperCase() + words.slice(1)
  const names = keys.map((key) => (Object.hasOwn(FIGURES, key) ? FIGURES[key as FigureKey].label : key))
  return names.length > 0 ? `${title}: ${names.join(' ')}` : title
}

/** Found by walking the designs, so that a new key of the design file needs no change here. */
export function differingSettings(sessions: readonly Session[]): SettingRow[] {
  const settings = sessions.map(settingsOf)
  const keys = new Set(settings.flatMap((own) => [...own.keys()]))
  const optimizers = settings.map((own) => own.get('optimizer.name'))
  const appliesTo = (i: number, key: string): boolean =>
    (COMMON_OPTIMIZER_KEYS.has(key) && sessions[i].status !== 'manual') ||
    settings.some((own, j) => optimizers[j] === optimizers[i] && own.has(key))
  const targets = settings.map((own) => own.get('target.name'))
  const isCounted = (i: number, key: string): boolean => {
    if (key.startsWith('optimizer.')) return appliesTo(i, key)
    return !/^target\.(settings\.|\w+Scale$)/.test(key) || settings.some((own, j) => targets[j] === targets[i] && own.has(key))
  }
  const rows = [...keys].flatMap((key): SettingRow[] => {
    const values = settings.map((own) => own.get(key) ?? NOT_SET)
    // That one optimizer or target has a setting which another lacks follows from the row of their names.
    const counted = values.filter((_, i) => isCounted(i, key))
    return new Set(counted).size > 1 ? [{ key, label: labelOf(key), values }] : []
  })
  const groups = [...keys].map((key) => key.split('.')[0])
  const rank = ({ key }: SettingRow): number => groups.indexOf(key.split('.')[0])
  const plant = { key: 'plant', label: 'Plant', values: sessions.map(({ design }) => plantText(design.plant)) }
  return [...(plantsDiffer(sessions) ? [plant] : []), ...rows.toSorted((a, b) => rank(a) - rank(b))]
}
