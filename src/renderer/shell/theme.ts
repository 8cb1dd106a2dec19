import { createTheme, type CSSVariablesResolver, type MantineThemeOverride } from '@mantine/core'
import { FONT_FAMILY, PALETTES, type Palette } from '../../shared/charts/palette'

const SMALL_CONTROLS = ['Button', 'TextInput', 'Textarea', 'NativeSelect', 'Select', 'Checkbox', 'Switch', 'SegmentedControl']

export const theme: MantineThemeOverride = createTheme({
  fontFamily: FONT_FAMILY,
  primaryColor: 'blue',
  primaryShade: { light: 9, dark: 8 },
  defaultRadius: 'sm',
  cursorType: 'pointer',
  respectReducedMotion: true,
  colors: {
    dark: ['#e4e8ee', '#c3cad4', '#a0a9b6', '#7d8796', '#434b58', '#343b46', '#262b34', '#1d2128', '#181c22', '#14171c'],
  },
  components: {
    ...Object.fromEntries(SMALL_CONTROLS.map((name) => [name, { defaultProps: { size: 'xs' } }])),
    Tooltip: {
      defaultProps: { openDelay: 300, multiline: true, maw: 300, fz: 'xs', events: { hover: true, focus: true, touch: false } },
    },
    Modal: { defaultProps: { closeButtonProps: { 'aria-label': 'Close' }, centered: true } },
  },
})

function variablesOf(palette: Palette): Record<string, string> {
  return {
    ...Object.fromEntries(Object.entries(palette).map(([name, colour]: [string, string]) => [`--${name}`, colour])),
    '--mantine-color-text': palette.text,
    '--mantine-color-dimmed': palette.muted,
    '--mantine-color-placeholder': palette.muted,
    '--mantine-color-error': palette.fail,
  }
}

export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: variablesOf(PALETTES.light),
  dark: variablesOf(PALETTES.dark),
})
