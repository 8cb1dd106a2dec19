import { Anchor, Table } from '@mantine/core'
import { useEffect, useState, type ReactElement } from 'react'
import { FIGURES } from '../../shared/control/figures'
import { formatFigure } from '../../shared/format'
import type { SessionSummary } from '../../shared/sessions/session'
import { PassMark } from '../controls/PassMark'
import { loadSession } from '../design/design-store'
import { call, onEvent } from '../host/client'
import { attempt } from '../shell/messages'
import { showView, useNavigation } from '../shell/navigation'

const LISTED_FIGURES = ['settlingTime', 'overshootPercent', 'uMax', 'phaseMarginDeg'] as const

function openSession(id: string): void {
  attempt('The session could not be opened', async () => {
    loadSession(await call('sessions.get', { id }))
    showView('design')
  })
}

export function SessionsView(): ReactElement {
  const [sessions, setSessions] = useState<SessionSummary[]>()
  const visible = useNavigation(({ view }) => view === 'sessions')
  useEffect(() => {
    if (!visible) return undefined
    const load = (): void =>
      attempt('The sessions could not be listed', async () => setSessions(await call('sessions.list', null)))
    load()
    return onEvent('sessions.changed', load)
  }, [visible])

  return (
    <section className="card" aria-label="Sessions" style={{ margin: 12, maxHeight: 'calc(100% - 24px)', overflow: 'auto' }}>
      <Table stickyHeader highlightOnHover fz="xs">
        <Table.Thead>
          <Table.Tr>
            {['Name', 'Created', 'Status', 'Seed', 'Limits', ...LISTED_FIGURES.map((key) => FIGURES[key].label)].map((title) => (
              <Table.Th key={title}>{title}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {sessions?.map(({ id, name, createdAt, status, seed, summary }) => (
            <Table.Tr key={id}>
              <Table.Td>
                <Anchor component="button" fz="xs" onClick={() => openSession(id)}>
                  {name}
                </Anchor>
              </Table.Td>
              <Table.Td>{new Date(createdAt).toLocaleString()}</Table.Td>
              <Table.Td>{status}</Table.Td>
              <Table.Td>{seed}</Table.Td>
              <Table.Td>{summary && <PassMark passed={summary.feasible} />}</Table.Td>
              {LISTED_FIGURES.map((key) => (
                <Table.Td key={key}>{summary && formatFigure(key, summary.figures[key], summary.inputUnit)}</Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
        {sessions?.length === 0 && <Table.Caption>No sessions yet. Every tuning run is saved here.</Table.Caption>}
      </Table>
    </section>
  )
}
