import { Fragment, type ReactNode } from 'react'
import { formatFigure } from '../../../shared/control/figure-text'
import { FIGURES, type FigureKey } from '../../../shared/control/figures'
import { formatLocalTime } from '../../../shared/format'
import type { SessionOrder } from '../../../shared/sessions/query'
import type { ResultSummary, SessionSummary } from '../../../shared/sessions/session'
import { listedController, listedGains } from '../../../shared/sessions/summary'
import { LevelMark } from '../LevelMark'

export interface Column {
  /** Missing if it does not sort. */
  by?: SessionOrder['by']
  title: string
  width?: number
  className?: string
  /** Whether the first click sorts downwards: it puts the best or the newest on top. */
  descending?: boolean
  cell(session: SessionSummary): ReactNode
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

/** The time for today, and the date for any other day. */
function createdCell(createdAt: string): ReactNode {
  const created = formatLocalTime(new Date(createdAt))
  const [date, time] = created.split(' ')
  return <span title={created}>{formatLocalTime(new Date()).startsWith(date) ? time : date}</span>
}

function gainsCell(summary: ResultSummary): ReactNode {
  const gains = listedGains(summary)
  return (
    <span className="gains" title={gains.map((gain) => gain.join(' ')).join('\n')}>
      {gains.map(([key, text]) => (
        <Fragment key={key}>
          <span>
            <span className="hint">{key.replace(/^pid_/, '')}</span> {text}
          </span>{' '}
        </Fragment>
      ))}
    </span>
  )
}

const titled = (text: string): ReactNode => <span title={text}>{text}</span>

export const COLUMNS: Column[] = [
  {
    by: 'name',
    title: 'Name',
    cell: ({ name, run, notes }) => (
      <span className="name" title={notes ? `${name}\n${notes.slice(0, 300)}` : name}>
        <span>{name}</span> {run !== undefined && <b>#{run} </b>}
        <span className="hint">{notes.slice(0, 120)}</span>
      </span>
    ),
  },
  { by: 'plant', title: 'Plant', width: 110, cell: ({ plant }) => titled(plant) },
  { by: 'controller', title: 'Controller', width: 112, cell: ({ summary }) => summary && titled(listedController(summary)) },
  { title: 'Gains', width: 226, cell: ({ summary }) => summary && gainsCell(summary) },
  {
    by: 'optimizer',
    title: 'Optimizer',
    width: 86,
    className: 'roomy',
    cell: ({ optimizer, status }) => titled(status === 'stopped' ? `${optimizer}, stopped` : optimizer),
  },
  { by: 'createdAt', title: 'Created', width: 82, descending: true, cell: ({ createdAt }) => createdCell(createdAt) },
  {
    by: 'feasible',
    title: 'Limits',
    width: 78,
    descending: true,
    cell: ({ summary, status }) =>
      summary ? <LevelMark level={summary.level} /> : <span className="mark tone-warn">{status}</span>,
  },
  figureColumn('settlingTime', 96, 'snug'),
  figureColumn('overshootPercent', 84, 'medium'),
  figureColumn('uMax', 90, 'roomy'),
  figureColumn('phaseMarginDeg', 102, 'roomy'),
  figureColumn('ms', 56, 'medium'),
  figureColumn('loadIae', 84, 'vast'),
]
