import type { Design } from '../../../shared/design/design'
import { constantsOf, presetNameOf, resolvePlant, type PlantSpec } from '../../../shared/plants/plant-spec'
import { percentText, unlessEmpty, type FormReader, type FormValues } from '../../controls/form-values'

/** The quantities of this plant that can be uncertain. One that is 0 has no share. */
export function uncertainNames(spec: PlantSpec): string[] {
  const values = { gain: 1, delay: resolvePlant(spec).delay, ...constantsOf(spec) }
  return Object.entries(values).flatMap(([name, value]) => (value === 0 ? [] : [name]))
}

/** Gain and delay carry over from plant to plant; a constant belongs to its preset. */
export function uncertaintyField(spec: PlantSpec, name: string): string {
  return name === 'gain' || name === 'delay' ? `uncertainty.${name}` : `uncertainty.${presetNameOf(spec)}.${name}`
}

export function writeUncertainty({ plant, uncertainty = {} }: Design): FormValues {
  const given = Object.entries(uncertainty).map(([name, share]) => [uncertaintyField(plant, name), percentText(share)] as const)
  return { 'uncertainty.gain': '', 'uncertainty.delay': '', ...Object.fromEntries(given) }
}

export function readUncertainty(reader: FormReader, spec: PlantSpec | undefined): Design['uncertainty'] {
  if (spec === undefined) return undefined
  const shareOf = (field: string): number | undefined => {
    const share = reader.isEmpty(field) ? undefined : reader.share(field)
    return share !== undefined && share < 0 ? reader.refuse(field, 'must be at least 0') : share
  }
  return unlessEmpty(uncertainNames(spec).map((name) => [name, shareOf(uncertaintyField(spec, name))]))
}
