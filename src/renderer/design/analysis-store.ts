import { create } from 'zustand'
import type { Reply } from '../../shared/api'
import { encode } from '../../shared/codec'
import { notify } from '../shell/messages'
import { analysisThread } from './analysis-thread'
import type { Analysis, AnalysisRequest } from './analysis.worker'
import { showsSessionResult, useDesign } from './design-store'
import { readSaturationField, usePlotSettings } from './plots/plot-settings'

interface AnalysisState {
  analysis?: Analysis
  /** Whether it is that of a session's stored result. */
  isStored: boolean
  /** Whether the form has since become invalid, or its analysis has failed. */
  outdated: boolean
}

export const useAnalysis = create<AnalysisState>(() => ({ isStored: false, outdated: false }))

let sent: AnalysisRequest | undefined
let busy = false

function saturationRequest(): AnalysisRequest['saturation'] {
  const { tab, saturationLimit, saturationStep } = usePlotSettings.getState()
  if (tab !== 'robustness') return undefined
  return { limit: readSaturationField(saturationLimit).value, stepSize: readSaturationField(saturationStep).value }
}

/** One request is under way at a time; edits made meanwhile collapse into the next. */
function refresh(): void {
  if (busy) return
  const state = useDesign.getState()
  const { design, controller } = state
  if (!design || !controller) {
    sent = undefined
    const hasNoController = design && state.adjustedIssues.length === 0
    return useAnalysis.setState(hasNoController ? { analysis: undefined, outdated: false } : { outdated: true })
  }
  const stored = showsSessionResult(state) ? state.session?.result : undefined
  const saturation = saturationRequest()
  const same = sent?.design === design && sent.controller === controller && sent.stored === stored
  if (same && encode(sent?.saturation) === encode(saturation)) return
  sent = { design, controller, stored, saturation }
  busy = true
  analysisThread.postMessage(sent)
}

function receive(reply: Reply<Analysis>): void {
  busy = false
  if (reply.ok) {
    useAnalysis.setState({ analysis: reply.value, isStored: sent?.stored !== undefined, outdated: false })
  } else {
    useAnalysis.setState({ outdated: true })
    notify('fail', `The loop could not be analysed: ${reply.error.message}`)
  }
  refresh()
}

/** Analyses the form, now and whenever it changes. */
export function startAnalysis(): void {
  analysisThread.addEventListener('message', ({ data }: MessageEvent<Reply<Analysis>>) => receive(data))
  analysisThread.addEventListener('error', ({ message }) =>
    receive({ ok: false, error: { message: message || 'its script did not load' } }),
  )
  // Deferred, so that several changes in one action make one request.
  useDesign.subscribe(() => queueMicrotask(refresh))
  usePlotSettings.subscribe(refresh)
  refresh()
}
