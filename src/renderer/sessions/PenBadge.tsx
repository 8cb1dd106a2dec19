import type { ReactElement } from 'react'
import { letterOf, sessionDashes, sessionPen } from '../../shared/charts/pens'
import { usePalette } from '../charts/use-palette'

/** A compared session's letter in its colour, and with `line` a sample of how it is drawn. */
export function PenBadge({ slot, line }: { slot: number; line?: boolean }): ReactElement {
  const { colour } = sessionPen(usePalette(), slot, '')
  return (
    <span className="pen">
      <b style={{ borderColor: colour }}>{letterOf(slot)}</b>
      {line && (
        <svg width={36} height={4} aria-hidden>
          <path d="M0 2H36" stroke={colour} strokeWidth={2} strokeDasharray={sessionDashes(slot).join(' ')} />
        </svg>
      )}
    </span>
  )
}
