import { NativeSelect } from '@mantine/core'
import { useMemo, useState, type ReactNode } from 'react'
import { mappingChart, shapeChart } from '../../../shared/charts/explorer/mapping-charts'
import type { RunScene } from '../../../shared/charts/explorer/run-charts'
import { formatCount } from '../../../shared/format'
import { ChartCard } from '../../charts/ChartCard'

interface MappingPlotsProps {
  scene: RunScene
  axisNames?: string[]
  /** Where the playback stands, unless at the end. */
  cursor?: number
}

/** Nothing unless the run in front is MVMO's. */
export function MappingPlots({ scene, axisNames, cursor }: MappingPlotsProps): ReactNode {
  const { palette, front, along } = scene
  const [wanted, setWanted] = useState(0)
  const row =
    front.history.findLast((each) => each.mapping && each[along] <= (cursor ?? Infinity)) ??
    front.history.find((each) => each.mapping)
  const coordinate = Math.min(wanted, (row?.mapping?.length ?? 1) - 1)
  const curve = useMemo(() => row && mappingChart(palette, row, coordinate), [palette, row, coordinate])
  const shapes = useMemo(() => shapeChart(scene, coordinate, cursor), [scene, coordinate, cursor])
  if (!row?.mapping) return null
  return (
    <div className="plot-row explorer-row mapping-row">
      <ChartCard title="Mapping function" note={`generation ${formatCount(row.generation)}`} option={curve} />
      <ChartCard title="Shape and d-factor" option={shapes} />
      <label className="card hint">
        Of the best particle, for
        <NativeSelect
          className="compact-input"
          aria-label="Coordinate of the mapping"
          data={row.mapping.map((_, i) => ({ value: String(i), label: axisNames?.[i] ?? `x${i + 1}` }))}
          value={String(coordinate)}
          onChange={(event) => setWanted(Number(event.currentTarget.value))}
        />
      </label>
    </div>
  )
}
