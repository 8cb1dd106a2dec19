import { Anchor, NativeSelect } from '@mantine/core'
import { useMemo, useState, type ReactElement } from 'react'
import { formatNumber } from '../../../shared/format'
import { cecProtocolText, cecReport, type CecReport, type CecRow } from '../../../shared/study/cec-report'
import { rankOverFunctions } from '../../../shared/study/comparison'
import type { FunctionResult } from '../../../shared/study/results'
import type { Study } from '../../../shared/study/study'
import { Callout } from '../../controls/Callout'
import { ERROR_COLUMNS } from './FunctionResults'
import { TableCard, type Column } from './TableCard'

interface OverallResultsProps {
  study: Study
  results: FunctionResult[]
  onChoose: (place: number) => void
}

export function OverallResults({ study, results, onChoose }: OverallResultsProps): ReactElement {
  const { optimizers } = study.plan
  const ranking = useMemo(() => rankOverFunctions(results, optimizers), [results, optimizers])
  const report = useMemo(() => cecReport(study, results), [study, results])
  const medians: Column<FunctionResult>[] = optimizers.map(({ label }, index) => ({
    title: label,
    cell: ({ pairs }) => {
      const median = pairs.find(({ optimizer }) => optimizer === index)?.summary.median ?? Number.NaN
      const isLowest = pairs.length > 1 && pairs.every(({ summary }) => summary.median >= median)
      return isLowest ? <b>{formatNumber(median, 3)}</b> : formatNumber(median, 3)
    },
  }))
  const name: Column<FunctionResult> = {
    title: 'Function',
    cell: (result) => (
      <Anchor component="button" fz="inherit" ta="left" onClick={() => onChoose(results.indexOf(result))}>
        {result.info.label}
      </Anchor>
    ),
  }
  return (
    <>
      {ranking && (
        <TableCard
          title="Friedman ranks"
          note="of the median errors; 1 is best"
          rows={ranking.ranks}
          columns={[
            { title: 'Optimizer', cell: ({ label }) => label },
            { title: 'Mean rank', left: true, cell: ({ meanRank }) => meanRank.toFixed(2) },
          ]}
        >
          <Callout tone="info">{`${study.status === 'running' ? 'So far: ' : ''}${ranking.verdict}`}</Callout>
        </TableCard>
      )}
      <TableCard
        title="Median errors"
        note="the lowest in bold; open a function for its charts and tests"
        rows={results}
        columns={[name, ...medians]}
        pageSize={30}
      />
      {report && <CecTables report={report} />}
    </>
  )
}

function CecTables({ report }: { report: CecReport }): ReactElement {
  const [chosen, setChosen] = useState<string>()
  const shown = report.optimizers.find(({ label }) => label === chosen) ?? report.optimizers[0]
  const columns: Column<CecRow>[] = [
    { title: 'Function', cell: (row) => `${row.function} ${row.dimension}-D` },
    ...ERROR_COLUMNS.map(([key, title]) => ({ title, cell: (row: CecRow) => formatNumber(row[key]) })),
  ]
  const chooser = (
    <NativeSelect
      className="compact-input"
      aria-label="CEC2015 table of"
      data={report.optimizers.map(({ label }) => label)}
      value={shown.label}
      onChange={(event) => setChosen(event.currentTarget.value)}
    />
  )
  return (
    <>
      <TableCard
        title="CEC2015 score"
        note="the sum of all means and medians; lower is better, and F1 dominates it"
        rows={report.optimizers}
        columns={[
          { title: 'Optimizer', cell: ({ label }) => label },
          { title: 'Score', left: true, cell: ({ score }) => formatNumber(score, 6) },
        ]}
      >
        <Callout tone={report.departures.length === 0 ? 'pass' : 'warn'}>{cecProtocolText(report)}.</Callout>
      </TableCard>
      <TableCard
        title="CEC2015 table"
        note={`errors under 1e-8 count as 0. ${cecProtocolText(report)}`}
        tools={chooser}
        rows={shown.rows}
        columns={columns}
      />
    </>
  )
}
