import { z } from 'zod'
import type { Plant } from '../control/plant'
import { formatShort } from '../format'
import { unknownName, type Issue } from '../input-error'
import { sizeOf } from '../numeric/complex'
import { roundToDigits } from '../numeric/rounding'
import { plantPoints } from './measured-response'
import { plantRoots, resonancesAmong } from './plant-roots'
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

/** Radians of a resonance's phase from one dead time to the next. Ms then peaks between two by a few per cent at most. */
const PHASE_STEP = Math.PI / 6
const MOST_INNER_DELAYS = 16
/** A resonance whose peak is below this share of the plant's gain near its crossover cannot reach -1. */
const NOTABLE_PEAK = 0.03

/** Signed shares. A dead time turns each resonance round the origin, and it may point at -1 anywhere within the range. */
function innerDelays(plant: Plant, share: number): number[] {
  const gainAt = (omega: number): number => plantPoints(plant, [omega])[0].magnitude
  const resonances = resonancesAmong(plantRoots(plant).poles)
    .map(sizeOf)
    .filter((omega) => !(gainAt(omega) < NOTABLE_PEAK * gainAt(1 / plant.delay)))
  if (resonances.length === 0) return []
  // One turn of the slowest shows all that the rest of the range would.
  const span = Math.min(2 * share, (2 * Math.PI) / (Math.min(...resonances) * plant.delay))
  const steps = Math.min(MOST_INNER_DELAYS + 1, Math.ceil((span * plant.delay * Math.max(...resonances)) / PHASE_STEP - 1e-9))
  return Array.from({ length: steps - 1 }, (_, k) => roundToDigits(share - (span * (k + 1)) / steps, 4) || 0)
}

/**
 * `extremes` has every combination of low and high. Quantities that only scale the plant go low and high together, and a
 * dead time has further values if the plant resonates.
 */
export function plantVariants(spec: PlantSpec, uncertainty?: Uncertainty): { nominal: Plant; extremes: PlantVariant[] } {
  const nominal = resolvePlant(spec)
  const quantities = uncertainQuantities(uncertainty)
  const gains = quantities.filter((quantity) => onlyScales(nominal, varied(spec, [quantity])))
  const groups = [gains, ...quantities.filter((quantity) => !gains.includes(quantity)).map((quantity) => [quantity])]
  let combinations: Quantity[][] = [[]]
  for (const group of groups.filter(({ length }) => length > 0)) {
    const lowered = group.map(([name, share]): Quantity => [name, -share])
    const [[name, share]] = group
    const inner = name === 'delay' && nominal.delay > 0 ? innerDelays(nominal, share) : []
    const values = [lowered, group, ...inner.map((offset): Quantity[] => [[name, offset]])]
    combinations = combinations.flatMap((offsets) => values.map((value) => [...offsets, ...value]))
  }
  const extremes = combinations.map((offsets) => ({
    plant: varied(spec, offsets),
    changes: offsets.map(([name, share]) => describeShare(name, share)),
  }))
  return { nominal, extremes }
}
