import { Button } from '@mantine/core'
import { useMemo, useState, type ReactElement } from 'react'
import { logChart, timeSpanOf } from '../../../shared/charts/evidence-chart'
import type { Design } from '../../../shared/design/design'
import { formatCount, formatNumber, formatSeconds } from '../../../shared/format'
import { dynamicsText, gainText, MODEL_TITLES, type Model } from '../../../shared/identification/fitting/models'
import type { Inspection } from '../../../shared/identification/inspection'
import { ChartCard } from '../../charts/ChartCard'
import { usePalette } from '../../charts/use-palette'
import { fitPen } from '../fit-pen'
import { useImport } from '../import-store'
import { ModelTable } from '../ModelTable'
import { RangeHandles } from '../RangeHandles'
import { Notes, Warnings } from '../Remarks'
import { ALL_EXTRAS, withExtras } from './handover'
import { LogFindings, SecondLog } from './LogFindings'
import { LogPreview } from './LogPreview'
import { LogFault, TimeUnitQuestion } from './LogQuestions'
import { LogSettings } from './LogSettings'

const SHOWN_MODELS = 3
const HEADINGS = ['Gain', 'Lags', 'Dead time', 'rms error', 'Fit']
const PARAMETER_NAMES: Record<string, string | undefined> = { delay: 'dead time', lag2: 'second lag' }

const percent = (value: number): string => `${value.toFixed(1)} %`
const doubtsTimeUnit = (warning: string): boolean => warning.includes('--time-unit')

function cellsOf(model: Model): string[] {
  return [
    gainText(model),
    dynamicsText(model),
    formatSeconds(model.parameters.delay),
    formatNumber(model.rms),
    percent(model.fitPercent),
  ]
}

function intervalsText({ intervals }: Model): string {
  const parts = Object.entries(intervals).map(([key, [low, high]]) => {
    const text = (value: number): string =>
      ['gain', 'damping'].includes(key)
        ? formatNumber(value)
        : key === 'frequency'
          ? `${formatNumber(value)} rad/s`
          : formatSeconds(value)
    const ends = [low !== null && `from ${text(low)}`, high !== null && `up to ${text(high)}`].filter(Boolean)
    const range = low !== null && high !== null ? `${text(low)} to ${text(high)}` : (ends[0] ?? 'not determined')
    return `${PARAMETER_NAMES[key] ?? key} ${range}`
  })
  return parts.length > 0 ? `95 % intervals of the first: ${parts.join('; ')}.` : ''
}

export function LogView({ inspection, onUse }: { inspection: Inspection; onUse: (design: Design) => void }): ReactElement {
  const { preview, chosen, traces, result, designs, fault } = inspection
  const hasSecondLog = useImport(({ secondName }) => secondName !== undefined)
  const palette = usePalette()
  const [extras, setExtras] = useState(ALL_EXTRAS)
  const [showsAll, setShowsAll] = useState(false)
  const [showsRows, setShowsRows] = useState(false)
  const shown = useMemo(
    () =>
      (result?.models ?? [])
        .map((model, rank) => ({ model, rank, pen: fitPen(palette, MODEL_TITLES[model.kind], rank) }))
        .filter(({ model, rank }) => showsAll || rank < SHOWN_MODELS || model.plausible),
    [palette, result, showsAll],
  )
  const option = useMemo(() => {
    const unitOf = (position?: number): string | undefined =>
      preview?.columns.find((column) => column.position === position)?.unit
    return (
      traces &&
      logChart(palette, {
        ...traces,
        fits: shown.map(({ pen, rank }) => ({ pen, points: traces.fits[rank] })),
        units: { input: unitOf(chosen?.input), output: unitOf(chosen?.output) },
        window: result?.window,
      })
    )
  }, [palette, traces, shown, preview, chosen, result])
  const asksTimeUnit = result?.warnings.some(doubtsTimeUnit)
  const designOf = (rank: number): Design | undefined => {
    const design = designs?.[rank]
    return design && result && !asksTimeUnit ? withExtras(design, result, extras) : undefined
  }
  const checked = result?.check?.fitPercents.length ? result.check.fitPercents : undefined
  return (
    <div className="import-columns">
      <LogSettings inspection={inspection} />
      <div className="import-results" tabIndex={0}>
        {fault && <LogFault inspection={inspection} fault={fault} />}
        {asksTimeUnit && chosen && <TimeUnitQuestion span={chosen.span} />}
        {result && <Warnings warnings={result.warnings.filter((warning) => !doubtsTimeUnit(warning))} />}
        {preview && (showsRows || !result) && <LogPreview preview={preview} chosen={chosen} />}
        {traces && (
          <div className="import-chart">
            <ChartCard
              title={result ? 'Log and fits' : 'Log'}
              note={`${result ? `${formatCount(result.samples)} samples. ` : ''}Drag the two upright lines to choose the window.`}
              option={option}
              fixedAxes
            />
            <RangeHandles name="window" fields={['from', 'to']} span={timeSpanOf(traces)} unit="s" />
          </div>
        )}
        {result && (
          <ModelTable
            headings={checked ? [...HEADINGS, 'Second log'] : HEADINGS}
            rows={shown.map(({ model, rank, pen }) => ({
              pen,
              tag: rank > 0 && model.plausible ? 'fits as well' : undefined,
              cells: [...cellsOf(model), ...(checked ? [percent(checked[rank])] : [])],
              design: designOf(rank),
            }))}
            onUse={onUse}
          >
            <p className="hint">{intervalsText(result.models[0])}</p>
            <LogFindings result={result} extras={extras} onChange={setExtras} />
          </ModelTable>
        )}
        <div className="import-tools">
          {(result || hasSecondLog) && <SecondLog check={result?.check} />}
          {result && (showsAll || shown.length < result.models.length) && (
            <Button size="compact-xs" variant="default" onClick={() => setShowsAll(!showsAll)}>
              {showsAll ? 'Show fewer models' : `Show all ${result.models.length} models`}
            </Button>
          )}
          {result && (
            <Button size="compact-xs" variant="default" onClick={() => setShowsRows(!showsRows)}>
              {showsRows ? 'Hide the first rows' : 'Show the first rows'}
            </Button>
          )}
        </div>
        {result && <Notes notes={result.notes} />}
      </div>
    </div>
  )
}
