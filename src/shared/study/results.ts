import { errorOfValue } from '../functions/scale'
import type { FunctionInfo } from '../functions/test-function'
import { summariseSample, wilsonInterval, type SampleSummary } from '../numeric/sample-summary'
import { placeOf, seedOfRun, type RunRecord, type Study } from './study'

export interface RunOutcome {
  record: RunRecord
  seed: number
  error: number
  /** The evaluation from which the error stayed within the tolerance; Infinity if the run failed. */
  toTarget: number
}

/** One optimizer on one function. */
export interface PairResult {
  /** The optimizer's place in the plan. */
  optimizer: number
  label: string
  budget: number
  /** In the order of their seeds. */
  runs: RunOutcome[]
  errors: number[]
  summary: SampleSummary
  meanEvaluations: number
  successes: number
  successRate: number
  /** 95 %. */
  successInterval: [number, number]
  /** All evaluations up to the target or the end of a run, per success: the cost of one success with restarts. */
  expectedEvaluations: number
  /** The least budget within which the wanted share of these runs succeeded, and about how many generations that is. */
  budgetForRate?: { evaluations: number; generations: number }
  /** Where the runs ended, most often first; `minimum` is null for anywhere but at a known one. */
  minima: { minimum: string | null; runs: number; gathered: number }[]
}

export interface FunctionResult {
  info: FunctionInfo
  /** What the errors are measured from: the optimum or, if that is unknown, the best value that any run found. */
  reference: number
  /** The optimizers that have a finished run. */
  pairs: PairResult[]
}

export function studyResults(study: Pick<Study, 'spec' | 'plan' | 'runs'>): FunctionResult[] {
  const { plan } = study
  const records = plan.functions.map(() => plan.optimizers.map((): RunRecord[] => []))
  for (const record of study.runs.toSorted((a, b) => a.index - b.index)) {
    const place = placeOf(plan, record.index)
    records[place.function][place.optimizer].push(record)
  }
  return plan.functions.map((info, f) => {
    const reference = info.optimum ?? bestValue(info, records[f].flat())
    const pairs = records[f].flatMap((own, optimizer) => {
      const runs = own.map((record) => ({
        record,
        seed: seedOfRun(plan, record.index),
        ...judge(record, info, reference, study.spec.tolerance),
      }))
      const head = { optimizer, label: plan.optimizers[optimizer].label, budget: plan.settings[f][optimizer].budget }
      return runs.length === 0 ? [] : [{ ...head, ...statisticsOf(runs, study.spec.successRate) }]
    })
    return { info, reference, pairs }
  })
}

function bestValue({ sense }: FunctionInfo, records: RunRecord[]): number {
  const values = records.map(({ value }) => value).filter(Number.isFinite)
  return values.length === 0 ? Number.NaN : values.reduce((a, b) => (sense === 'maximise' ? Math.max(a, b) : Math.min(a, b)))
}

function judge(
  record: RunRecord,
  info: FunctionInfo,
  reference: number,
  tolerance: number,
): Pick<RunOutcome, 'error' | 'toTarget'> {
  const error = errorOfValue(info, record.value, reference)
  if (!(error <= tolerance)) return { error, toTarget: Infinity }
  if (info.moving) return { error, toTarget: record.evaluations }
  const { evaluations, values } = record.trace
  return { error, toTarget: evaluations[values.findLastIndex((value) => errorOfValue(info, value, reference) > tolerance) + 1] }
}

function statisticsOf(runs: RunOutcome[], wantedRate: number): Omit<PairResult, 'optimizer' | 'label' | 'budget'> {
  const errors = runs.map(({ error }) => error)
  const hits = runs.filter(({ toTarget }) => toTarget < Infinity).toSorted((a, b) => a.toTarget - b.toTarget)
  const spent = runs.reduce((sum, { toTarget, record }) => sum + Math.min(toTarget, record.evaluations), 0)
  // 0.55 × 100 is a hair above 55 in floating point.
  const deciding = hits.at(Math.max(1, Math.ceil(wantedRate * runs.length - 1e-9)) - 1)
  return {
    runs,
    errors,
    summary: summariseSample(errors),
    meanEvaluations: runs.reduce((sum, { record }) => sum + record.evaluations, 0) / runs.length,
    successes: hits.length,
    successRate: hits.length / runs.length,
    successInterval: wilsonInterval(hits.length, runs.length),
    expectedEvaluations: spent / hits.length,
    budgetForRate: deciding && {
      evaluations: deciding.toTarget,
      generations: Math.ceil((deciding.toTarget * deciding.record.generations) / deciding.record.evaluations),
    },
    minima: minimaOf(runs),
  }
}

function minimaOf(runs: RunOutcome[]): PairResult['minima'] {
  const places = new Map<string | null, PairResult['minima'][number]>()
  for (const { record } of runs) {
    const minimum = record.minimum ?? null
    const place = places.get(minimum) ?? { minimum, runs: 0, gathered: 0 }
    place.runs++
    if (record.gathered) place.gathered++
    places.set(minimum, place)
  }
  return [...places.values()].toSorted((a, b) => b.runs - a.runs)
}
