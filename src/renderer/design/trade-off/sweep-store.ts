import { create } from 'zustand'
import { encode } from '../../../shared/codec'
import { FIGURES, type FigureKey } from '../../../shared/control/figures'
import type { Design } from '../../../shared/design/design'
import { sweptDesigns, withLimit, type Sweep, type TradeOffPoint } from '../../../shared/design/trade-off'
import { messageOf, type Issue } from '../../../shared/input-error'
import { roundToDigits } from '../../../shared/numeric/rounding'
import { FormReader, ON, type FormValues } from '../../controls/form-values'
import { call, onEvent } from '../../host/client'
import { followJobs, stopJob } from '../../host/jobs'
import { notify } from '../../shell/messages'
import { onRunCommand } from '../../shell/run-commands'
import { setFields, showController } from '../design-store'

export interface SweepRun {
  job: string
  design: Design
  figure: FigureKey
  expected: number
  points: TradeOffPoint[]
  running: boolean
}

interface SweepState {
  figure: FigureKey
  /** `from`, `to` and `points` as typed; an empty one takes its suggestion. */
  typed: FormValues
  run?: SweepRun
}

export const useSweep = create<SweepState>(() => ({ figure: 'uMax', typed: {} }))

const USUAL_SPANS: Partial<Record<FigureKey, [number, number]>> = {
  phaseMarginDeg: [30, 65],
  ms: [1.3, 2],
  mt: [1.1, 1.8],
  gainMarginUp: [1.5, 5],
  gainMarginDown: [0.2, 0.9],
  overshootPercent: [0, 35],
  undershootPercent: [0, 35],
}

/** `present` is the figure of the design on show. */
export function suggestedSweep(figure: FigureKey, design: Design | undefined, present: number | undefined): Sweep {
  const centre =
    design?.constraints[figure] ?? (present !== undefined && present > 0 && present < Infinity ? roundToDigits(present, 1) : 1)
  const [from, to] = USUAL_SPANS[figure] ?? [roundToDigits(0.4 * centre, 3), roundToDigits(1.8 * centre, 3)]
  return { figure, from, to, points: 8 }
}

export function readSweep(typed: FormValues, suggested: Sweep, design: Design | undefined): { sweep?: Sweep; issues: Issue[] } {
  const reader = new FormReader(typed)
  const read = (key: 'from' | 'to' | 'points'): number => reader.optionalNumber(key) ?? suggested[key]
  const sweep = { figure: suggested.figure, from: read('from'), to: read('to'), points: read('points') }
  return { sweep: design && reader.validated(() => sweptDesigns(design, sweep)) && sweep, issues: reader.issues }
}

function followed(): string[] {
  const { run } = useSweep.getState()
  return run?.running ? [run.job] : []
}

function updateRun(job: string, change: (run: SweepRun) => Partial<SweepRun>): void {
  useSweep.setState(({ run }) => (run?.job === job ? { run: { ...run, ...change(run) } } : {}))
}

export function startSweep(design: Design, sweep: Sweep): void {
  const job = crypto.randomUUID()
  useSweep.setState({ run: { job, design, figure: sweep.figure, expected: sweep.points, points: [], running: true } })
  call('tradeOff.start', { job, design, sweep }).then(
    ({ points }) => updateRun(job, () => ({ expected: points })),
    (error: unknown) => finish(job, messageOf(error)),
  )
}

function finish(job: string, error?: string): void {
  if (!followed().includes(job)) return
  updateRun(job, () => ({ running: false }))
  if (error !== undefined) notify('fail', `The sweep failed: ${error}`)
}

export function stopSweep(): void {
  followed().forEach(stopJob)
}

/** Whether the curve still belongs to the form. Taking a point changes only the swept limit. */
export function isCurrent({ design: swept, figure }: SweepRun, design: Design | undefined): boolean {
  const key = (of: Design): string =>
    encode({
      ...withLimit(of, figure, 0),
      name: '',
      optimizer: '',
      constraints: Object.entries(withLimit(of, figure, 0).constraints).toSorted(([a], [b]) => a.localeCompare(b)),
    })
  return design !== undefined && key(design) === key(swept)
}

export function takePoint(figure: FigureKey, { limit, controller }: TradeOffPoint): void {
  setFields({ [`limited.${figure}`]: ON, [`constraints.${figure}`]: String(limit) })
  showController(controller)
  notify(
    'info',
    `Took the design for ${FIGURES[figure].label} ${FIGURES[figure].better === 'lower' ? '≤' : '≥'} ${limit}, and set that limit.`,
  )
}

function addPoints(job: string, added: TradeOffPoint[]): void {
  updateRun(job, ({ points }) => ({
    points: [...points, ...added.filter(({ limit }) => points.every((old) => old.limit !== limit))],
  }))
}

onEvent('tradeOff.point', ({ job, point }) => addPoints(job, [point]))
onEvent('tradeOff.finished', ({ job, error }) => finish(job, error))
onRunCommand('design', 'stop', stopSweep)

followJobs('sweep', {
  followed,
  adopt: (job, { design, sweep: { figure, from, to, points: count }, expected, points }, asked) => {
    if (!asked && followed().length > 0) return
    const typed = { from: String(from), to: String(to), points: String(count) }
    useSweep.setState({ figure, typed, run: { job, design, figure, expected, points, running: true } })
  },
  catchUp: (job, state) => {
    addPoints(job, state?.points ?? [])
    if (!state || state.ending) finish(job, state?.ending?.error)
  },
})
