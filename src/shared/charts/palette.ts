export const FONT_FAMILY = '"Inter Variable", system-ui, sans-serif'

export interface Palette {
  page: string
  panel: string
  border: string
  grid: string
  text: string
  muted: string
  accent: string
  pass: string
  fail: string
  warn: string
}

/** One source for the page and the charts. Each text colour has a contrast of 4.5 or more on its panel. */
export const PALETTES: Record<'light' | 'dark', Palette> = {
  light: {
    page: '#eef1f5',
    panel: '#ffffff',
    border: '#d5dae1',
    grid: '#e9ecf1',
    text: '#1c232d',
    muted: '#5a6472',
    accent: '#1864ab',
    pass: '#1b7137',
    fail: '#b92323',
    warn: '#8f5400',
  },
  dark: {
    page: '#14171c',
    panel: '#1d2128',
    border: '#343b46',
    grid: '#2a303a',
    text: '#e4e8ee',
    muted: '#a0a9b6',
    accent: '#5cb0f8',
    pass: '#66d187',
    fail: '#ff8c8c',
    warn: '#f5bd4f',
  },
}

export function schemeOf({ panel }: Palette): keyof typeof PALETTES {
  return panel === PALETTES.dark.panel ? 'dark' : 'light'
}
