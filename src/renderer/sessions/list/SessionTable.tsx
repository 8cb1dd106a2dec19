import { useVirtualizer } from '@tanstack/react-virtual'
import { ArrowDown, ArrowUp, Star } from 'lucide-react'
import {
  useCallback,
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from 'react'
import { MAX_COMPARED } from '../../../shared/sessions/comparison'
import type { SessionFilter } from '../../../shared/sessions/query'
import { Callout } from '../../controls/Callout'
import { call } from '../../host/client'
import { deleteSessions, openSession } from '../actions'
import { setSelected, sortBy, useSessions } from '../sessions-store'
import { useFetched } from '../use-fetched'
import { COLUMNS, type Column } from './columns'
import { ROW_HEIGHT, rowElementId, SessionRow } from './SessionRow'

/** Rows are fetched in blocks of this many, with one to spare on each side of those on show. */
const BLOCK = 40
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity }

export function SessionTable(): ReactNode {
  const ids = useSessions((state) => state.ids)
  const error = useSessions((state) => state.error)
  const filter = useSessions((state) => state.filter)
  if (error)
    return (
      <div className="list-message">
        <Callout tone="fail">The sessions cannot be listed: {error}</Callout>
      </div>
    )
  if (ids?.length === 0) return <p className="list-message hint">{emptyText(filter)}</p>
  return ids && <Grid ids={ids} deleted={filter.shelf === 'deleted'} />
}

function emptyText({ search, shelf }: SessionFilter): string {
  if (search.trim()) return 'No session matches the search.'
  if (shelf === 'all') return 'No sessions yet. Every tuning run is saved here; sessions from another machine can be imported.'
  return shelf === 'starred' ? 'No session has a star.' : 'No session is deleted.'
}

function Grid({ ids, deleted }: { ids: string[]; deleted: boolean }): ReactElement {
  const activeId = useSessions((state) => state.activeId)
  const selected = useSessions((state) => state.selected)
  const slots = useMemo(() => new Map(selected.map((id, slot) => [id, slot])), [selected])
  const scroller = useRef<HTMLDivElement>(null)
  // oxlint-disable-next-line react/incompatible-library -- its functions are not passed to anything memoised
  const virtual = useVirtualizer({
    count: ids.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 5,
    // The heading is one row high, and stays on top.
    paddingStart: ROW_HEIGHT,
    scrollPaddingStart: ROW_HEIGHT,
  })
  const shown = virtual.getVirtualItems().map(({ index }) => index)
  const [first, last] = [shown[0] ?? 0, shown.at(-1) ?? -1]
  const [from, to] = [Math.max(0, Math.floor(first / BLOCK) - 1) * BLOCK, (Math.floor(Math.max(0, last) / BLOCK) + 2) * BLOCK]
  const { value: rows, error } = useFetched(
    useCallback(async () => {
      const summaries = await call('sessions.summaries', { ids: ids.slice(from, to) })
      return new Map(summaries.map((summary) => [summary.id, summary]))
    }, [ids, from, to]),
  )

  // The scatter may choose a session that is out of sight.
  const reveal = useEffectEvent((id: string) => ids.includes(id) && virtual.scrollToIndex(ids.indexOf(id)))
  useEffect(() => {
    if (activeId) reveal(activeId)
  }, [activeId])

  const onKeyDown = (event: KeyboardEvent): void => {
    if (!activeId || (event.target as Element).closest('thead') || event.ctrlKey || event.metaKey) return
    if (Object.hasOwn(STEPS, event.key)) {
      const index = Math.min(ids.length - 1, Math.max(0, ids.indexOf(activeId) + STEPS[event.key]))
      useSessions.setState({ activeId: ids[index] })
      virtual.scrollToIndex(index)
    } else if (event.key === ' ') setSelected([activeId], !slots.has(activeId))
    else if (event.key === 'Enter' && !deleted) openSession(activeId)
    else if (event.key === 'Delete' && !deleted) deleteSessions([activeId])
    else return
    event.preventDefault()
  }

  const allTicked = ids.every((id) => slots.has(id))
  return (
    <>
      {error && <Callout tone="fail">The sessions cannot be read: {error}</Callout>}
      <div ref={scroller} className="list-scroll">
        <table
          role="grid"
          tabIndex={0}
          aria-label="Saved sessions"
          aria-describedby="session-keys"
          aria-rowcount={ids.length + 1}
          aria-activedescendant={shown.some((index) => ids[index] === activeId) ? rowElementId(activeId!) : undefined}
          onKeyDown={onKeyDown}
        >
          <thead>
            <tr style={{ height: ROW_HEIGHT }}>
              <th style={{ width: 50 }}>
                <input
                  type="checkbox"
                  aria-label="Tick all listed"
                  checked={allTicked}
                  onChange={() => setSelected(ids, !allTicked)}
                />
              </th>
              <Heading column={{ by: 'starred', title: 'Star', width: 36, descending: true }}>
                <Star size={13} role="img" aria-label="Star" />
              </Heading>
              {COLUMNS.map((column) => (
                <Heading key={column.title} column={column} />
              ))}
            </tr>
          </thead>
          <tbody>
            <tr aria-hidden style={{ height: first * ROW_HEIGHT }} />
            {shown.map((index) => (
              <SessionRow
                key={ids[index]}
                id={ids[index]}
                index={index}
                session={rows?.get(ids[index])}
                active={ids[index] === activeId}
                ticked={slots.has(ids[index])}
                slot={selected.length <= MAX_COMPARED && !deleted ? slots.get(ids[index]) : undefined}
                deleted={deleted}
              />
            ))}
            <tr aria-hidden style={{ height: (ids.length - 1 - last) * ROW_HEIGHT }} />
          </tbody>
        </table>
      </div>
      <p id="session-keys" className="hint list-keys">
        ↑ ↓ choose · Space ticks · Shift+click ticks a range{!deleted && ' · Enter or a double click opens · Delete deletes'}
      </p>
    </>
  )
}

function Heading({ column, children }: { column: Omit<Column, 'cell'>; children?: ReactNode }): ReactElement {
  const { by, title, width, className, descending = false } = column
  const order = useSessions((state) => state.order)
  const Arrow = order.descending ? ArrowDown : ArrowUp
  const direction = order.descending ? 'descending' : 'ascending'
  if (!by)
    return (
      <th className={className} style={{ width }}>
        {title}
      </th>
    )
  return (
    <th className={className} style={{ width }} aria-sort={order.by === by ? direction : undefined}>
      <button type="button" onClick={() => sortBy(by, descending)}>
        {children ?? title}
        {order.by === by && <Arrow size={12} aria-hidden />}
      </button>
    </th>
  )
}
