import type { EChartsOption, LegendComponentOption } from 'echarts'
import { useCallback, useMemo, type ReactElement } from 'react'
import { bodeChart } from '../../../shared/charts/bode-chart'
import type { ChartOption } from '../../../shared/charts/chart-option'
import type { Palette } from '../../../shared/charts/palette'
import { sessionPen } from '../../../shared/charts/pens'
import { convergenceOverlay } from '../../../shared/charts/session-charts'
import { legend, type Pen } from '../../../shared/charts/style'
import { controlChart, stepChart, type LoopTrace } from '../../../shared/charts/time-charts'
import type { Curves } from '../../../shared/design/curves'
import { inputUnitOf, presetOf } from '../../../shared/plants/plant-spec'
import type { Session } from '../../../shared/sessions/session'
import { ChartCard } from '../../charts/ChartCard'
import { usePalette } from '../../charts/use-palette'
import { background } from '../background'
import { letterOf } from '../sessions-store'
import { useFetched } from '../use-fetched'

type Plots = Partial<Record<'step' | 'control' | 'bode' | 'convergence', ChartOption>> & { timeNote?: string }

/** From this width on, a legend has room for names. */
const WIDE_CHART = 850
const NAME_LENGTH = 40

function sharedBy<Value>(values: Value[]): Value | undefined {
  return values.every((value) => value === values[0]) ? values[0] : undefined
}

/** The legend is part of the chart, so that a saved image has it too. */
function withLegend(palette: Palette, pens: Pen[], option: ChartOption): ChartOption {
  return (size): EChartsOption => {
    const wide = size.width >= WIDE_CHART
    return {
      ...(typeof option === 'function' ? option(size) : option),
      legend: {
        ...(legend(palette, pens.map(({ name }) => name).toSorted()) as LegendComponentOption),
        itemWidth: 24,
        itemGap: 6,
        orient: wide ? 'vertical' : 'horizontal',
        formatter: (name: string) => (wide ? name : name[0]),
      },
    }
  }
}

function plotsOf(palette: Palette, sessions: Session[], curves: (Curves | undefined)[], baseline: number): Plots {
  // The baseline goes first: it gets the settling band and the margins.
  const runs = sessions
    .map((session, slot) => {
      const name = session.name.replace(/\s+/g, ' ')
      const short = name.length > NAME_LENGTH ? `${name.slice(0, NAME_LENGTH - 1)}…` : name
      return { session, slot, pen: sessionPen(palette, slot, `${letterOf(slot)}: ${short}`) }
    })
    .toSorted((a, b) => Number(b.slot === baseline) - Number(a.slot === baseline))
  const traces = runs.flatMap(({ session: { design, result }, slot, pen }) => {
    const own = curves[slot]
    return own && result ? [{ pen, curves: own, figures: result.figures, design }] : []
  })
  const stable = traces.filter(({ figures }) => figures.stable)
  const unstable = traces.filter(({ figures }) => !figures.stable).map(({ pen }) => pen.name[0])
  const designs = stable.map(({ design }) => design)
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
  const outputUnit = sharedBy(designs.map(({ plant }) => presetOf(plant)?.outputUnit)) ?? ''
  const inputUnit = sharedBy(designs.map(({ plant }) => inputUnitOf(plant))) ?? ''
  const limit = sharedBy(designs.map(({ constraints }) => constraints.uMax))
  return {
    step: chart(stable, () => stepChart(palette, stable, outputUnit, designs[0].band)),
    control: chart(stable, () => controlChart(palette, stable, inputUnit, limit)),
    bode: chart(traces, () => bodeChart(palette, traces, false)),
    convergence: chart(runs, () => convergenceOverlay(palette, runs)),
    timeNote:
      unstable.length > 0 ? `unstable, not drawn: ${unstable.join(', ')}` : stable[0] && `band of ${stable[0].pen.name[0]}`,
  }
}

export function Overlays({ sessions, baseline }: { sessions: Session[]; baseline: number }): ReactElement {
  const palette = usePalette()
  const { value, error } = useFetched(
    useCallback(async () => {
      const curves = await background().overlayCurves(sessions.map(({ design, result }) => ({ design, result })))
      return { sessions, curves }
    }, [sessions]),
  )
  const plots = useMemo(() => (value ? plotsOf(palette, value.sessions, value.curves, baseline) : {}), [palette, value, baseline])
  const empty = (why: string): string => error ?? (value ? why : 'Computing…')
  const unstable = empty('None of the loops is stable.')
  return (
    <div className="overlays">
      <ChartCard title="Step response" note={plots.timeNote} option={plots.step} empty={unstable} />
      <ChartCard title="Control signal" option={plots.control} empty={unstable} />
      <ChartCard title="Bode" note="open loop" option={plots.bode} empty={empty('None of the sessions has a result.')} />
      <ChartCard
        title="Convergence"
        note="best worst-case objective, with any penalty"
        option={plots.convergence}
        empty={empty('None of the sessions has a search that met its limits.')}
      />
    </div>
  )
}
