import { csvText } from '../csv-text'
import { cecProtocolText, cecReport } from './cec-report'
import { compareOptimizers } from './comparison'
import { studyResults, type FunctionResult, type PairResult } from './results'
import type { Study } from './study'

export const CSV_TABLES = ['runs', 'summary', 'tests', 'cec2015'] as const
export type CsvTable = (typeof CSV_TABLES)[number]

type Row = (string | number)[]

function eachPair(results: FunctionResult[], rowsOf: (pair: PairResult) => Row[]): Row[] {
  return results.flatMap(({ info, pairs }) =>
    pairs.flatMap((pair) => rowsOf(pair).map((row) => [info.label, info.dimension, pair.label, pair.budget, ...row])),
  )
}

const PAIR_COLUMNS = ['function', 'dimension', 'optimizer', 'budget']
const SUMMARY_COLUMNS = ['best', 'worst', 'median', 'mean', 'deviation'] as const

const TABLES: Record<CsvTable, (study: Study, results: FunctionResult[]) => Row[]> = {
  runs: (_study, results) => [
    [...PAIR_COLUMNS, 'seed', 'value', 'error', 'evaluations', 'generations', 'evaluationsToTarget', 'minimum', 'gathered'],
    ...eachPair(results, ({ runs }) =>
      runs.map(({ seed, error, toTarget, record: { value, evaluations, generations, minimum = '', gathered } }) => [
        seed,
        value,
        error,
        evaluations,
        generations,
        toTarget,
        minimum,
        String(gathered),
      ]),
    ),
  ],
  summary: ({ spec }, results) => [
    [
      ...PAIR_COLUMNS,
      'runs',
      ...SUMMARY_COLUMNS,
      'tolerance',
      'successRate',
      'successLow',
      'successHigh',
      'expectedEvaluations',
      'wantedRate',
      'budgetForRate',
    ],
    ...eachPair(results, ({ runs, summary, successRate, successInterval, expectedEvaluations, budgetForRate }) => [
      [
        runs.length,
        ...SUMMARY_COLUMNS.map((key) => summary[key]),
        spec.tolerance,
        successRate,
        ...successInterval,
        expectedEvaluations,
        spec.successRate,
        budgetForRate?.evaluations ?? '',
      ],
    ]),
  ],
  tests: (_study, results) => [
    ['function', 'first', 'second', 'p', 'adjustedP', 'effect', 'significant'],
    ...results.flatMap((result) =>
      (compareOptimizers(result)?.tests ?? []).map(({ first, second, p, adjustedP, effect, significant }) => [
        result.info.label,
        first,
        second,
        p,
        adjustedP,
        effect,
        String(significant),
      ]),
    ),
  ],
  cec2015: (study, results) => {
    const report = cecReport(study, results)
    const rows = report?.optimizers.flatMap(({ label, rows: own, score }) =>
      own.map((row) => [
        label,
        row.function,
        row.dimension,
        ...SUMMARY_COLUMNS.map((key) => row[key]),
        score,
        cecProtocolText(report),
      ]),
    )
    return [['optimizer', 'function', 'dimension', ...SUMMARY_COLUMNS, 'totalScore', 'protocol'], ...(rows ?? [])]
  },
}

export function studyCsv(study: Study, table: CsvTable): string {
  return csvText(TABLES[table](study, studyResults(study)))
}
