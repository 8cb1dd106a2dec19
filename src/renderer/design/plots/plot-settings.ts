import { create } from 'zustand'
import { parseTypedNumber } from '../../../shared/format'

export type PlotTab = 'overview' | 'robustness' | 'trade-off'

interface PlotSettings {
  tab: PlotTab
  /** As typed; empty for a value chosen from the design. */
  saturationLimit: string
  saturationStep: string
}

export const usePlotSettings = create<PlotSettings>(() => ({ tab: 'overview', saturationLimit: '', saturationStep: '' }))

export function readSaturationField(text: string): { value?: number; error?: string } {
  if (text.trim() === '') return {}
  const parsed = parseTypedNumber(text)
  if (typeof parsed !== 'number') return parsed
  return parsed > 0 && parsed < 1e18 ? { value: parsed } : { error: 'must be above 0 and below 1e18' }
}
