import { Button, Table, VisuallyHidden } from '@mantine/core'
import type { ReactElement } from 'react'
import type { Plant } from '../../shared/control/plant'
import { formatNumber, formatSeconds } from '../../shared/format'
import { dynamicsText, gainText, type Model } from '../../shared/identification/fitting/models'
import { usePalette } from '../charts/use-palette'
import { fitPen } from './fit-chart'

interface ModelTableProps {
  models: Model[]
  /** Whether the settings have changed since these were fitted. */
  outdated: boolean
  onUse: (plant: Plant) => void
}

export function ModelTable({ models, outdated, onUse }: ModelTableProps): ReactElement {
  const palette = usePalette()
  return (
    <Table className="import-models" aria-label="Models, best first" fz={12} verticalSpacing={2}>
      <Table.Thead>
        <Table.Tr>
          {['Model with dead time, best first', 'Gain', 'Lags', 'Dead time', 'rms error', 'Fit'].map((heading) => (
            <Table.Th key={heading}>{heading}</Table.Th>
          ))}
          <Table.Th>
            <VisuallyHidden>Use</VisuallyHidden>
          </Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {models.map((model, rank) => {
          const { name, colour, dash, width } = fitPen(palette, model, rank)
          return (
            <Table.Tr key={model.kind}>
              <Table.Td>
                <svg width={28} height={8} aria-hidden>
                  <path d="M0 4h28" stroke={colour} strokeWidth={width} strokeDasharray={dash.join(' ') || undefined} />
                </svg>
                {name}
              </Table.Td>
              <Table.Td>{gainText(model)}</Table.Td>
              <Table.Td>{dynamicsText(model)}</Table.Td>
              <Table.Td>{formatSeconds(model.parameters.delay)}</Table.Td>
              <Table.Td>{formatNumber(model.rms)}</Table.Td>
              <Table.Td>{model.fitPercent.toFixed(1)} %</Table.Td>
              <Table.Td ta="right">
                <Button
                  size="compact-xs"
                  px={12}
                  variant={rank === 0 ? 'filled' : 'default'}
                  aria-label={`Use: ${name}`}
                  disabled={outdated}
                  onClick={() => onUse(model.plant)}
                >
                  Use
                </Button>
              </Table.Td>
            </Table.Tr>
          )
        })}
      </Table.Tbody>
    </Table>
  )
}
