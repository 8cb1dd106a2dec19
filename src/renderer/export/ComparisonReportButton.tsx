import type { ReactNode } from 'react'
import type { Session } from '../../shared/sessions/session'

export function ComparisonReportButton(_props: { sessions: Session[]; baseline: number }): ReactNode {
  return null
}
