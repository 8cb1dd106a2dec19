import { formWith, hasDerivative, hasIntegral, type ControllerForm } from '../control/controller-form'
import { PARAMETER_KEYS, type ParameterKey } from '../control/pid'
import type { Issue } from '../input-error'
import { adviceFor } from '../plants/advice/advice'
import { constantsOf, presetOf, resolvePlant, type PlantSpec } from '../plants/plant-spec'
import type { Ranges } from '../plants/presets'
import { deploymentOf, givenController, type Design } from './design'
import { rangesForTarget } from './target-ranges'

type RangeSource = Pick<Design, 'plant' | 'target' | 'operatingPoint' | 'stepSize' | 'form' | 'controller' | 'ranges'>

/** The preset's own ranges, unless one of its constants was changed. */
export function presetRanges(spec: PlantSpec): Ranges | undefined {
  const preset = presetOf(spec)
  return Object.entries(constantsOf(spec)).every(([key, value]) => value === preset?.constants[key].value)
    ? preset?.ranges
    : undefined
}

/** Those of the preset's that the design's controller has. */
function usablePresetRanges(design: RangeSource): Ranges | undefined {
  const ranges = presetRanges(design.plant)
  const parameters = deploymentOf(design)?.target.parameters
  return ranges && parameters
    ? Object.fromEntries(parameters.flatMap((key) => (ranges[key] ? [[key, ranges[key]]] : [])))
    : ranges
}

/** For the parts of `form`, or of the form that suits the plant. */
export function derivedRanges(design: RangeSource, form?: ControllerForm): Ranges {
  const plant = resolvePlant(design.plant)
  const deployment = deploymentOf(design)
  return deployment ? rangesForTarget(plant, deployment, design.stepSize, form) : adviceFor(plant, form).ranges
}

function absentFrom(form: ControllerForm | undefined): ParameterKey[] {
  if (!form) return []
  return [...(hasIntegral(form) ? [] : (['Ti'] as const)), ...(hasDerivative(form) ? [] : (['Td'] as const))]
}

/** What is tuned, and within which ranges: the design's own, else the preset's, else those derived from the plant. */
export function rangesOf(design: RangeSource): Ranges {
  const { form } = design
  const controller = givenController(design)
  const ranges = design.ranges ? completed(design, design.ranges) : { ...(usablePresetRanges(design) ?? derived(design)) }
  for (const key of absentFrom(form)) {
    if (controller[key] === undefined) delete ranges[key]
    else ranges[key] = null
  }
  return ranges
}

function derived(design: RangeSource): Ranges {
  const controller = givenController(design)
  const { K, Ti, Td = 0 } = controller
  const ranges = derivedRanges(design, design.form ?? (K === undefined ? undefined : formWith(Ti !== undefined, Td > 0)))
  // A controller without K is no baseline, so its values can only be meant to stay.
  return Object.fromEntries(Object.entries(ranges).filter(([key]) => K !== undefined || !(key in controller)))
}

/** Adds a range for each part of the form that has neither a range nor a value. */
function completed(design: RangeSource, given: Ranges): Ranges {
  const { form } = design
  const controller = givenController(design)
  const parts = (['K', 'Ti', 'Td'] as const).filter((key) => form && !absentFrom(form).includes(key))
  const missing = parts.filter((key) => given[key] === undefined && !controller[key])
  if (missing.length === 0) return { ...given }
  const source = usablePresetRanges(design) ?? derivedRanges(design, form)
  return { ...given, ...Object.fromEntries(missing.map((key) => [key, source[key]])) }
}

export function formIssues({ form, ranges = {} }: RangeSource): Issue[] {
  return PARAMETER_KEYS.filter((key) => ranges[key] && absentFrom(form).includes(key)).map((key) => ({
    path: `ranges.${key}`,
    message: `a ${form} controller has no ${key}; remove this range, or change "form"`,
  }))
}

/** The form of the controller that tuning delivers. */
export function formOf(design: RangeSource): ControllerForm {
  const ranges = rangesOf(design)
  const has = (key: ParameterKey): boolean => Boolean(ranges[key] === undefined ? givenController(design)[key] : ranges[key])
  return formWith(has('Ti'), has('Td'))
}
