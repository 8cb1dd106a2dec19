import { FIGURES, type FigureKey } from '../control/figures'
import type { Plant } from '../control/plant'
import { isRecord } from '../input-error'
import { RUN_SETTINGS } from '../optimizers/spec'
import { resolvePlant, type PlantSpec } from '../plants/plant-spec'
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
/** Multiplying out an expression leaves rounding of about this size in the coefficients. */
const SAME_COEFFICIENT = 1e-11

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
  controller: 'Baseline C0',
  ranges: 'Range',
}

function samePlant(a: Plant, b: Plant): boolean {
  const numbersOf = ({ num, den, delay }: Plant): number[] => [delay, ...[...num, ...den].map((value) => value / den[0])]
  const other = numbersOf(b)
  return (
    a.num.length === b.num.length &&
    a.den.length === b.den.length &&
    numbersOf(a).every((value, i) => Math.abs(value - other[i]) <= SAME_COEFFICIENT * Math.abs(value))
  )
}

/** By their transfer functions: a preset and its coefficients are the same plant. */
export function plantsDiffer(sessions: readonly Session[]): boolean {
  const plants = sessions.map(({ design }) => resolvePlant(design.plant))
  return plants.some((plant) => !samePlant(plant, plants[0]))
}

function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(', ')}]`
  if (!isRecord(value)) return value === null ? 'none' : String(value as string | number | boolean)
  const entries = Object.entries(value).filter(([, item]) => item !== undefined)
  return `{${entries.map(([key, item]) => `${key} ${valueText(item)}`).join(', ')}}`
}

export function plantText(spec: PlantSpec): string {
  if (typeof spec === 'string') return spec
  if ('preset' in spec) return spec.constants ? `${spec.preset} ${valueText(spec.constants)}` : spec.preset
  return `${valueText(spec.num)} / ${valueText(spec.den)}${spec.delay > 0 ? `, delay ${spec.delay} s` : ''}`
}

function leaves(value: unknown, path: string[] = []): [string, string][] {
  if (isRecord(value)) return Object.entries(value).flatMap(([key, item]) => leaves(item, [...path, key]))
  return value === undefined ? [] : [[path.join('.'), valueText(value)]]
}

function settingsOf({ design, status }: Session): Map<string, string> {
  const optimizer = status === 'manual' ? { name: 'set by hand' } : design.optimizer
  return new Map(leaves({ ...design, name: undefined, plant: undefined, optimizer }))
}

function labelOf(path: string): string {
  if (Object.hasOwn(LABELS, path)) return LABELS[path]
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
  const rows = [...keys].flatMap((key): SettingRow[] => {
    const values = settings.map((own) => own.get(key) ?? NOT_SET)
    // That one optimizer has a setting which another lacks follows from the row of their names.
    const counted = values.filter((_, i) => !key.startsWith('optimizer.') || appliesTo(i, key))
    return new Set(counted).size > 1 ? [{ key, label: labelOf(key), values }] : []
  })
  const groups = [...keys].map((key) => key.split('.')[0])
  const rank = ({ key }: SettingRow): number => groups.indexOf(key.split('.')[0])
  const plant = { key: 'plant', label: 'Plant', values: sessions.map(({ design }) => plantText(design.plant)) }
  return [...(plantsDiffer(sessions) ? [plant] : []), ...rows.toSorted((a, b) => rank(a) - rank(b))]
}
