import { Checkbox, NativeSelect } from '@mantine/core'
import { CustomChart } from 'echarts/charts'
import { use as register } from 'echarts/core'
import { useMemo, useState, type ReactElement } from 'react'
import { mapChart, mapColours } from '../../../shared/charts/explorer/map-chart'
import type { Palette } from '../../../shared/charts/palette'
import { formatCount, formatNumber } from '../../../shared/format'
import type { Slice, SliceRequest } from '../../../shared/functions/slice'
import type { FunctionSource, TestFunction } from '../../../shared/functions/test-function'
import type { Frame } from '../../../shared/study/live-run'
import { ChartCard } from '../../charts/ChartCard'
import type { SavedChart } from '../../charts/save-chart'
import { usePalette } from '../../charts/use-palette'
import { useAnswer } from '../../host/use-answer'
import { background } from '../background'
import { heatPicture } from './heat-picture'
import type { ShownRun } from './run-store'

register([CustomChart])

interface FunctionMapProps {
  source: FunctionSource
  target: TestFunction
  /** A run on this function, and the moment of it to show. */
  run?: ShownRun
  frame?: Frame
}

const computeSlice = ({ source, ...request }: SliceRequest & { source: FunctionSource }): Promise<Slice> =>
  background.run((tasks) => tasks.slice(source, request))

const endText = (value = 0): string => (Number.isFinite(value) ? formatNumber(value, 3) : 'rejected')

export function FunctionMap({ source, target, run, frame }: FunctionMapProps): ReactElement {
  const palette = usePalette()
  const { dimension, moving } = target.info
  const [chosen, setChosen] = useState([0, 1])
  const [showsTried, setShowsTried] = useState(false)
  const [across, up] = chosen.every((axis) => axis < dimension) ? chosen : [0, Math.min(1, dimension - 1)]
  const elapsed = moving && run && frame ? (frame.evaluations - 1) / run.budget : 0
  const anchor = dimension > 2 ? frame?.best : undefined

  const request = useMemo(() => {
    const through = anchor ?? target.minimaAt(0).at(0)?.x ?? target.lower.map((low, i) => (low + target.upper[i]) / 2)
    return { source, axes: [across, up] as [number, number], through, elapsed }
  }, [source, target, across, up, anchor, elapsed])
  const answer = useAnswer(request, computeSlice)
  const fits = answer?.input.source === source && answer.input.axes[0] === across && answer.input.axes[1] === up
  const slice = fits ? answer.output : undefined
  const picture = useMemo(() => slice && heatPicture(slice, mapColours(palette)), [slice, palette])

  const tried = showsTried ? run?.outcome?.tried : undefined
  const scene = useMemo(() => {
    if (!slice || picture === undefined) return undefined
    const points = {
      members: frame?.members ?? [],
      best: frame?.best ?? [],
      tried: tried && frame ? tried.points.slice(0, Math.ceil(frame.evaluations / tried.stride) * dimension) : [],
      minima: target.minimaAt(elapsed).flatMap(({ x }) => x),
    }
    return { palette, target, axes: [across, up] as [number, number], slice, picture, points }
  }, [palette, target, across, up, slice, picture, frame, tried, dimension, elapsed])
  const option = useMemo(() => scene && mapChart(scene), [scene])
  const ends = { low: `best cell: ${endText(slice?.best)}`, high: `worst: ${endText(slice?.worst)}` }
  const asPicture = (light: Palette): SavedChart | undefined =>
    scene && {
      option: mapChart({ ...scene, palette: light, picture: heatPicture(scene.slice, mapColours(light)) }),
      scale: dimension > 1 ? { ...ends, colours: mapColours(light), note: 'shaded by rank' } : undefined,
    }

  const through = anchor ? 'the best point' : target.minimaAt(0).length > 0 ? 'the minimum' : 'the centre'
  const notes = [
    dimension > 2 && `slice through ${through}`,
    tried && tried.stride > 1 && `1 in ${formatCount(tried.stride)} points tried`,
    target.info.label,
  ]
  const choices = target.axisNames.map((label, i) => ({ value: String(i), label }))
  const choose = (which: number, axis: number): void => {
    const [own, other] = which === 0 ? [across, up] : [up, across]
    const pair = [axis, axis === other ? own : other]
    setChosen(which === 0 ? pair : pair.toReversed())
  }
  return (
    <div className="card function-map">
      <ChartCard
        title="Map"
        note={notes.filter(Boolean).join('; ')}
        option={option}
        asPicture={asPicture}
        empty={answer?.error ?? 'Drawing…'}
      />
      <div className="map-scale hint" style={{ visibility: slice && dimension > 1 ? 'visible' : 'hidden' }}>
        <span>{ends.low}</span>
        <span style={{ background: `linear-gradient(to right, ${mapColours(palette).join()})` }} title="Shaded by rank" />
        <span>{ends.high}</span>
      </div>
      <div className="map-controls">
        <Checkbox label="Points tried" checked={showsTried} onChange={(event) => setShowsTried(event.currentTarget.checked)} />
        {dimension > 2 &&
          [across, up].map((axis, which) => (
            <NativeSelect
              key={which === 0 ? 'across' : 'up'}
              className="compact-input"
              aria-label={which === 0 ? 'Horizontal axis' : 'Vertical axis'}
              data={choices}
              value={String(axis)}
              onChange={(event) => choose(which, Number(event.currentTarget.value))}
            />
          ))}
      </div>
    </div>
  )
}
