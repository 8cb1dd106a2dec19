import { Button, Menu, Progress } from '@mantine/core'
import { Download } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { safeFileName } from '../../../shared/files'
import { formatCount, formatNumber } from '../../../shared/format'
import { plannedRuns, progressOf, timeLeftText, type Study, type StudyStatus } from '../../../shared/study/study'
import { CSV_TABLES, studyCsv, type CsvTable } from '../../../shared/study/study-csv'
import { Callout } from '../../controls/Callout'
import { saveAs } from '../../export/deliver'
import { attempt } from '../../shell/messages'

const TABLE_TITLES: Record<CsvTable, string> = {
  runs: 'Every run',
  summary: 'The summary',
  tests: 'The rank-sum tests',
  cec2015: 'The CEC2015 table and score',
}

const ENDINGS: Record<StudyStatus, string> = {
  running: 'Running',
  done: 'Done',
  stopped: 'Stopped',
  failed: 'Failed',
  interrupted: 'Interrupted',
}

function exportCsv(study: Study, table: CsvTable): void {
  // The mark tells a spreadsheet that the text is UTF-8.
  attempt('The table could not be saved', async () =>
    saveAs(safeFileName(`${table} ${study.name}`, 'csv'), `\uFEFF${studyCsv(study, table)}`),
  )
}

/** `children` are further controls. */
export function StudyHeader({
  study,
  saveError,
  children,
}: {
  study: Study
  saveError?: string
  children: ReactNode
}): ReactElement {
  const { name, status, runs, seconds, plan, error } = study
  const running = status === 'running'
  const { share, secondsLeft } = progressOf(study)
  const count = `${formatCount(runs.length)} of ${formatCount(plannedRuns(study))} runs`
  const time = running ? `, ${timeLeftText(secondsLeft)}` : ` in ${formatNumber(seconds, 2)} s${saveError ? '' : ', saved'}`
  const tables = CSV_TABLES.filter((table) => table !== 'cec2015' || plan.functions.some(({ cecOrigin }) => cecOrigin))
  return (
    <section className="card study-header" aria-label="The study">
      <div className="study-title">
        <div>
          <h2 className="heading">{name}</h2>
          <p className="hint" role={running ? undefined : 'status'}>{`${ENDINGS[status]}: ${count}${time}`}</p>
        </div>
        {children}
        <Menu position="bottom-end" shadow="md">
          <Menu.Target>
            <Button variant="default" leftSection={<Download size={13} aria-hidden />} disabled={runs.length === 0}>
              Export CSV
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            {tables.map((table) => (
              <Menu.Item key={table} fz="xs" onClick={() => exportCsv(study, table)}>
                {TABLE_TITLES[table]}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      </div>
      {running && <Progress size="sm" aria-label="Progress of the study" value={100 * share} />}
      {error !== undefined && <Callout tone="fail">The study failed, and kept its finished runs: {error}</Callout>}
      {saveError && <Callout tone="fail">This study is not saved: {saveError}. Export it before you open another.</Callout>}
    </section>
  )
}
