import type { ReactElement } from 'react'
import type { Pen } from '../../shared/charts/style'

/** A piece of a pen's line, for a key. */
export function PenSample({ pen: { colour, dash = 'solid' }, width = 24 }: { pen: Pen; width?: number }): ReactElement {
  const dashes = dash === 'solid' ? undefined : typeof dash === 'string' ? '5 2' : dash.join(' ')
  return (
    <svg className="pen-sample" width={width} height={8} aria-hidden>
      <path d={`M0 4h${width}`} stroke={colour} strokeWidth={2} strokeDasharray={dashes} />
    </svg>
  )
}
