import type { Controller } from '../control/pid'
import { buildFunction, type FunctionSource } from '../functions/test-function'
import type { StopReason } from '../optimizers/driver'
import { resolveSpec } from '../optimizers/driver'
import type { HistoryRow } from '../optimizers/history'
import type { OptimizerSpec } from '../optimizers/spec'
import { scoredRun, type RunScore } from './scored-run'

/** The population at one recorded generation. */
export interface Frame {
  generation: number
  evaluations: number
  /** One member after another; a very large population is sampled. */
  members: number[]
  /** The best point so far. */
  best: number[]
}

/** Every `stride`-th point tried, one after another. */
export interface TriedPoints {
  stride: number
  points: number[]
}

export interface LiveProgress {
  /** The history rows since the last report; at least one. */
  rows: HistoryRow[]
  frame: Frame
}

export interface LiveOutcome extends Omit<RunScore, 'trace'> {
  best: number[]
  controller?: Controller
  seconds: number
  stopReason: StopReason
  history: HistoryRow[]
  frames: Frame[]
  tried: TriedPoints
}

export interface LiveOptions {
  cancelled?(): boolean
  onProgress?(progress: LiveProgress): void
}

const PROGRESS_INTERVAL_MS = 80
/** Numbers kept, whatever the length of the run. */
export const KEPT = { inFrames: 200_000, perFrame: 10_000, tried: 100_000 } as const

/** Keeps every item until they weigh too much, then every second one, and so on. */
class Thinned<Item extends object> {
  items: Item[] = []
  stride = 1
  private offered = 0
  private weight = 0

  constructor(
    private readonly capacity: number,
    private readonly weigh: (item: Item) => number,
  ) {}

  offer(make: () => Item): void {
    if (this.offered++ % this.stride !== 0) return
    const item = make()
    this.items.push(item)
    this.weight += this.weigh(item)
    if (this.weight <= this.capacity) return
    this.items = this.items.filter((_, i) => i % 2 === 0)
    this.weight = this.items.reduce((sum, kept) => sum + this.weigh(kept), 0)
    this.stride *= 2
  }
}

/** One run for the eye: besides its result, what it takes to play it back. */
export function liveRun(source: FunctionSource, optimizer: OptimizerSpec, options: LiveOptions = {}): LiveOutcome {
  const started = performance.now()
  const target = buildFunction(source)
  const { dimension, moving } = target.info
  const frames = new Thinned<Frame>(KEPT.inFrames, ({ members, best }) => members.length + best.length)
  const tried = new Thinned<number[]>(KEPT.tried, () => dimension)
  let rows: HistoryRow[] = []
  let reported = -Infinity
  let recorded: { row: HistoryRow; best: number[] } | undefined
  let lastPopulation: (() => number[][]) | undefined

  const frameOf = ({ generation, evaluations, bestIndex }: HistoryRow, best: number[], members: number[][]): Frame => {
    const stride = Math.ceil((members.length * dimension) / KEPT.perFrame)
    const leader = moving ? (members[bestIndex - 1] ?? best) : best
    return { generation, evaluations, best: leader, members: members.filter((_, n) => n % stride === 0).flat() }
  }
  const { run, score } = scoredRun(target, resolveSpec(optimizer, target.lower.length), {
    trace: { points: 1, tolerance: 0 },
    withMapping: true,
    cancelled: () => options.cancelled?.() ?? false,
    onPoint: (x) => tried.offer(() => Array.from(x)),
    onRow: (row, best) => {
      rows.push(row)
      recorded = { row, best: Array.from(best) }
    },
    onGeneration: (_generation, population) => {
      lastPopulation = population
      if (!recorded) return
      const frame = frameOf(recorded.row, recorded.best, population())
      recorded = undefined
      frames.offer(() => frame)
      if (performance.now() - reported < PROGRESS_INTERVAL_MS) return
      options.onProgress?.({ rows, frame })
      rows = []
      reported = performance.now()
    },
  })

  const { best, history, stopReason } = run
  const last = history.at(-1)
  if (last && lastPopulation && frames.items.at(-1)?.evaluations !== last.evaluations)
    frames.items.push(frameOf(last, best, lastPopulation()))
  const { trace: _trace, ...result } = score
  return {
    ...result,
    best,
    controller: target.controllerAt?.(best),
    seconds: (performance.now() - started) / 1000,
    stopReason,
    history,
    frames: frames.items,
    tried: { stride: tried.stride, points: tried.items.flat() },
  }
}
