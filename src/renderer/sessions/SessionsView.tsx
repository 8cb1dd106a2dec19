import './sessions.css'
import { useEffect, type ReactElement } from 'react'
import { onEvent } from '../host/client'
import { useNavigation } from '../shell/navigation'
import { ComparisonView } from './compare/ComparisonView'
import { FigureScatter } from './list/FigureScatter'
import { ListToolbar } from './list/ListToolbar'
import { SessionTable } from './list/SessionTable'
import { SessionDetails } from './SessionDetails'
import { refreshSessions, useSessions } from './sessions-store'

export function SessionsView(): ReactElement {
  const visible = useNavigation(({ view }) => view === 'sessions')
  const comparing = useSessions((state) => state.comparing)
  useEffect(() => {
    if (!visible) return undefined
    refreshSessions()
    const undo = [
      onEvent('sessions.changed', refreshSessions),
      onEvent('host.connection', ({ connected }) => connected && refreshSessions()),
    ]
    return () => undo.forEach((forget) => forget())
  }, [visible])

  return (
    <div className="sessions-view">
      {/* Kept in the layout under a comparison, so that it keeps its scroll position. */}
      <div className="sessions" inert={comparing} style={comparing ? { visibility: 'hidden' } : undefined}>
        <div className="sessions-main">
          <section className="card session-list" aria-label="Sessions">
            <ListToolbar />
            <SessionTable />
          </section>
          <FigureScatter />
        </div>
        <SessionDetails />
      </div>
      {comparing && <ComparisonView />}
    </div>
  )
}
