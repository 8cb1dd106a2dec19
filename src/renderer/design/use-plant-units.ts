import { useShallow } from 'zustand/react/shallow'
import type { PlantPreset } from '../../shared/plants/presets'
import { useDesign } from './design-store'
import { signalUnits } from './form/plant-context-form'

/** The units of the plant in the form, known even while the rest of the form is invalid. */
export function usePlantUnits(): Pick<PlantPreset, 'inputUnit' | 'outputUnit'> {
  const { input, output } = useDesign(useShallow(({ form }) => signalUnits(form)))
  return { inputUnit: input, outputUnit: output }
}
