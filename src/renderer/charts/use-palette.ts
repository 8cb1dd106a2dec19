import { useComputedColorScheme } from '@mantine/core'
import { PALETTES, type Palette } from '../../shared/charts/palette'

export function usePalette(): Palette {
  return PALETTES[useComputedColorScheme('light', { getInitialValueInEffect: false })]
}
