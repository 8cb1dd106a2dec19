import type { ReactNode } from 'react'
import { formatFigure } from '../../../shared/control/figure-text'
import { FIGURES, type FigureKey } from '../../../shared/control/figures'
import type { SessionOrder } from '../../../shared/sessions/query'
import type { SessionSummary } from '../../../shared/sessions/session'
import { PassMark } from '../../controls/PassMark'

export interface Column {
  by: SessionOrder['by']
  title: string
  width?: number
  className?: string
  /** Whether the first click sorts downwards: it puts the best or the newest on top. */
  descending?: boolean
  cell(session: SessionSummary): ReactNode
}

/** Local time, in an order that no country misreads. */
export function formatCreated(createdAt: string): string {
  const time = new Date(createdAt)
  return new Date(time.getTime() - 60_000 * time.getTimezoneOffset()).toISOString().slice(0, 16).replace('T', ' ')
}

function figureColumn(key: FigureKey, width: number, className = ''): Column {
  return {
    by: key,
    title: FIGURES[key].label,
    width,
    className: `number ${className}`,
    descending: FIGURES[key].better === 'higher',
    cell: ({ summary }) => summary && formatFigure(key, summary.figures[key], summary.inputUnit),
  }
}

export const COLUMNS: Column[] = [
  {
    by: 'name',
    title: 'Name',
    cell: ({ name, notes }) => (
      <span title={notes ? `${name}\n${notes.slice(0, 300)}` : name}>
        {name} <span className="hint">{notes.slice(0, 120)}</span>
      </span>
    ),
  },
  { by: 'plant', title: 'Plant', width: 150, className: 'roomy', cell: ({ plant }) => <span title={plant}>{plant}</span> },
  {
    by: 'optimizer',
    title: 'Optimizer',
    width: 86,
    cell: ({ optimizer, status }) => <span title={optimizer}>{status === 'stopped' ? `${optimizer}, stopped` : optimizer}</span>,
  },
  { by: 'createdAt', title: 'Created', width: 132, descending: true, cell: ({ createdAt }) => formatCreated(createdAt) },
  {
    by: 'feasible',
    title: 'Limits',
    width: 80,
    descending: true,
    cell: ({ summary, status }) =>
      summary ? <PassMark passed={summary.feasible} /> : <span className="mark tone-warn">{status}</span>,
  },
  figureColumn('settlingTime', 96),
  figureColumn('overshootPercent', 84, 'medium'),
  figureColumn('uMax', 90),
  figureColumn('phaseMarginDeg', 102),
  figureColumn('loadIae', 84, 'roomy'),
  figureColumn('ms', 64, 'roomy'),
]
