import { create } from 'zustand'
import { messageOf } from '../../shared/input-error'
import { EVERY_SESSION, NEWEST_FIRST, type SessionFilter, type SessionOrder } from '../../shared/sessions/query'
import { call } from '../host/client'

interface SessionsState {
  filter: SessionFilter
  order: SessionOrder
  /** The listed sessions, in order; missing until they have been fetched. */
  ids?: string[]
  /** Why there is no list. */
  error?: string
  /** Rises whenever the database may have changed, so that what was fetched from it is fetched again. */
  revision: number
  /** The one whose details are on show. */
  activeId?: string
  /** In the order ticked, which gives each its letter and colour. It outlasts a search. */
  selected: string[]
  comparing: boolean
}

export const useSessions = create<SessionsState>(() => ({
  filter: EVERY_SESSION,
  order: NEWEST_FIRST,
  revision: 0,
  selected: [],
  comparing: false,
}))

let lastRequest = 0

function fetchList(): void {
  const request = ++lastRequest
  const { filter, order } = useSessions.getState()
  call('sessions.find', { filter, order }).then(
    (ids) => {
      if (request !== lastRequest) return
      useSessions.setState(({ activeId, ids: old = [] }) => {
        // When the active one leaves the list, the one that takes its place follows.
        const place = Math.min(Math.max(0, old.indexOf(activeId ?? '')), ids.length - 1)
        return { ids, error: undefined, activeId: activeId && ids.includes(activeId) ? activeId : ids[place] }
      })
    },
    (error: unknown) => request === lastRequest && useSessions.setState({ ids: undefined, error: messageOf(error) }),
  )
}

export function refreshSessions(): void {
  useSessions.setState(({ revision }) => ({ revision: revision + 1 }))
  fetchList()
}

export function setFilter(change: Partial<SessionFilter>): void {
  useSessions.setState(({ filter, selected }) => {
    const next = { ...filter, ...change }
    return { filter: next, selected: (next.shelf === 'deleted') === (filter.shelf === 'deleted') ? selected : [] }
  })
  fetchList()
}

export function sortBy(by: SessionOrder['by'], firstDescending: boolean): void {
  useSessions.setState(({ order }) => ({ order: { by, descending: order.by === by ? !order.descending : firstDescending } }))
  fetchList()
}

export function setSelected(ids: readonly string[], on: boolean): void {
  const changed = new Set(ids)
  useSessions.setState(({ selected }) => ({
    selected: on ? [...new Set([...selected, ...ids])] : selected.filter((id) => !changed.has(id)),
  }))
}
