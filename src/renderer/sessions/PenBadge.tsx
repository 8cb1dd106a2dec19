import type { ReactElement } from 'react'
import { letterOf, sessionPen } from '../../shared/charts/pens'
import { PenSample } from '../charts/PenSample'
import { usePalette } from '../charts/use-palette'

/** A compared session's letter in its colour, and with `line` a sample of how it is drawn. */
export function PenBadge({ slot, line }: { slot: number; line?: boolean }): ReactElement {
  const pen = sessionPen(usePalette(), slot, '')
  return (
    <span className="pen">
      <b style={{ borderColor: pen.colour }}>{letterOf(slot)}</b>
      {line && <PenSample pen={pen} width={36} />}
    </span>
  )
}
