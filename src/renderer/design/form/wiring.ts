import { roundToDigits } from '../../../shared/numeric/rounding'
import { FormReader, numberText, type FormValues } from '../../controls/form-values'
import { presetOf } from '../../../shared/plants/plant-spec'
import { measurementScaleFor } from '../../../shared/targets/describe'
import type { Limits, Target } from '../../../shared/targets/target'
import { originOf } from './origins'
import { evidenceOf, signalUnits } from './plant-context-form'
import { plantOfForm } from './plant-form'

/** The plant's input at 100 % of the actuator, where its unit or its logged values tell. */
function fullInput(form: FormValues, fullScale: number | undefined): number | undefined {
  const unit = signalUnits(form).input
  if (/^(%|percent|pct)/i.test(unit)) return 100
  if (/^duty/i.test(unit)) return 1
  const resting = new FormReader(form).optionalQuantity('operatingPoint.input', unit) ?? 0
  const largest = Math.max(resting, evidenceOf(form)?.inputRange?.[1] ?? 0)
  return unit === '' && fullScale !== undefined && largest > fullScale ? [100, 255].find((full) => largest <= full) : undefined
}

function startingLimits(form: FormValues, { output }: Target, full: number | undefined): Limits | undefined {
  if (output.usual && full !== undefined) return output.usual
  const plant = plantOfForm(form)
  const reach = full ?? (plant && presetOf(plant)?.inputLimit)
  if (!reach) return output.usual
  const candidates: Limits[] = [
    [full ? 0 : -reach, reach],
    [-reach, reach],
  ]
  return candidates.find((limits) => !output.fault?.(limits)) ?? output.usual
}

/** A warning if the scaling on offer rests on the size of the logged values alone. */
export function guessedScaling(form: FormValues, { output }: Target): string | undefined {
  const full = fullInput(form, output.fullScale)
  if (full === undefined || signalUnits(form).input !== '' || originOf(form, 'wiring') !== 'offered') return undefined
  return `The plant's input has no unit, so ${full} is guessed to be the full output. Check it: the gains change with the scaling.`
}

/** An output range and a scaling with which that target can drive the form's plant. */
export function startingWiring(form: FormValues, target: Target): FormValues {
  const { fullScale } = target.output
  const full = fullInput(form, fullScale)
  const [low, high] = startingLimits(form, target, full) ?? []
  return {
    'target.outputMin': numberText(low),
    'target.outputMax': numberText(high),
    'target.outputScale': fullScale && full && fullScale !== full ? numberText(roundToDigits(fullScale / full, 6)) : '',
    'target.measurementScale': numberText(measurementScaleFor(target, signalUnits(form).output)),
  }
}
