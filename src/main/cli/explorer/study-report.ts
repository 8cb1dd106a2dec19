import { formatCount, formatNumber, formatShort } from '../../../shared/format'
import { cecProtocolText, cecReport, type CecReport } from '../../../shared/study/cec-report'
import { compareOptimizers, rankOverFunctions, type Ranking } from '../../../shared/study/comparison'
import {
  budgetText,
  errorMeaning,
  expectedText,
  minimaText,
  percent,
  searchText,
  successText,
} from '../../../shared/study/result-text'
import { studyResults, type FunctionResult } from '../../../shared/study/results'
import type { SettingsFound, SettingsSearchSpec } from '../../../shared/study/settings-search'
import { plannedRuns, type Study } from '../../../shared/study/study'
import { formatTable, printable } from '../output'

export function studyJson(study: Study): object {
  const { id, name, createdAt, status, appVersion, seconds, spec, plan, error } = study
  const results = studyResults(study)
  return {
    study: id,
    results: results.flatMap(({ info, reference, pairs }, f) =>
      pairs.map(({ optimizer, label, runs, summary, budgetForRate = null, ...statistics }) => ({
        function: info.name,
        optimizer: plan.optimizers[optimizer].name,
        ...statistics,
        ...summary,
        budgetForRate,
        dimension: info.dimension,
        functionLabel: info.label,
        optimizerLabel: label,
        instance: info.cecOrigin,
        optimum: reference,
        optimumKnown: info.optimum !== undefined,
        settings: plan.settings[f][optimizer],
        seeds: runs.map(({ seed }) => seed),
        values: runs.map(({ record }) => record.value),
        evaluations: runs.map(({ record }) => record.evaluations),
        evaluationsToTarget: runs.map(({ toTarget }) => toTarget),
      })),
    ),
    comparisons: results.flatMap((result) => {
      const comparison = compareOptimizers(result)
      return comparison ? [{ function: result.info.name, functionLabel: result.info.label, ...comparison }] : []
    }),
    friedman: rankOverFunctions(results, plan.optimizers) ?? null,
    cec2015: cecReport(study, results) ?? null,
    name,
    createdAt,
    status,
    appVersion,
    seconds,
    spec,
    error,
  }
}

function functionText({ spec }: Study, result: FunctionResult): string {
  const { info, pairs } = result
  if (pairs.length === 0) return `${printable(info.label)}\nNo finished run.`
  const errors = formatTable(
    ['Optimizer', 'Best', 'Median', 'Mean', 'Worst', 'Deviation'],
    pairs.map(({ label, summary: { best, median, mean, worst, deviation } }) => [
      label,
      ...[best, median, mean, worst, deviation].map((value) => formatNumber(value)),
    ]),
  )
  const success = formatTable(
    [
      'Optimizer',
      `Error ≤ ${formatShort(spec.tolerance)} (95 % CI)`,
      'Expected evaluations',
      `Budget for ${percent(spec.successRate)}`,
      'Ended at: runs (whole population)',
    ],
    pairs.map((pair) => [pair.label, successText(pair), expectedText(pair), budgetText(pair), minimaText(pair)]),
  )
  const verdict = compareOptimizers(result)?.verdict
  return [`${printable(info.label)}\n${errorMeaning(result)}`, errors, success, ...(verdict ? [printable(verdict)] : [])].join(
    '\n\n',
  )
}

function rankingText({ ranks, verdict }: Ranking): string {
  return `${formatTable(
    ['Optimizer', 'Mean rank'],
    ranks.map(({ label, meanRank }) => [label, meanRank.toFixed(2)]),
  )}\n\n${printable(verdict)}`
}

function scoreText(report: CecReport): string {
  const rows = report.optimizers.map(({ label, score }) => [label, formatNumber(score, 6)])
  return `${formatTable(['Optimizer', 'CEC2015 score'], rows)}\n\n${cecProtocolText(report)}.`
}

export function studyText(study: Study): string {
  const results = studyResults(study)
  const ranking = rankOverFunctions(results, study.plan.optimizers)
  const report = cecReport(study, results)
  const count = `${formatCount(study.runs.length)} of ${formatCount(plannedRuns(study))} runs in ${formatNumber(study.seconds, 2)} s`
  return [
    `${printable(study.name)}\nStudy ${study.id}, ${study.status}; ${count}${study.error ? `\n${printable(study.error)}` : ''}`,
    ...results.map((result) => functionText(study, result)),
    ...(ranking ? [rankingText(ranking)] : []),
    ...(report ? [scoreText(report)] : []),
  ].join('\n\n')
}

export function settingsText(search: SettingsSearchSpec, found: SettingsFound): string {
  const rows = found.settings.map(({ key, low, high, start, tuned }) => [
    key,
    `${formatShort(low)} … ${formatShort(high)}`,
    formatShort(start),
    formatShort(tuned),
  ])
  return `${formatTable(['Setting', 'Searched', 'Start', 'Tuned'], rows)}\n\n${printable(searchText(search, found))}`
}
