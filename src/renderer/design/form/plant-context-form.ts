import type { Design } from '../../../shared/design/design'
import { faultOfExpression, plantSpecSchema, presetOf, type PlantSpec } from '../../../shared/plants/plant-spec'
import { PLANT_PRESETS } from '../../../shared/plants/presets'
import { plantExpression } from '../../../shared/plants/typeset'
import { evidenceSchema, type Evidence } from '../../../shared/plants/evidence'
import { numberText, unlessEmpty, type FormReader, type FormValues } from '../../controls/form-values'

/** What belongs to one plant besides its model, and is left behind with it. */
export type PlantContext = Pick<Design, 'alternatives' | 'units' | 'operatingPoint' | 'evidence'>

/** The evidence as JSON, but for the noise level, which has a field that can be edited. */
const EVIDENCE = 'evidence.data'
const COUNT = 'alternatives.count'

/** An alternative as it is typed. One that a file gave in another shape keeps that, as JSON, until its text is edited. */
export interface Alternative {
  text: string
  given: string
}

export function alternativesOf(form: FormValues): Alternative[] {
  return Array.from({ length: Number(form[COUNT] ?? 0) }, (_, i) => ({
    text: form[`alternatives.${i}`] ?? '',
    given: form[`alternatives.given.${i}`] ?? '',
  }))
}

export function writeAlternatives(alternatives: Alternative[]): FormValues {
  const fields = alternatives.flatMap(({ text, given }, i): [string, string][] => [
    [`alternatives.${i}`, text],
    [`alternatives.given.${i}`, given],
  ])
  return { [COUNT]: String(alternatives.length), ...Object.fromEntries(fields) }
}

export function alternativeFrom(spec: PlantSpec): Alternative {
  return { text: plantExpression(spec), given: typeof spec === 'string' && !presetOf(spec) ? '' : JSON.stringify(spec) }
}

export function writePlantContext({ alternatives = [], units, operatingPoint, evidence }: PlantContext): FormValues {
  const { noise, ...data } = evidence ?? {}
  return {
    ...writeAlternatives(alternatives.map(alternativeFrom)),
    'units.input': units?.input ?? '',
    'units.output': units?.output ?? '',
    'units.time': units?.time ?? '',
    'operatingPoint.input': numberText(operatingPoint?.input),
    'operatingPoint.output': numberText(operatingPoint?.output),
    'evidence.noise': numberText(noise),
    [EVIDENCE]: Object.keys(data).length > 0 ? JSON.stringify(data) : '',
  }
}

export function readPlantContext(reader: FormReader): Record<keyof PlantContext, unknown> {
  const units = signalUnits(reader.values)
  const signals = ['input', 'output'] as const
  const alternatives = alternativesOf(reader.values).map((alternative, i) => readAlternative(reader, alternative, i))
  return {
    alternatives: alternatives.length > 0 ? alternatives : undefined,
    units: unlessEmpty([...signals, 'time'].map((key) => [key, reader.text(`units.${key}`).trim() || undefined])),
    operatingPoint: unlessEmpty(signals.map((key) => [key, reader.optionalQuantity(`operatingPoint.${key}`, units[key])])),
    evidence: unlessEmpty([
      ...Object.entries<unknown>({ ...evidenceOf(reader.values) }),
      ['noise', reader.optionalQuantity('evidence.noise', units.output)],
    ]),
  }
}

function readAlternative(reader: FormReader, { text, given }: Alternative, index: number): PlantSpec | undefined {
  const spec = given === '' ? undefined : plantSpecSchema.safeParse(JSON.parse(given)).data
  if (spec !== undefined && plantExpression(spec) === text) return spec
  const fault = faultOfExpression(text)
  return fault ? reader.refuse(`alternatives.${index}`, fault.message) : text
}

/** The typed units, else the preset's. They are known even while the rest of the form is invalid. */
export function signalUnits(form: FormValues): { input: string; output: string } {
  const kind = form['plant.kind'] ?? ''
  const preset = Object.hasOwn(PLANT_PRESETS, kind) ? PLANT_PRESETS[kind] : undefined
  return {
    input: form['units.input']?.trim() || (preset?.inputUnit ?? ''),
    output: form['units.output']?.trim() || (preset?.outputUnit ?? ''),
  }
}

let parsed: { text: string; evidence?: Evidence } = { text: '' }

/** What the plant was fitted to, without the noise level. */
export function evidenceOf(form: FormValues): Evidence | undefined {
  const text = form[EVIDENCE] ?? ''
  if (text !== parsed.text) parsed = { text, evidence: text === '' ? undefined : evidenceSchema.parse(JSON.parse(text)) }
  return parsed.evidence
}
