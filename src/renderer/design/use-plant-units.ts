import { PLANT_PRESETS, type PlantPreset } from '../../shared/plants/presets'
import { useDesign } from './design-store'

/** The units of the plant chosen in the form, known even while the rest of the form is invalid. */
export function usePlantUnits(): Pick<PlantPreset, 'inputUnit' | 'outputUnit'> {
  return useDesign(({ form }) => PLANT_PRESETS[form['plant.kind'] ?? '']) ?? { inputUnit: '', outputUnit: '' }
}
