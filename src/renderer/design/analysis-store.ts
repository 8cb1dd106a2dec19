import { create } from 'zustand'
import { encode } from '../../shared/codec'
import type { Design } from '../../shared/design/design'
import { messageOf } from '../../shared/input-error'
import { notify } from '../shell/messages'
import {
  Analyser,
  isQuickToAnalyse,
  type AnalysisRequest,
  type AnalysisSubject,
  type LoopAnalysis,
  type OpenLoopAnalysis,
} from './analysis'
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

/** Nothing while the form is not valid. */
function currentQuestion(): Question | undefined {
  const state = useDesign.getState()
  const { design, rule, controller } = state
  if (!design || state.adjustedIssues.length > 0) return undefined
  const stored = showsSessionResult(state) ? state.session?.result : undefined
  return { design, rule, controller, stored, view: controller && viewOf(usePlotSettings.getState()) }
}

function isSame(a: Question, b: Question): boolean {
  return (
    (['design', 'rule', 'controller', 'stored'] as const).every((key) => a[key] === b[key]) &&
    encode([a.view]) === encode([b.view])
  )
}

/** One request is under way at a time; edits made meanwhile collapse into the next. */
async function refresh(): Promise<void> {
  if (busy) return
  const last = asked
  asked = currentQuestion()
  if (!asked) return useAnalysis.setState({ outdated: 'invalid' })
  if (last && isSame(last, asked)) return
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
  answerHere()
  void refresh()
}

/** The first view need not wait for a thread to load. That gets the same question, so that it is ready for the first edit. */
function answerHere(): void {
  const question = currentQuestion()
  const { controller, stored, view } = question ?? {}
  if (!question || !controller || !view || !isQuickToAnalyse(question.design)) return
  try {
    const analysis = { ...new Analyser(question).analyse({ controller, stored, view }), design: question.design }
    useAnalysis.setState({ analysis, isStored: stored !== undefined })
  } catch {
    // The thread meets the same fault, and reports it.
    return
  }
  asked = question
  analysisThread.run((tasks) => tasks.analyse({ controller, stored, view }, question)).catch(() => {})
}
