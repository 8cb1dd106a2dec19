import { create } from 'zustand'
import { encode } from '../../../shared/codec'
import type { FigureKey } from '../../../shared/control/figures'
import type { Controller } from '../../../shared/control/pid'
import { figureTerms, type Design } from '../../../shared/design/design'
import { sweptDesigns, type Sweep, type TradeOffPoint } from '../../../shared/design/trade-off'
import { messageOf, type Issue } from '../../../shared/input-error'
import { FormReader, ON, type FormValues } from '../../controls/form-values'
import { call, onEvent } from '../../host/client'
import { followJobs, stopJob } from '../../host/jobs'
import { notify } from '../../shell/messages'
import { onRunCommand } from '../../shell/run-commands'
import { setFields, showController, useDesign } from '../design-store'

export interface SweepRun {
  job: string
  design: Design
  sweep: Sweep
  expected: number
  points: TradeOffPoint[]
  running: boolean
  failed?: boolean
}

/** The trade-off's tab and the slider from safer to faster each have a sweep of their own. */
type Purpose = 'panel' | 'slider'

interface SweepState {
  /** As chosen; until then, a limit that binds. */
  figure?: FigureKey
  /** `from`, `to` and `points` as typed; an empty one takes its suggestion. */
  typed: FormValues
  runs: Partial<Record<Purpose, SweepRun>>
  /** What the form held once a point had been taken. */
  taken?: { design?: Design; controller?: Controller; figure: FigureKey }
}

export const useSweep = create<SweepState>(() => ({ typed: {}, runs: {} }))

export function readSweep(typed: FormValues, suggested: Sweep, design: Design | undefined): { sweep?: Sweep; issues: Issue[] } {
  const reader = new FormReader(typed)
  const read = (key: 'from' | 'to' | 'points'): number => reader.optionalNumber(key) ?? suggested[key]
  const sweep = { figure: suggested.figure, from: read('from'), to: read('to'), points: read('points') }
  return { sweep: design && reader.validated(() => sweptDesigns(design, sweep)) && sweep, issues: reader.issues }
}

function followed(): string[] {
  const { runs } = useSweep.getState()
  return Object.values(runs).flatMap((run) => (run.running ? [run.job] : []))
}

const purposeOf = (job: string): Purpose => (job.startsWith('slider-') ? 'slider' : 'panel')

function setRun(purpose: Purpose, run: SweepRun): void {
  useSweep.setState(({ runs }) => ({ runs: { ...runs, [purpose]: run } }))
}

function updateRun(job: string, change: (run: SweepRun) => Partial<SweepRun>): void {
  const run = useSweep.getState().runs[purposeOf(job)]
  if (run?.job === job) setRun(purposeOf(job), { ...run, ...change(run) })
}

export function startSweep(purpose: Purpose, design: Design, sweep: Sweep): void {
  stopSweep(purpose)
  const job = `${purpose}-${crypto.randomUUID()}`
  setRun(purpose, { job, design, sweep, expected: sweep.points, points: [], running: true })
  call('tradeOff.start', { job, design, sweep }).then(
    ({ points }) => updateRun(job, () => ({ expected: points })),
    (error: unknown) => finish(job, messageOf(error)),
  )
}

function finish(job: string, error?: string): void {
  if (!followed().includes(job)) return
  updateRun(job, () => ({ running: false, failed: error !== undefined }))
  if (error !== undefined) notify('fail', `The sweep failed: ${error}`)
}

export function stopSweep(purpose: Purpose): void {
  const run = useSweep.getState().runs[purpose]
  if (run?.running) stopJob(run.job)
}

const sweepKeys = new WeakMap<Design, Partial<Record<FigureKey, string>>>()

/** Kept, since a design is long with its evidence, and this is asked at every move of a slider. */
function keyWithout(design: Design, figure: FigureKey): string {
  const known = sweepKeys.get(design) ?? {}
  sweepKeys.set(design, known)
  const constraints = figureTerms({ ...design.constraints, [figure]: 0 })
  return (known[figure] ??= encode({ ...design, name: '', optimizer: '', constraints }))
}

/** Whether the points still belong to the form. Taking one changes only the swept limit. */
export function isCurrent({ design: swept, sweep: { figure } }: SweepRun, design: Design | undefined): boolean {
  return design !== undefined && keyWithout(design, figure) === keyWithout(swept, figure)
}

/** Shows the point's design, and sets its limit. */
export function takePoint(figure: FigureKey, point: TradeOffPoint): void {
  setFields(limitFields(figure, point.limit))
  showController(point.controller)
  const { design, controller } = useDesign.getState()
  useSweep.setState({ taken: { design, controller, figure } })
}

/** Shows the session's result again, and takes back the limit that a point has set since. */
export function backToTuned(): void {
  const { session, design } = useDesign.getState()
  const { figure, design: taken } = useSweep.getState().taken ?? {}
  if (!session?.result) return
  if (figure && taken?.constraints[figure] === design?.constraints[figure]) {
    const limit = session.design.constraints[figure]
    setFields(limit === undefined ? { [`limited.${figure}`]: '' } : limitFields(figure, limit))
  }
  showController(session.result.controller)
}

function limitFields(figure: FigureKey, limit: number): FormValues {
  return { [`limited.${figure}`]: ON, [`constraints.${figure}`]: String(limit) }
}

function addPoints(job: string, added: TradeOffPoint[]): void {
  updateRun(job, ({ points }) => ({
    points: [...points, ...added.filter(({ limit }) => points.every((old) => old.limit !== limit))],
  }))
}

onEvent('tradeOff.point', ({ job, point }) => addPoints(job, [point]))
onEvent('tradeOff.finished', ({ job, error }) => finish(job, error))
onRunCommand('design', 'stop', () => followed().forEach(stopJob))

followJobs('sweep', {
  followed,
  adopt: (job, { design, sweep, expected, points }, asked) => {
    const purpose = purposeOf(job)
    if (!asked && useSweep.getState().runs[purpose]?.running) return
    setRun(purpose, { job, design, sweep, expected, points, running: true })
    const typed = { from: String(sweep.from), to: String(sweep.to), points: String(sweep.points) }
    if (purpose === 'panel') useSweep.setState({ figure: sweep.figure, typed })
  },
  catchUp: (job, state) => {
    addPoints(job, state?.points ?? [])
    if (!state || state.ending) finish(job, state?.ending?.error)
  },
})
