import type { ReactElement } from 'react'
import type { Pen } from '../../shared/charts/style'

export function PenSample({ pen: { colour, dash } }: { pen: Pen }): ReactElement {
  return (
    <svg className="pen-sample" width={24} height={8} aria-hidden>
      <line
        x2={24}
        y1={4}
        y2={4}
        stroke={colour}
        strokeWidth={2}
        strokeDasharray={Array.isArray(dash) ? dash.join(' ') : undefined}
      />
    </svg>
  )
}
