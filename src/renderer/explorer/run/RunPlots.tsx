import { SegmentedControl } from '@mantine/core'
import { useCallback, useMemo, useState, type ReactElement } from 'react'
import { contenderPen } from '../../../shared/charts/explorer/frame'
import {
  bestIndexChart,
  costChart,
  spreadChart,
  stepChart,
  type Abscissa,
  type RunScene,
} from '../../../shared/charts/explorer/run-charts'
import { decode, encode } from '../../../shared/codec'
import { buildFunction, type FunctionSource } from '../../../shared/functions/test-function'
import { distinctLabels } from '../../../shared/study/contenders'
import { ChartCard } from '../../charts/ChartCard'
import { ChartSubject } from '../../charts/SaveChartMenu'
import { usePalette } from '../../charts/use-palette'
import { call } from '../../host/client'
import { useAnswer } from '../../host/use-answer'
import { useCecFolder } from '../form/cec-folder'
import { useRunReading } from '../form/form-store'
import { FunctionCard } from './FunctionCard'
import { FunctionMap } from './FunctionMap'
import { MappingPlots } from './MappingPlots'
import { Playback } from './Playback'
import { useRuns } from './run-store'

const ABSCISSAS = [
  { value: 'generation', label: 'By generation' },
  { value: 'evaluations', label: 'By evaluation' },
]

const loadSource = ({ key, cecData }: { key: string; cecData?: string }): Promise<FunctionSource> =>
  call('explorer.source', { function: decode(key), cecData })

/** The function in the form: as the run in front has it, if that ran on it, and otherwise freshly loaded. */
function useSourceOnShow(): FunctionSource | undefined {
  const { function: spec } = useRunReading()
  const ofRun = useRuns(({ front }) => front?.source)
  const specOfRun = useRuns(({ front }) => front?.spec.function)
  const cecData = useCecFolder(({ path, origin }) => (origin ? path : undefined))
  const key = spec && encode(spec)
  const isOfRun = specOfRun !== undefined && key === encode(specOfRun)
  const request = useMemo(() => (key === undefined || isOfRun ? undefined : { key, cecData }), [key, isOfRun, cecData])
  const loaded = useAnswer(request, loadSource)?.output
  const wanted = isOfRun ? ofRun : request && loaded
  // While the form is at fault, the last function stays.
  const [shown, setShown] = useState(wanted)
  if (wanted && wanted !== shown) setShown(wanted)
  return wanted ?? shown
}

function useScene(along: Abscissa): RunScene | undefined {
  const palette = usePalette()
  const { front, pinned } = useRuns()
  return useMemo(() => {
    if (!front || front.history.length === 0) return undefined
    const others = pinned.filter(({ job }) => job !== front.job)
    const names = distinctLabels(
      others.map(({ label, info }) => (info.label === front.info.label ? label : `${label} on ${info.label}`)),
    )
    return {
      palette,
      along,
      front: { ...front, pen: contenderPen(palette, 0, front.label) },
      pinned: others.map((run, i) => ({ ...run, pen: contenderPen(palette, run.slot, names[i]) })),
    }
  }, [palette, front, pinned, along])
}

export function RunPlots(): ReactElement {
  const [along, setAlong] = useState<Abscissa>('generation')
  const source = useSourceOnShow()
  const target = useMemo(() => source && buildFunction(source), [source])
  const front = useRuns((state) => state.front)
  const scene = useScene(along)

  const run = front?.source === source ? front : undefined
  const frames = run?.outcome?.frames ?? []
  const [moved, setMoved] = useState<{ job?: string; position: number }>()
  const job = run?.job
  const move = useCallback((position: number) => setMoved({ job, position }), [job])
  const position = moved && moved.job === job ? Math.min(moved.position, frames.length - 1) : frames.length - 1
  const frame = frames.at(position) ?? run?.frame
  const cursor = position < frames.length - 1 ? frame?.[along] : undefined

  const costs = useMemo(() => scene && costChart(scene, cursor), [scene, cursor])
  const lower = useMemo(() => {
    const hasStep = scene && [scene.front, ...scene.pinned].some(({ history }) => history.some(({ step }) => step !== undefined))
    return scene && { spread: spreadChart(scene), index: bestIndexChart(scene), step: hasStep ? stepChart(scene) : undefined }
  }, [scene])
  const note = [front?.info.label, front?.info.noise ? 'as seen, with noise' : 'band: quartiles'].filter(Boolean).join('; ')
  const about = [run?.label, target?.info.label].filter(Boolean).join(' on ')
  const subject = useCallback(() => about, [about])
  return (
    <section className="explorer-plots" aria-label="Plots of the run">
      <ChartSubject value={subject}>
        {source && target && <FunctionCard spec={source.spec} label={target.info.label} />}
        <div className="plot-row explorer-row upper">
          {source && target ? <FunctionMap source={source} target={target} run={run} frame={frame} /> : <div className="card" />}
          <ChartCard title="Convergence" note={scene && note} option={costs} empty="Press Run, or choose a preset." />
        </div>
        <div className="card playback">
          <Playback key={job} frames={frames} position={position} onMove={move} />
          <SegmentedControl
            aria-label="Horizontal axis of the charts"
            data={ABSCISSAS}
            value={along}
            onChange={(value) => setAlong(value as Abscissa)}
          />
        </div>
        {scene && <MappingPlots scene={scene} axisNames={run && target?.axisNames} cursor={cursor} />}
        <div className="plot-row explorer-row">
          <ChartCard title="Diversity" note="to the mean" option={lower?.spread} empty="The members' distance to their mean" />
          <ChartCard title="Index of the best" option={lower?.index} empty="Which member leads" />
          {lower?.step && <ChartCard title="Mutation step" option={lower.step} />}
        </div>
      </ChartSubject>
    </section>
  )
}
