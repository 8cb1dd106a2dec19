import { Button } from '@mantine/core'
import { FileText } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import type { Session } from '../../shared/sessions/session'
import { attempt } from '../shell/messages'
import { saveAs } from './deliver'

export function ComparisonReportButton({ sessions, baseline }: { sessions: Session[]; baseline: number }): ReactElement {
  const [busy, setBusy] = useState(false)
  const save = async (): Promise<void> => {
    const { inWorker } = await import('./exporter')
    await saveAs('comparison-report.html', await inWorker((exporter) => exporter.comparison(sessions, baseline)))
  }
  const start = (): void => {
    setBusy(true)
    attempt('The report was not saved', () => save().finally(() => setBusy(false)))
  }
  return (
    <Button
      variant="default"
      leftSection={<FileText size={14} aria-hidden />}
      loading={busy}
      disabled={sessions.length === 0}
      onClick={start}
    >
      Save report
    </Button>
  )
}
