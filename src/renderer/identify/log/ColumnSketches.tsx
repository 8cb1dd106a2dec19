import { Button } from '@mantine/core'
import type { ReactElement } from 'react'
import { formatShort } from '../../../shared/format'
import type { Preview, Sketch } from '../../../shared/identification/inspection'
import { setImportFields, useImport } from '../import-store'

type Role = 'input' | 'output'

const CAPTIONS: Record<Role, string> = { input: 'Input', output: 'Output' }

function extentOf(values: number[]): [number, number] {
  return [Math.min(...values), Math.max(...values)]
}

/** Within a box of 100 by 100. */
function outlineOf(points: number[][]): string {
  const [[first, last], [low, high]] = [0, 1].map((axis) => extentOf(points.map((point) => point[axis])))
  return points
    .map(([row, value]) => `${(100 * (row - first)) / (last - first || 1)},${(100 * (high - value)) / (high - low || 1)}`)
    .join(' ')
}

interface ColumnSketchesProps {
  sketches: Sketch[]
  preview: Preview | undefined
  /** What a column can be chosen as. */
  roles: Role[]
}

export function ColumnSketches({ sketches, preview, roles }: ColumnSketchesProps): ReactElement {
  const form = useImport((state) => state.form)
  const choose = (role: Role, position: string): void => {
    const other = role === 'input' ? 'output' : 'input'
    setImportFields({ [role]: form[role] === position ? '' : position, ...(form[other] === position && { [other]: '' }) })
  }
  return (
    <ul className="import-sketches">
      {sketches.map(({ position, points }) => {
        const name = preview?.columns.find((column) => column.position === position)?.name || `Column ${position}`
        const [low, high] = extentOf(points.map(([, value]) => value)).map((value) => formatShort(value, 4))
        return (
          <li key={position}>
            <b title={name}>{name}</b>
            <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label={`${name}, from ${low} to ${high}`}>
              <polyline points={outlineOf(points)} />
            </svg>
            <div>
              <span className="hint">{`${low} to ${high}`}</span>
              {roles.map((role) => (
                <Button
                  key={role}
                  size="compact-xs"
                  variant={form[role] === String(position) ? 'filled' : 'default'}
                  aria-pressed={form[role] === String(position)}
                  aria-label={`${CAPTIONS[role]}: ${name}`}
                  onClick={() => choose(role, String(position))}
                >
                  {CAPTIONS[role]}
                </Button>
              ))}
            </div>
          </li>
        )
      })}
    </ul>
  )
}
