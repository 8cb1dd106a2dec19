import { clamp } from '@mantine/hooks'
import { useRef, useState, type KeyboardEvent, type PointerEvent, type ReactElement } from 'react'
import { EVIDENCE_MARGINS } from '../../shared/charts/evidence-chart'
import { parseTypedNumber } from '../../shared/format'
import { setImportFields, useImport } from './import-store'

interface RangeHandlesProps {
  /** What the range is called: "window" or "band". */
  name: string
  /** The fields of its two ends. An empty one stands for the end of the data. */
  fields: [from: string, to: string]
  /** The ends of the plot's axis, in the unit of those fields. */
  span: [number, number]
  unit: string
  logarithmic?: boolean
}

/** As shares of the plot's width. */
const KEY_STEP = 0.01
const LEAST_WIDTH = 0.01
const SNAP = 0.002

/** Two lines over a chart of evidence, dragged or moved with the arrow keys to choose the part that is fitted. */
export function RangeHandles({ name, fields, span, unit, logarithmic = false }: RangeHandlesProps): ReactElement {
  const form = useImport((state) => state.form)
  const track = useRef<HTMLDivElement>(null)
  const [dragged, setDragged] = useState<{ end: number; share: number }>()
  const [start, stop] = logarithmic ? span.map(Math.log) : span
  const valueAt = (share: number): number => {
    const place = start + share * (stop - start)
    if (logarithmic) return Number(Math.exp(place).toPrecision(3))
    const grain = 10 ** Math.floor(Math.log10((stop - start) / 500))
    return Number((Math.round(place / grain) * grain).toPrecision(14))
  }
  const shares = fields.map((field, end) => {
    if (dragged?.end === end) return dragged.share
    const typed = parseTypedNumber(form[field] ?? '')
    if (typeof typed !== 'number') return end
    return clamp(((logarithmic ? Math.log(typed) : typed) - start) / (stop - start), 0, 1) || 0
  })
  const bounded = (end: number, share: number): number =>
    end === 0 ? clamp(share, 0, shares[1] - LEAST_WIDTH) : clamp(share, shares[0] + LEAST_WIDTH, 1)
  const commit = (end: number, share: number): void =>
    setImportFields({ [fields[end]]: Math.abs(share - end) < SNAP ? '' : String(valueAt(share)) })

  const drag = (end: number, { currentTarget, pointerId, clientX }: PointerEvent): void => {
    const box = track.current?.getBoundingClientRect()
    if (box && currentTarget.hasPointerCapture(pointerId))
      setDragged({ end, share: bounded(end, (clientX - box.left) / box.width) })
  }
  const drop = (): void => {
    if (dragged) commit(dragged.end, dragged.share)
    setDragged(undefined)
  }
  const nudge = (end: number, event: KeyboardEvent): void => {
    const moves: Record<string, number | undefined> = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP, Home: -1, End: 1 }
    const move = moves[event.key]
    if (move === undefined) return
    event.preventDefault()
    commit(end, bounded(end, shares[end] + move))
  }
  return (
    <div ref={track} className="import-range" style={EVIDENCE_MARGINS}>
      {shares.map((share, end) => (
        <div
          key={fields[end]}
          role="slider"
          tabIndex={0}
          aria-label={`${end === 0 ? 'Start' : 'End'} of the ${name}`}
          aria-valuemin={span[0]}
          aria-valuemax={span[1]}
          aria-valuenow={valueAt(share)}
          aria-valuetext={`${valueAt(share)} ${unit}`}
          title={`Drag to choose the ${name}`}
          style={{ left: `${100 * share}%` }}
          onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
          onPointerMove={(event) => drag(end, event)}
          onLostPointerCapture={drop}
          onKeyDown={(event) => nudge(end, event)}
        >
          {dragged?.end === end && <output>{`${valueAt(share)} ${unit}`}</output>}
        </div>
      ))}
    </div>
  )
}
