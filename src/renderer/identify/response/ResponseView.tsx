import { useMemo, type ReactElement } from 'react'
import { responseChart } from '../../../shared/charts/evidence-chart'
import type { Design } from '../../../shared/design/design'
import { formatCount } from '../../../shared/format'
import type { ResponseInspection } from '../../../shared/identification/frequency/inspection'
import { RADIANS_PER_SECOND } from '../../../shared/identification/frequency/options'
import {
  intervalsText,
  RESPONSE_MODEL_HEADINGS,
  responseModelCells,
} from '../../../shared/identification/frequency/response-text'
import { ChartCard } from '../../charts/ChartCard'
import { usePalette } from '../../charts/use-palette'
import { fitPen } from '../fit-pen'
import { ModelTable } from '../ModelTable'
import { Answers, Question } from '../Question'
import { RangeHandles } from '../RangeHandles'
import { Fault, Notes, Warnings } from '../Remarks'
import { ResponseSettings } from './ResponseSettings'

const USUAL_UNITS = ['Hz', 'rad/s'].map((unit) => ({ value: unit, label: unit }))

function spanOf({ unit, points: { frequency } }: NonNullable<ResponseInspection['read']>): [number, number] {
  return [frequency[0] / RADIANS_PER_SECOND[unit], frequency[frequency.length - 1] / RADIANS_PER_SECOND[unit]]
}

export function ResponseView({
  inspection,
  onUse,
}: {
  inspection: ResponseInspection
  onUse: (design: Design) => void
}): ReactElement {
  const { sheets, read, result, designs, fault } = inspection
  const palette = usePalette()
  const fits = useMemo(
    () => (result?.models ?? []).map((model, rank) => ({ ...model, pen: fitPen(palette, `Order ${model.order}`, rank) })),
    [palette, result],
  )
  const option = useMemo(
    () =>
      read &&
      responseChart(palette, {
        response: read.points,
        fits,
        band: result?.band,
        unit: { name: read.unit, radiansPerSecond: RADIANS_PER_SECOND[read.unit] },
      }),
    [palette, read, result, fits],
  )
  return (
    <div className="import-columns">
      <ResponseSettings inspection={inspection} span={read && spanOf(read)} />
      <div className="import-results" tabIndex={0}>
        {read?.isUnitGuessed && (
          <Question
            title="In which unit are the frequencies?"
            why="The file does not say, and the wrong one would put every time in the model out by a factor of 6.28."
          >
            <Answers field="frequencyUnit" choices={USUAL_UNITS} />
          </Question>
        )}
        {fault && <Fault fault={fault} sheets={sheets} isRead={read !== undefined} />}
        {result && <Warnings warnings={result.warnings.filter((warning) => !warning.includes('--frequency-unit'))} />}
        <div className="import-chart">
          <ChartCard
            title={result ? 'Response and fits' : 'Response'}
            note={result && `${formatCount(result.samples)} points. Drag the two upright lines to choose the band.`}
            option={option}
            fixedAxes
            empty="The response is drawn here once its columns are known."
          />
          {read && <RangeHandles name="band" fields={['bandFrom', 'bandTo']} span={spanOf(read)} unit={read.unit} logarithmic />}
        </div>
        {result && (
          <>
            <ModelTable
              headings={RESPONSE_MODEL_HEADINGS.slice(1)}
              rows={fits.map((fit, rank) => ({
                pen: fit.pen,
                cells: responseModelCells(fit, result.frequencyUnit).slice(1),
                design: read?.isUnitGuessed ? undefined : designs?.[rank],
              }))}
              onUse={onUse}
            >
              <p className="hint">{intervalsText(result.models[0], result.frequencyUnit)}</p>
            </ModelTable>
            <Notes notes={result.notes} />
          </>
        )}
      </div>
    </div>
  )
}
