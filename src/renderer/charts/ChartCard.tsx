import './charts.css'
import { Modal } from '@mantine/core'
import { Maximize2 } from 'lucide-react'
import { useCallback, useEffect, useRef, useState, type ReactElement } from 'react'
import type { ChartOption } from '../../shared/charts/chart-option'
import { IconButton } from '../controls/IconButton'
import { Chart, type ChartProps } from './Chart'
import { SaveChartMenu } from './SaveChartMenu'

interface ChartCardProps extends Pick<ChartProps, 'onPick'> {
  title: string
  /** A few words beside the title, such as the figure that the chart shows. */
  note?: string
  option: ChartOption | undefined
  /** Shown while there is no option. */
  empty?: string
  className?: string
}

export function ChartCard({ title, note, option, empty, className = '', onPick }: ChartCardProps): ReactElement {
  const [enlarged, setEnlarged] = useState(false)
  const area = useRef<HTMLDivElement>(null)
  const latest = useRef({ note, option })
  useEffect(() => {
    latest.current = { note, option }
  })
  const enlarge = useCallback(() => setEnlarged(true), [])
  const content = option ? (
    <Chart label={`${title} chart${note ? `: ${note}` : ''}`} option={option} onPick={onPick} />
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
        <SaveChartMenu title={title} disabled={!option} latest={latest} area={area} />
        <IconButton small label={`Enlarge: ${title}`} icon={Maximize2} disabled={!option} onClick={enlarge} />
      </header>
      <div ref={area} className="chart-area">
        {content}
      </div>
      {enlarged && (
        <Modal opened onClose={() => setEnlarged(false)} title={note ? `${title}: ${note}` : title} size="85vw">
          <div className="chart-area" style={{ height: '72vh' }}>
            {content}
          </div>
        </Modal>
      )}
    </section>
  )
}
