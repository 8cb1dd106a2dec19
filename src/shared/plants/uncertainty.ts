import { z } from 'zod'
import type { Plant } from '../control/plant'
import { formatShort } from '../format'
import { unknownName, type Issue } from '../input-error'
import { constantsOf, presetOf, resolvePlant, type PlantSpec } from './plant-spec'

/** The ± share of `gain`, `delay` and a preset's constants, by name. */
export type Uncertainty = Record<string, number>

export const uncertaintySchema: z.ZodType<Uncertainty> = z.record(
  z.string(),
  z.number().min(0).lt(1, 'must be below 1: 0.1 means ± 10 %'),
  'must be an object in braces, such as {"gain": 0.1}',
)

export interface PlantVariant {
  plant: Plant
  /** Such as "delay +10 %". */
  changes: string[]
}

type Quantity = [name: string, share: number]

export function uncertainQuantities(uncertainty: Uncertainty = {}): Quantity[] {
  return Object.entries(uncertainty).filter(([, share]) => share > 0)
}

export function describeShare(name: string, share: number, sign = share < 0 ? '−' : '+'): string {
  return `${name} ${sign}${formatShort(100 * Math.abs(share))} %`
}

export function uncertaintyIssues(spec: PlantSpec, uncertainty: Uncertainty = {}): Issue[] {
  const known = [...new Set(['gain', 'delay', ...Object.keys(constantsOf(spec))])]
  const unknown = Object.keys(uncertainty).filter((name) => !known.includes(name))
  if (unknown.length > 0)
    return unknown
      .slice(0, 20)
      .map((name) => ({ path: `uncertainty.${name.slice(0, 100)}`, message: unknownName('key', name, known) }))
  const quantities = uncertainQuantities(uncertainty)
  const idle = quantities.filter(([name]) => (name === 'delay' ? resolvePlant(spec).delay : constantsOf(spec)[name]) === 0)
  return idle.map(([name]) => ({
    path: `uncertainty.${name}`,
    message: `the plant's ${name} is 0, so a share of it changes nothing`,
  }))
}

/** The plant with each named quantity changed by its signed share. */
function varied(spec: PlantSpec, offsets: Quantity[]): Plant {
  const { gain = 0, delay = 0, ...others } = Object.fromEntries(offsets)
  const constants = Object.entries(constantsOf(spec)).map(([name, value]) => [name, value * (1 + (others[name] ?? 0))] as const)
  const plant = presetOf(spec)?.build(Object.fromEntries(constants)) ?? resolvePlant(spec)
  return { num: plant.num.map((coefficient) => coefficient * (1 + gain)), den: plant.den, delay: plant.delay * (1 + delay) }
}

function onlyScales(nominal: Plant, changed: Plant): boolean {
  const ratio = changed.num[0] / nominal.num[0]
  return (
    changed.delay === nominal.delay &&
    changed.den.every((coefficient, i) => coefficient === nominal.den[i]) &&
    changed.num.every((coefficient, i) => Math.abs(coefficient - ratio * nominal.num[i]) <= 1e-12 * Math.abs(coefficient))
  )
}

/** `extremes` has every combination of low and high. Quantities that only scale the plant go low and high together. */
export function plantVariants(spec: PlantSpec, uncertainty?: Uncertainty): { nominal: Plant; extremes: PlantVariant[] } {
  const nominal = resolvePlant(spec)
  const quantities = uncertainQuantities(uncertainty)
  const gains = quantities.filter((quantity) => onlyScales(nominal, varied(spec, [quantity])))
  const groups = [gains, ...quantities.filter((quantity) => !gains.includes(quantity)).map((quantity) => [quantity])]
  let combinations: Quantity[][] = [[]]
  for (const group of groups.filter(({ length }) => length > 0)) {
    const lowered = group.map(([name, share]): Quantity => [name, -share])
    combinations = combinations.flatMap((offsets) => [
      [...offsets, ...lowered],
      [...offsets, ...group],
    ])
  }
  const extremes = combinations.map((offsets) => ({
    plant: varied(spec, offsets),
    changes: offsets.map(([name, share]) => describeShare(name, share)),
  }))
  return { nominal, extremes }
}
