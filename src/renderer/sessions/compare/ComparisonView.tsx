import { Button, NativeSelect, SegmentedControl } from '@mantine/core'
import { ArrowLeft } from 'lucide-react'
import { useCallback, useMemo, useState, type ReactElement } from 'react'
import { letterOf } from '../../../shared/charts/pens'
import { compareSessions, type FigureBasis } from '../../../shared/sessions/comparison'
import { Callout } from '../../controls/Callout'
import { ComparisonReportButton } from '../../export/ComparisonReportButton'
import { useSessions } from '../sessions-store'
import { useFetched } from '../use-fetched'
import { comparedSessions } from './compared-data'
import { ComparisonTable } from './ComparisonTable'
import { Overlays } from './Overlays'

const BASES: { value: FigureBasis; label: string }[] = [
  { value: 'figures', label: 'Nominal' },
  { value: 'worstCase', label: 'Worst case' },
]
/** With more columns than this the table needs the whole width, and goes under the charts. */
const SIDE_BY_SIDE = 3

function backToList(): void {
  useSessions.setState({ comparing: false })
  requestAnimationFrame(() => document.querySelector<HTMLElement>('.session-list [role="grid"]')?.focus({ preventScroll: true }))
}

export function ComparisonView(): ReactElement {
  const ids = useSessions((state) => state.selected)
  const [baseline, setBaseline] = useState(0)
  const [basis, setBasis] = useState<FigureBasis>('figures')
  const { value: sessions, error } = useFetched(
    useCallback(() => comparedSessions(ids).promise, [ids]),
    0,
    () => comparedSessions(ids).value,
  )
  const comparison = useMemo(() => sessions && compareSessions(sessions, baseline, basis), [sessions, baseline, basis])

  return (
    <section className="comparison" aria-label="Comparison">
      <div className="card toolbar">
        <Button variant="default" autoFocus leftSection={<ArrowLeft size={14} aria-hidden />} onClick={backToList}>
          Back to the list
        </Button>
        <span className="grow" />
        <label htmlFor="comparison-baseline">Changes against</label>
        <NativeSelect
          id="comparison-baseline"
          w={260}
          data={(sessions ?? []).map(({ name }, slot) => ({ value: String(slot), label: `${letterOf(slot)}: ${name}` }))}
          value={String(baseline)}
          onChange={({ currentTarget }) => setBaseline(Number(currentTarget.value))}
        />
        <SegmentedControl aria-label="Figures in the table" data={BASES} value={basis} onChange={setBasis} />
        {sessions && <ComparisonReportButton sessions={sessions} baseline={baseline} />}
      </div>
      {error && <Callout tone="fail">The sessions cannot be compared: {error}</Callout>}
      {comparison && comparison.warnings.length > 0 && <Callout tone="warn">{comparison.warnings.join(' ')}</Callout>}
      {sessions && comparison && (
        <div className={sessions.length > SIDE_BY_SIDE ? 'comparison-body many' : 'comparison-body'}>
          <Overlays sessions={sessions} baseline={baseline} />
          <ComparisonTable comparison={comparison} />
        </div>
      )}
    </section>
  )
}
