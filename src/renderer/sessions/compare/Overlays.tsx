import type { EChartsOption } from 'echarts'
import { useCallback, useMemo, type ReactElement } from 'react'
import { bodeChart } from '../../../shared/charts/bode-chart'
import { optionAt, type ChartOption } from '../../../shared/charts/chart-option'
import type { Palette } from '../../../shared/charts/palette'
import { letterOf, sessionPen } from '../../../shared/charts/pens'
import { comparedTraces, convergenceOverlay } from '../../../shared/charts/session-charts'
import { legend, MARGINS, type Pen } from '../../../shared/charts/style'
import { controlChart, stepChart, type LoopTrace } from '../../../shared/charts/time-charts'
import type { Curves } from '../../../shared/design/curves'
import { shortened } from '../../../shared/format'
import type { Session } from '../../../shared/sessions/session'
import { ChartCard } from '../../charts/ChartCard'
import { usePalette } from '../../charts/use-palette'
import { useFetched } from '../use-fetched'
import { comparedOverlay } from './compared-data'

type Plots = Partial<Record<'step' | 'control' | 'bode' | 'convergence', ChartOption>> & { timeNote?: string }

/** From this width on, a legend has room for names. */
const WIDE_CHART = 850
const NAME_LENGTH = 36
/** In pixels. */
const LEGEND_ROW = 16
const NAMED_ITEM = 270

/** The legend is part of the chart, so that a saved image has it too. It gets room of its own, above the plot. */
function withLegend(palette: Palette, pens: Pen[], option: ChartOption): ChartOption {
  return ({ width, height }): EChartsOption => {
    const named = width >= WIDE_CHART
    const room = LEGEND_ROW * (named ? Math.ceil(pens.length / Math.floor(width / NAMED_ITEM)) : 1)
    const plot = optionAt(option, { width, height: height - room })
    const [upper, ...lower] = [plot.grid].flat()
    const names = pens.map(({ name }) => name).toSorted()
    return {
      ...plot,
      grid: [{ ...upper, top: MARGINS.top + room }, ...lower.flatMap((grid) => grid ?? [])],
      legend: {
        ...legend(palette, names),
        top: 0,
        right: 8,
        itemWidth: Math.min(28, (width - 20) / pens.length - 20),
        itemGap: named ? 8 : 5,
        formatter: (name: string) => (named ? name : name[0]),
      },
    }
  }
}

function timeNoteOf(traces: LoopTrace[]): string | undefined {
  const remark = (text: string, applies: (trace: LoopTrace) => boolean): string[] => {
    const letters = traces.filter(applies).map(({ pen }) => pen.name[0])
    return letters.length > 0 ? [`${letters.join(', ')} ${text}`] : []
  }
  const remarks = [
    ...remark('unstable', ({ figures }) => !figures.stable),
    ...remark('not settling', ({ figures }) => figures.settlingTime === Infinity),
    ...remark(
      'settling later',
      ({ figures, curves }) => figures.settlingTime > curves.horizon && figures.settlingTime < Infinity,
    ),
  ]
  const banded = traces.find(({ figures }) => figures.stable)
  return remarks.join('; ') || (banded && `with the band of ${banded.pen.name[0]}`)
}

function plotsOf(palette: Palette, sessions: Session[], curves: (Curves | undefined)[], baseline: number): Plots {
  const runs = sessions.map((session, slot) => {
    const short = shortened(session.name.replace(/\s+/g, ' '), NAME_LENGTH)
    return { session, pen: sessionPen(palette, slot, `${letterOf(slot)}: ${short}`) }
  })
  const traces = comparedTraces(runs, curves, baseline)
  const stable = traces.filter(({ figures }) => figures.stable)
  const chart = (drawn: Pick<LoopTrace, 'pen'>[], build: () => ChartOption | undefined): ChartOption | undefined => {
    const option = drawn.length > 0 ? build() : undefined
    return (
      option &&
      withLegend(
        palette,
        drawn.map(({ pen }) => pen),
        option,
      )
    )
  }
  return {
    // The band is grey here, since green is one of the sessions' colours.
    step: chart(stable, () => stepChart({ ...palette, pass: palette.muted }, stable)),
    control: chart(stable, () => controlChart(palette, stable)),
    bode: chart(traces, () => bodeChart(palette, traces, false)),
    convergence: chart(runs, () => convergenceOverlay(palette, runs)),
    timeNote: timeNoteOf(traces),
  }
}

export function Overlays({ sessions, baseline }: { sessions: Session[]; baseline: number }): ReactElement {
  const palette = usePalette()
  const { value, error } = useFetched(
    useCallback(() => comparedOverlay(sessions, baseline).promise, [sessions, baseline]),
    0,
    () => comparedOverlay(sessions, baseline).value,
  )
  const plots = useMemo(() => (value ? plotsOf(palette, value.sessions, value.curves, value.baseline) : {}), [palette, value])
  const empty = (why: string): string => error ?? (value ? why : 'Computing…')
  const unstable = empty('None of the loops is stable.')
  return (
    <div className="overlays">
      <ChartCard title="Step response" note={plots.timeNote} option={plots.step} empty={unstable} />
      <ChartCard title="Control signal" option={plots.control} empty={unstable} />
      <ChartCard title="Bode" note="open loop" option={plots.bode} empty={empty('None of the sessions has a result.')} />
      <ChartCard
        title="Convergence"
        note="worst case, plus any penalty"
        option={plots.convergence}
        empty={empty('None of the sessions has a search that met its limits.')}
      />
    </div>
  )
}
