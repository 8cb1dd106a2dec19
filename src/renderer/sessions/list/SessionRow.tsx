import { Star } from 'lucide-react'
import { memo, type ReactElement } from 'react'
import type { SessionSummary } from '../../../shared/sessions/session'
import { listedName } from '../../../shared/sessions/summary'
import { openSession, setStarred } from '../actions'
import { PenBadge } from '../PenBadge'
import { setSelected, useSessions } from '../sessions-store'
import { COLUMNS } from './columns'

export const ROW_HEIGHT = 28

export function rowElementId(id: string): string {
  return `session-${id}`
}

interface SessionRowProps {
  id: string
  index: number
  /** Missing while it is being fetched. */
  session?: SessionSummary
  active: boolean
  ticked: boolean
  /** Its place in the comparison to come. */
  slot?: number
  deleted: boolean
}

function tick(index: number, on: boolean, asRange: boolean): void {
  const { ids = [], activeId = '' } = useSessions.getState()
  const anchor = asRange && ids.includes(activeId) ? ids.indexOf(activeId) : index
  setSelected(ids.slice(Math.min(anchor, index), Math.max(anchor, index) + 1), on)
}

/** Its controls are left out of the tab order: the grid's own keys and the details panel do their jobs. */
export const SessionRow = memo(function SessionRow(props: SessionRowProps): ReactElement {
  const { id, index, session, active, ticked, slot, deleted } = props
  return (
    <tr
      id={rowElementId(id)}
      aria-rowindex={index + 2}
      aria-selected={active}
      style={{ height: ROW_HEIGHT }}
      onClick={({ target, shiftKey }) => {
        if (shiftKey || target instanceof HTMLInputElement) tick(index, !ticked, shiftKey)
        useSessions.setState({ activeId: id })
      }}
      onDoubleClick={({ target }) => !deleted && !(target as Element).closest('input, button') && openSession(id)}
    >
      <td>
        <span className="tick">
          <input
            type="checkbox"
            tabIndex={-1}
            aria-label={`Tick ${session ? listedName(session) : id}`}
            checked={ticked}
            readOnly
          />
          {slot !== undefined && <PenBadge slot={slot} />}
        </span>
      </td>
      <td>
        {session && (
          <button
            type="button"
            className="star"
            tabIndex={-1}
            aria-label={`Star ${listedName(session)}`}
            aria-pressed={session.starred}
            onClick={() => setStarred(id, !session.starred)}
          >
            <Star size={14} aria-hidden />
          </button>
        )}
      </td>
      {COLUMNS.map((column) => (
        <td key={column.title} className={column.className}>
          {session && column.cell(session)}
        </td>
      ))}
    </tr>
  )
})
