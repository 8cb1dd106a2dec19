import { Pagination } from '@mantine/core'
import { useState, type ReactElement, type ReactNode } from 'react'

export interface Column<Row> {
  title: string
  /** A second, quieter line of the heading. */
  detail?: string
  cell: (row: Row) => ReactNode
  /** Text rather than a number. */
  left?: boolean
}

interface TableCardProps<Row> {
  title: string
  note?: string
  /** Controls, at the right of the title. */
  tools?: ReactNode
  /** Shown above the table. */
  children?: ReactNode
  /** The first column names its row. */
  columns: Column<Row>[]
  rows: Row[]
  pageSize?: number
}

export function TableCard<Row>({
  title,
  note,
  tools,
  children,
  columns,
  rows,
  pageSize = 15,
}: TableCardProps<Row>): ReactElement {
  const [wanted, setWanted] = useState(1)
  const pages = Math.ceil(rows.length / pageSize)
  const page = Math.max(1, Math.min(wanted, pages))
  const alignment = (column: Column<Row>, i: number): string | undefined => (i === 0 || column.left ? 'left' : undefined)
  return (
    <section className="card table-card" aria-label={title}>
      <header>
        <h2 className="heading">{title}</h2>
        <span className="hint">{note}</span>
        {tools}
      </header>
      {children}
      <div className="table-scroll" role="group" aria-label={`${title} table`} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map((column, i) => (
                <th key={column.title} scope="col" className={alignment(column, i)}>
                  {column.title}
                  {column.detail && <small>{column.detail}</small>}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice((page - 1) * pageSize, page * pageSize).map((row, n) => (
              <tr key={n}>
                {columns.map((column, i) => {
                  const Cell = i === 0 ? 'th' : 'td'
                  return (
                    <Cell key={column.title} scope={i === 0 ? 'row' : undefined} className={alignment(column, i)}>
                      {column.cell(row)}
                    </Cell>
                  )
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {pages > 1 && (
        <Pagination
          size="xs"
          total={pages}
          value={page}
          onChange={setWanted}
          withControls={false}
          getItemProps={(item) => ({ 'aria-label': `${title}, page ${item}` })}
        />
      )}
    </section>
  )
}
