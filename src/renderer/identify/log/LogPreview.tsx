import { Table } from '@mantine/core'
import type { ReactElement } from 'react'
import { formatCount } from '../../../shared/format'
import type { Inspection, Preview } from '../../../shared/identification/inspection'

const ROLES = ['time', 'input', 'output', 'setpoint'] as const

export function LogPreview({ preview, chosen }: { preview: Preview; chosen: Inspection['chosen'] }): ReactElement {
  return (
    <section className="card import-preview" aria-label="Preview">
      <header>
        <h2 className="heading">As it was read</h2>
        <span className="hint">
          the first {preview.rows.length} of {formatCount(preview.rowCount)} rows
        </span>
      </header>
      <div tabIndex={0}>
        <Table fz={11} verticalSpacing={1} withRowBorders={false}>
          <Table.Thead>
            <Table.Tr>
              <Table.Th c="dimmed">Row</Table.Th>
              {preview.columns.map(({ position, name: heading, unit }) => (
                <Table.Th key={position}>
                  {heading || `Column ${position}`}
                  {unit && !heading.includes(unit) && ` (${unit})`}
                  {ROLES.filter((role) => chosen?.[role] === position).map((role) => (
                    <span key={role} className="import-tag">
                      {role}
                    </span>
                  ))}
                </Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {preview.rows.map(({ number, cells }) => (
              <Table.Tr key={number}>
                <Table.Td c="dimmed">{number}</Table.Td>
                {preview.columns.map(({ position }, i) => (
                  <Table.Td key={position}>{cells[i]}</Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </div>
    </section>
  )
}
