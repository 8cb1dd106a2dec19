import { NativeSelect } from '@mantine/core'
import { useDebouncedValue } from '@mantine/hooks'
import type { ECElementEvent } from 'echarts/core'
import { useCallback, useMemo, useState, type ReactElement, type ReactNode } from 'react'
import { letterOf, sessionPen } from '../../../shared/charts/pens'
import { figureScatter, pickedPoint } from '../../../shared/charts/session-charts'
import { FIGURE_KEYS, FIGURES, type FigureKey } from '../../../shared/control/figures'
import { formatCount } from '../../../shared/format'
import { MAX_COMPARED } from '../../../shared/sessions/comparison'
import { ChartCard } from '../../charts/ChartCard'
import { usePalette } from '../../charts/use-palette'
import { call } from '../../host/client'
import { setSelected, useSessions } from '../sessions-store'
import { useFetched } from '../use-fetched'

const CHOICES = FIGURE_KEYS.map((value) => ({ value, label: FIGURES[value].label }))
/** Thousands of points are slow to draw, so listing, typing and ticking go first. */
const DELAY_MS = 300

export function FigureScatter(): ReactNode {
  const listed = useSessions(({ ids }) => ids?.length ?? 0)
  const [keys, setKeys] = useState<[FigureKey, FigureKey]>(['settlingTime', 'uMax'])
  const choice = (axis: 0 | 1, label: string): ReactElement => (
    <NativeSelect
      label={label}
      description={FIGURES[keys[axis]].help}
      inputWrapperOrder={['label', 'input', 'description']}
      data={CHOICES}
      value={keys[axis]}
      onChange={({ currentTarget }) => setKeys(keys.with(axis, currentTarget.value as FigureKey) as typeof keys)}
    />
  )
  if (listed === 0) return null
  return (
    <div className="session-scatter">
      <div className="card">
        {choice(0, 'Across')}
        {choice(1, 'Up')}
      </div>
      <Scatter keys={keys} listed={listed} />
    </div>
  )
}

function Scatter({ keys, listed }: { keys: [FigureKey, FigureKey]; listed: number }): ReactElement {
  const palette = usePalette()
  const filter = useSessions((state) => state.filter)
  const [selected] = useDebouncedValue(
    useSessions((state) => state.selected),
    DELAY_MS,
  )
  const [activeId] = useDebouncedValue(
    useSessions((state) => state.activeId),
    DELAY_MS,
  )
  const { value, error } = useFetched(
    useCallback(
      async () => ({ keys, points: await call('sessions.points', { filter, x: keys[0], y: keys[1] }) }),
      [filter, keys],
    ),
    DELAY_MS,
  )
  const option = useMemo(() => {
    if (!value?.points.length) return undefined
    const compared = selected.length <= MAX_COMPARED && filter.shelf !== 'deleted' ? selected : []
    const marked = compared.map((id, slot) => ({ id, letter: letterOf(slot), colour: sessionPen(palette, slot, '').colour }))
    const active = activeId && !compared.includes(activeId) ? [{ id: activeId, letter: '', colour: palette.accent }] : []
    return figureScatter(palette, value.points, value.keys, [...marked, ...active])
  }, [palette, value, selected, activeId, filter.shelf])

  const points = value?.points ?? []
  const pick = (click: ECElementEvent): void => {
    const id = pickedPoint(points, click)?.id
    if (id === undefined) return
    const keys = click.event?.event as MouseEvent | undefined
    if (keys?.shiftKey || keys?.ctrlKey || keys?.metaKey) setSelected([id], !useSessions.getState().selected.includes(id))
    useSessions.setState({ activeId: id })
  }
  const plants = new Set(points.map(({ plant }) => plant)).size
  const note = [
    'nominal figures; a click chooses, Shift+click ticks',
    points.length < listed && `${formatCount(points.length)} of ${formatCount(listed)} have both`,
    plants > 1 && `${formatCount(plants)} plants: search for one to compare like with like`,
  ]
  return (
    <ChartCard
      title="The listed sessions"
      note={value && note.filter(Boolean).join('; ')}
      option={option}
      onPick={pick}
      empty={error ?? (value && 'No listed session has a finite value of both figures.')}
    />
  )
}
