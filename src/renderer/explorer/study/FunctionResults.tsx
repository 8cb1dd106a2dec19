import { Anchor, NativeSelect } from '@mantine/core'
import { useMemo, useState, type ReactElement, type ReactNode } from 'react'
import { contenderPen } from '../../../shared/charts/explorer/frame'
import { formatCount, formatNumber, formatShort } from '../../../shared/format'
import { effectWord, formatP, type ComparedSample, type Comparison, type PairwiseTest } from '../../../shared/study/comparison'
import { budgetText, errorMeaning, expectedText, minimaText, percent, successText } from '../../../shared/study/result-text'
import type { FunctionResult, PairResult, RunOutcome } from '../../../shared/study/results'
import type { Study } from '../../../shared/study/study'
import { PenSample } from '../../charts/PenSample'
import { usePalette } from '../../charts/use-palette'
import { Callout } from '../../controls/Callout'
import { useAnswer } from '../../host/use-answer'
import { checkBudget, openRun } from '../actions'
import { background } from '../background'
import { StudyCharts } from './StudyCharts'
import { TableCard, type Column } from './TableCard'

interface FunctionResultsProps {
  study: Study
  /** The function's place in the study. */
  place: number
  result: FunctionResult
}

export const ERROR_COLUMNS = [
  ['best', 'Best'],
  ['worst', 'Worst'],
  ['median', 'Median'],
  ['mean', 'Mean'],
  ['deviation', 'Deviation'],
] as const

const TEST_COLUMNS: Column<PairwiseTest>[] = [
  { title: 'Lower', cell: ({ first }) => first },
  { title: 'Higher', left: true, cell: ({ second }) => second },
  { title: 'p', cell: ({ p }) => formatP(p) },
  { title: 'p, Holm', cell: ({ adjustedP }) => formatP(adjustedP) },
  { title: 'Effect A', cell: ({ effect }) => `${effect.toFixed(2)} ${effectWord(effect)}` },
  { title: 'Real?', cell: ({ significant }) => (significant ? <b>yes</b> : 'not shown') },
]

const compare = (samples: { place: number; pairs: ComparedSample[] }): Promise<Comparison | undefined> =>
  background.run((tasks) => tasks.compareOptimizers(samples))

function useComparison(place: number, { pairs }: FunctionResult): Comparison | undefined {
  const samples = useMemo(
    () => ({
      place,
      pairs: pairs.map(({ label, meanEvaluations, errors, summary, successRate, expectedEvaluations }) => ({
        label,
        meanEvaluations,
        errors,
        summary,
        successRate,
        expectedEvaluations,
      })),
    }),
    [place, pairs],
  )
  const answer = useAnswer(samples, compare)
  return answer?.input.place === place ? answer.output : undefined
}

export function FunctionResults({ study, place, result }: FunctionResultsProps): ReactElement {
  const palette = usePalette()
  const comparison = useComparison(place, result)
  const { spec, status } = study
  const name: Column<PairResult> = {
    title: 'Optimizer',
    cell: ({ optimizer, label }) => (
      <>
        <PenSample pen={contenderPen(palette, optimizer, label)} />
        {label}
      </>
    ),
  }
  const budget = (pair: PairResult): ReactNode => (
    <>
      {budgetText(pair)}{' '}
      {pair.budgetForRate && status !== 'running' && (
        <Anchor
          component="button"
          fz="inherit"
          title="Run this budget on fresh seeds"
          aria-label={`Check the budget for ${pair.label}`}
          onClick={() => checkBudget(study, place, pair, result.reference)}
        >
          check
        </Anchor>
      )}
    </>
  )
  return (
    <>
      {comparison && (
        <section className="card study-verdict" aria-label="Verdict">
          <Callout tone="info">{`${status === 'running' ? 'So far: ' : ''}${comparison.verdict}`}</Callout>
        </section>
      )}
      <StudyCharts result={result} spec={spec} onOpenRun={(index) => openRun(study, index)} />
      <TableCard
        title="Errors"
        note={errorMeaning(result)}
        rows={result.pairs}
        columns={[
          name,
          ...ERROR_COLUMNS.map(([key, title]) => ({ title, cell: ({ summary }: PairResult) => formatNumber(summary[key]) })),
        ]}
      />
      <TableCard
        title="Success"
        note={`an error of at most ${formatShort(spec.tolerance)}`}
        rows={result.pairs}
        columns={[
          name,
          { title: 'Rate', detail: '(95 % confidence)', cell: successText },
          { title: 'Expected evaluations', detail: 'per success', cell: expectedText },
          { title: `Budget for ${percent(spec.successRate)}`, detail: '(generations)', cell: budget },
          { title: 'Minimum found: runs', detail: '(with the whole population there)', left: true, cell: minimaText },
        ]}
      />
      {comparison && (
        <TableCard
          title="Is the difference real?"
          note="Rank-sum tests of the final errors, at 5 %. A is the chance that a run of the first ends lower"
          rows={comparison.tests}
          columns={TEST_COLUMNS}
          pageSize={11}
        />
      )}
      <RunTable study={study} pairs={result.pairs} />
    </>
  )
}

function RunTable({ study, pairs }: { study: Study; pairs: PairResult[] }): ReactElement {
  const [chosen, setChosen] = useState<string>()
  const pair = pairs.find(({ label }) => label === chosen) ?? pairs[0]
  const rows = useMemo(() => pair.runs.toSorted((a, b) => a.error - b.error || 0), [pair])
  const columns: Column<RunOutcome>[] = [
    {
      title: 'Run',
      cell: ({ seed, record }) => (
        <Anchor component="button" fz="inherit" onClick={() => openRun(study, record.index)}>
          Open seed {seed}
        </Anchor>
      ),
    },
    { title: 'Value', cell: ({ record }) => formatNumber(record.value, 7) },
    { title: 'Error', cell: ({ error }) => formatNumber(error) },
    { title: 'Evaluations', cell: ({ record }) => formatCount(record.evaluations) },
    { title: 'To target', cell: ({ toTarget }) => (toTarget < Infinity ? formatCount(toTarget) : 'never') },
    { title: 'Minimum', left: true, cell: ({ record }) => record.minimum ?? 'elsewhere' },
    { title: 'Population', left: true, cell: ({ record }) => (record.gathered ? 'all there' : 'spread out') },
  ]
  const chooser = (
    <NativeSelect
      className="compact-input"
      aria-label="Runs of"
      data={pairs.map(({ label }) => label)}
      value={pair.label}
      onChange={(event) => setChosen(event.currentTarget.value)}
    />
  )
  return <TableCard title="Runs" note="best first" tools={chooser} rows={rows} columns={columns} pageSize={10} />
}
