import './charts.css'
import { Modal } from '@mantine/core'
import { Maximize2, ZoomOut } from 'lucide-react'
import { useCallback, useEffect, useRef, useState, type ReactElement } from 'react'
import type { ChartOption } from '../../shared/charts/chart-option'
import type { Palette } from '../../shared/charts/palette'
import type { Pen } from '../../shared/charts/style'
import { IconButton } from '../controls/IconButton'
import { Chart, type ChartProps } from './Chart'
import { PenSample } from './PenSample'
import type { SavedChart } from './save-chart'
import { SaveChartMenu } from './SaveChartMenu'
import type { Zoom } from './zoom'

export interface ChartCardProps extends Pick<ChartProps, 'onPick' | 'isLive'> {
  title: string
  /** A few words beside the title, such as the figure that the chart shows. */
  note?: string
  option: ChartOption | undefined
  /** Two or more are named beside the title, where they cover no curve. */
  pens?: Pen[]
  /** Shown while there is no option. */
  empty?: string
  /** For a chart that is saved otherwise than by giving `option` light colours. */
  asPicture?: (light: Palette) => SavedChart | undefined
  /** No zoom in the card, for a chart that has controls lying over its axes. */
  fixedAxes?: boolean
  className?: string
}

const ZOOM_HINT = 'The wheel or + and − zoom, a drag or the arrow keys pan, and a double click or 0 shows all.'

function PenKey({ pens = [] }: { pens?: Pen[] }): ReactElement | false {
  return (
    pens.length > 1 && (
      <span className="pen-key" title={pens.map(({ name }) => name).join(', ')}>
        {pens.map((pen) => (
          <span key={pen.name}>
            <PenSample pen={pen} width={14} />
            {pen.name}
          </span>
        ))}
      </span>
    )
  )
}

export function ChartCard(props: ChartCardProps): ReactElement {
  const { title, note, option, pens, empty, asPicture, fixedAxes, className = '', onPick, isLive } = props
  const [enlarged, setEnlarged] = useState(false)
  const [zoom, setZoom] = useState<Zoom>()
  const area = useRef<HTMLDivElement>(null)
  const latest = useRef({ note, option, zoom, asPicture })
  useEffect(() => {
    latest.current = { note, option, zoom, asPicture }
  })
  const enlarge = useCallback(() => setEnlarged(true), [])
  const showAll = useCallback(() => setZoom(undefined), [])
  const zoomable = fixedAxes && !enlarged ? undefined : { zoom, onZoom: setZoom }
  const content = option ? (
    <Chart label={`${title} chart${note ? `: ${note}` : ''}`} option={option} onPick={onPick} isLive={isLive} {...zoomable} />
  ) : (
    <p className="chart-empty hint">{empty}</p>
  )
  return (
    <section className={`card chart-card ${className}`} aria-label={title}>
      <header>
        <h2 className="heading">{title}</h2>
        <span className="hint" title={note}>
          {note}
        </span>
        <PenKey pens={pens} />
        {zoomable?.zoom && <IconButton small label={`Undo the zoom: ${title}`} icon={ZoomOut} onClick={showAll} />}
        <SaveChartMenu title={title} disabled={!option} latest={latest} area={area} />
        <IconButton small label={`Enlarge: ${title}`} icon={Maximize2} disabled={!option} onClick={enlarge} />
      </header>
      <div ref={area} className="chart-area">
        {content}
      </div>
      {enlarged && (
        <Modal opened onClose={() => setEnlarged(false)} title={note ? `${title}: ${note}` : title} size="85vw">
          <div className="chart-area" style={{ height: 'min(72vh, 90vh - 110px)' }}>
            {content}
          </div>
          <div className="chart-foot">
            <span className="hint">{ZOOM_HINT}</span>
            <PenKey pens={pens} />
          </div>
        </Modal>
      )}
    </section>
  )
}
