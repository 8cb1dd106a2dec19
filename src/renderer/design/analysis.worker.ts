import { expose } from 'comlink'
import { Analyser, type AnalysisRequest, type AnalysisSubject, type LoopAnalysis, type OpenLoopAnalysis } from './analysis'

let analyser: Analyser | undefined

/** A design is long with its evidence, so it is sent only when it has changed. */
function analyserOf(changed: AnalysisSubject | undefined): Analyser {
  if (changed) analyser = new Analyser(changed)
  if (!analyser) throw new Error('no design has been sent')
  return analyser
}

const tasks = {
  analyse: (request: AnalysisRequest, changed?: AnalysisSubject): LoopAnalysis => analyserOf(changed).analyse(request),
  openLoop: (changed?: AnalysisSubject): OpenLoopAnalysis => analyserOf(changed).openLoop(),
}
export type AnalysisTasks = typeof tasks

expose(tasks)
