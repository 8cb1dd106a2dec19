import { create } from 'zustand'
import { parseTypedNumber } from '../../../shared/format'
import type { View } from '../analysis'

export type PlotTab = View['kind'] | 'trade-off' | 'search'

interface PlotSettings {
  tab: PlotTab
  showsNoise: boolean
  /** As typed; empty for a value chosen from the design. */
  noise: string
  saturationLimit: string
  saturationStep: string
}

export const usePlotSettings = create<PlotSettings>(() => ({
  tab: 'responses',
  showsNoise: false,
  noise: '',
  saturationLimit: '',
  saturationStep: '',
}))

/** Only a `signed` one may be negative. */
export function readSize(text: string, signed = false): { value?: number; error?: string } {
  if (text.trim() === '') return {}
  const parsed = parseTypedNumber(text)
  if (typeof parsed !== 'number') return parsed
  const size = signed ? Math.abs(parsed) : parsed
  if (size >= 1e-18 && size <= 1e18) return { value: parsed }
  return { error: `must lie between 1e-18 and 1e18${signed ? ' in magnitude' : ''}` }
}

export function viewOf({ tab, showsNoise, noise, saturationLimit, saturationStep }: PlotSettings): View {
  if (tab === 'frequency') return { kind: tab }
  if (tab === 'robustness')
    return { kind: tab, saturation: { limit: readSize(saturationLimit).value, stepSize: readSize(saturationStep, true).value } }
  return { kind: 'responses', noise: showsNoise ? { deviation: readSize(noise).value } : undefined }
}
