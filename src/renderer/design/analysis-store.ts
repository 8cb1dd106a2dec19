import { create } from 'zustand'
import { encode } from '../../shared/codec'
import type { Design } from '../../shared/design/design'
import { messageOf } from '../../shared/input-error'
import { notify } from '../shell/messages'
import type { AnalysisRequest, AnalysisSubject, LoopAnalysis, OpenLoopAnalysis } from './analysis'
import { analysisThread } from './analysis-thread'
import { showsSessionResult, useDesign } from './design-store'
import { usePlotSettings, viewOf } from './plots/plot-settings'

export interface Analysis extends LoopAnalysis {
  design: Design
}

interface AnalysisState {
  analysis?: Analysis
  /** In its place, while there is no controller. */
  openLoop?: OpenLoopAnalysis
  /** Whether it is that of a session's stored result. */
  isStored: boolean
  /** Why what is on show no longer belongs to the form. */
  outdated?: 'invalid' | 'failed'
  /** Whether the next is taking so long that what is on show should not be read as the form's. */
  isLate?: boolean
}

type Question = AnalysisSubject & Partial<AnalysisRequest>

export const useAnalysis = create<AnalysisState>(() => ({ isStored: false }))

const LATE_MS = 400

let asked: Question | undefined
/** What the thread has. */
let held: AnalysisSubject | undefined
let busy = false

async function answer({ design, rule, controller, stored, view }: Question): Promise<AnalysisState> {
  const changed = design === held?.design && rule === held.rule ? undefined : { design, rule }
  held = undefined
  const found =
    controller && view
      ? { analysis: { ...(await analysisThread.run((tasks) => tasks.analyse({ controller, stored, view }, changed))), design } }
      : { openLoop: await analysisThread.run((tasks) => tasks.openLoop(changed)) }
  held = { design, rule }
  return { ...found, isStored: stored !== undefined }
}

/** One request is under way at a time; edits made meanwhile collapse into the next. */
async function refresh(): Promise<void> {
  if (busy) return
  const state = useDesign.getState()
  const { design, rule, controller } = state
  if (!design || state.adjustedIssues.length > 0) {
    asked = undefined
    return useAnalysis.setState({ outdated: 'invalid' })
  }
  const stored = showsSessionResult(state) ? state.session?.result : undefined
  const view = controller && viewOf(usePlotSettings.getState())
  const same = asked?.design === design && asked.rule === rule && asked.controller === controller && asked.stored === stored
  if (same && encode([asked?.view]) === encode([view])) return
  asked = { design, rule, controller, stored, view }
  busy = true
  const late = setTimeout(() => useAnalysis.setState({ isLate: true }), LATE_MS)
  try {
    useAnalysis.setState(await answer(asked), true)
  } catch (error) {
    useAnalysis.setState({ outdated: 'failed', isLate: false })
    notify('fail', `The loop could not be analysed: ${messageOf(error)}`)
  }
  clearTimeout(late)
  busy = false
  void refresh()
}

/** For a change that is complete in itself. Its analysis then runs while the page is rendered, and not after. */
export function analyseAtOnce(): void {
  void refresh()
}

/** Analyses the form, now and whenever it changes. */
export function startAnalysis(): void {
  // Deferred, so that several changes in one action make one request.
  useDesign.subscribe(() => queueMicrotask(() => void refresh()))
  usePlotSettings.subscribe(() => void refresh())
  void refresh()
}
