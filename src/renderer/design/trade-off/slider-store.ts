import { create } from 'zustand'
import { FIGURES } from '../../../shared/control/figures'
import { parseDesign } from '../../../shared/design/design'
import { withLimit } from '../../../shared/design/limits'
import {
  bestKnown,
  robustnessSweep,
  sweptLimits,
  tradeOffPoint,
  type Sweep,
  type TradeOffPoint,
} from '../../../shared/design/trade-off'
import { showsSessionResult, useDesign } from '../design-store'
import { useRun } from '../tuning-run'
import { isCurrent, startSweep, stopSweep, takePoint, useSweep, type SweepRun } from './sweep-store'

/** The positions are computed unasked once a result has been on show for this long, if its own search was this quick. */
const IDLE_MS = 800
const QUICK_SECONDS = 3
/** The tuned design keeps its position unless the sweep has found one that is better by this factor. */
const NOTABLY_BETTER = 1.005

/** The limit that the thumb was dragged to, while its design is still being computed. */
export const useWantedLimit = create<{ wanted?: number }>(() => ({}))

/** From the safest to the fastest. */
export function limitsInOrder(sweep: Sweep): number[] {
  const rising = sweptLimits(sweep)
  return FIGURES[sweep.figure].better === 'lower' ? rising : rising.toReversed()
}

function currentRun(): SweepRun | undefined {
  const run = useSweep.getState().runs.slider
  return run && isCurrent(run, useDesign.getState().design) ? run : undefined
}

/** Starts on the positions, unless they are known or under way. */
export function preparePositions(): void {
  const { design, issues } = useDesign.getState()
  const run = currentRun()
  if (!design || issues.length > 0 || useRun.getState().run) return
  if (run && (run.running || run.failed || run.points.length === run.expected)) return
  // The design's own optimizer may be set up to teach, or to run until it is stopped.
  startSweep('slider', parseDesign({ ...design, optimizer: {} }), run?.sweep ?? robustnessSweep(design))
}

/** The position of the session on show is that very design, so that coming back to it changes nothing. */
function withTuned(run: SweepRun, point: TradeOffPoint): TradeOffPoint {
  const state = useDesign.getState()
  const result = state.session?.result
  const design = withLimit(run.design, run.sweep.figure, point.limit)
  if (!result?.feasible || !showsSessionResult({ ...state, design, controller: result.controller })) return point
  const tuned = tradeOffPoint(design, point.limit, result)
  return !point.feasible || tuned.objective <= NOTABLY_BETTER * point.objective ? tuned : point
}

function takeWanted(): void {
  const { wanted } = useWantedLimit.getState()
  if (wanted === undefined) return
  const run = currentRun()
  const points = run ? bestKnown(run.points, run.sweep.figure) : []
  const point = points.find(({ limit }) => limit === wanted)
  if (run?.running && !point?.feasible) return
  useWantedLimit.setState({ wanted: undefined })
  // Where no design meets the limit, the thumb stops at the nearest that is met.
  const [nearest = point] = points
    .filter(({ feasible }) => feasible)
    .toSorted((a, b) => Math.abs(a.limit - wanted) - Math.abs(b.limit - wanted))
  if (run && nearest) takePoint(run.sweep.figure, withTuned(run, nearest))
}

export function moveSlider(limit: number): void {
  preparePositions()
  useWantedLimit.setState({ wanted: limit })
  takeWanted()
}

useSweep.subscribe(({ runs }, old) => runs.slider !== old.runs.slider && takeWanted())

useDesign.subscribe(({ design }, old) => {
  if (design === old.design || currentRun()) return
  useWantedLimit.setState({ wanted: undefined })
  stopSweep('slider')
})

let idle: ReturnType<typeof setTimeout> | undefined

useRun.subscribe(({ run }, old) => {
  if (Boolean(run) === Boolean(old.run)) return
  clearTimeout(idle)
  if (run) {
    useWantedLimit.setState({ wanted: undefined })
    return stopSweep('slider')
  }
  idle = setTimeout(() => {
    const state = useDesign.getState()
    const { status, result } = state.session ?? {}
    if (showsSessionResult(state) && status === 'done' && result?.feasible && result.seconds < QUICK_SECONDS) preparePositions()
  }, IDLE_MS)
})
