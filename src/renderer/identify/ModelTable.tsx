import { Button, Table, VisuallyHidden } from '@mantine/core'
import { Fragment, type ReactElement, type ReactNode } from 'react'
import type { Design } from '../../shared/design/design'
import type { FitPen } from './fit-pen'
import { useOutdated } from './import-store'

export interface ModelRow {
  pen: FitPen
  tag?: string
  cells: string[]
  /** What **Use** hands over; without one the model cannot be used. */
  design: Design | undefined
}

interface ModelTableProps {
  headings: string[]
  rows: ModelRow[]
  onUse: (design: Design) => void
  children?: ReactNode
}

export function ModelTable({ headings, rows, onUse, children }: ModelTableProps): ReactElement {
  const outdated = useOutdated()
  return (
    <div className="card import-models">
      <Table aria-label="Models, best first" fz={12} verticalSpacing={2}>
        <Table.Thead>
          <Table.Tr>
            {['Model, best first', ...headings].map((heading) => (
              <Table.Th key={heading}>{heading}</Table.Th>
            ))}
            <Table.Th>
              <VisuallyHidden>Use</VisuallyHidden>
            </Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map(({ pen: { name, colour, dash, width }, tag, cells, design }, rank) => (
            <Table.Tr key={name}>
              <Table.Td>
                <svg width={28} height={8} aria-hidden>
                  <path d="M0 4h28" stroke={colour} strokeWidth={width} strokeDasharray={dash.join(' ') || undefined} />
                </svg>
                {name}
                {tag && <span className="import-tag">{tag}</span>}
              </Table.Td>
              {cells.map((cell, i) => (
                <Table.Td key={headings[i]} className="import-cell">
                  {cell.split(/(?<=,) /).map((item, k) => (
                    <Fragment key={k}>
                      {k > 0 && ' '}
                      <span>{item}</span>
                    </Fragment>
                  ))}
                </Table.Td>
              ))}
              <Table.Td ta="right">
                <Button
                  size="compact-xs"
                  px={12}
                  variant={rank === 0 ? 'filled' : 'default'}
                  aria-label={`Use: ${name}`}
                  disabled={outdated || !design}
                  onClick={() => design && onUse(design)}
                >
                  Use
                </Button>
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {children}
    </div>
  )
}
