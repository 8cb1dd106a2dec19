import type { Start } from '../fitting/misfit'
import type { FitData, HeldLevels } from '../fitting/response'
import { firstAbove, mean, rangeOf, rescaled } from '../signals/series'

const MOST_ROWS = 2000
/** The number of blocks that is aimed at, and the length of a stretch. */
const BLOCKS = { usual: 1000, stretch: 1500 }
const BLOCKS_PER_RISE = 8

/** Evenly weighted data that stands for a long log. */
export interface Condensed {
  data: FitData
  /** The rows in each sample. */
  block: number
  /** Whether it is only a stretch of the log, and starts at a later row. */
  isStretch: boolean
  startsLate: boolean
  /** The log's time from which its own counts. */
  origin: number
  /** Its data under another input, which is given as the whole log's is. */
  withInput: (input: HeldLevels) => FitData
}

/**
 * Averages a long log over blocks of rows, but never so many that its fastest moves would blur. If that leaves too many
 * blocks, the stretch in which the output moves most is kept. The choice depends on the output alone.
 */
export function condensed(data: FitData): Condensed {
  const { time, output } = data
  if (time.length <= MOST_ROWS)
    return { data, block: 1, isStretch: false, startsLate: false, origin: 0, withInput: (input) => ({ ...data, ...input }) }
  const rise = riseRows(output)
  const block = Math.max(1, Math.min(Math.ceil(time.length / BLOCKS.usual), Math.floor(rise / BLOCKS_PER_RISE)))
  const blocks = Math.floor(time.length / block)
  const count = blocks <= 1.5 * MOST_ROWS ? blocks : BLOCKS.stretch
  const first = liveliestStart(output, count * block, rise)
  const means = (values: Float64Array): Float64Array =>
    Float64Array.from({ length: count }, (_, k) => mean(values.subarray(first + k * block, first + (k + 1) * block)))
  const times = means(time)
  const edges = Float64Array.from({ length: count + 1 }, (_, k) => time[Math.min(time.length - 1, first + k * block)])
  const samples = { time: rescaled(times, time[first]), output: means(output), weight: new Float64Array(count).fill(1) }
  const withInput = (input: HeldLevels): FitData => {
    const { changeTimes, levels } = inputWithin(input, edges)
    return { ...samples, changeTimes: rescaled(changeTimes, time[first]), levels }
  }
  return {
    data: withInput(data),
    withInput,
    block,
    isStretch: count * block < 0.95 * time.length,
    startsLate: first > 0,
    origin: time[first],
  }
}

/** A stretch from within a log starts in any motion. */
export function shortStart({ startsLate }: Condensed, start: Start): Start {
  return startsLate ? { kind: 'free', longestDelay: Infinity } : start
}

/** About the fewest rows in which the output, with its noise averaged out, covers a third of its range. */
function riseRows(output: Float64Array): number {
  const sums = new Float64Array(output.length + 1)
  for (let i = 0; i < output.length; i++) sums[i + 1] = sums[i] + output[i]
  const third = rangeOf(output) / 3
  for (let rows = 8; 2 * rows < output.length; rows *= 2) {
    for (let i = rows; i + rows <= output.length; i += rows / 4)
      if (Math.abs(sums[i + rows] - 2 * sums[i] + sums[i - rows]) > third * rows) return rows
  }
  return output.length
}

function liveliestStart(output: Float64Array, length: number, rise: number): number {
  const activity = new Float64Array(output.length + 1)
  for (let i = 0; i < output.length; i++) {
    // Counted at the start of each move, and a little for what comes before, so that a stretch does not begin within one.
    const ahead = Math.min(output.length - 1, i + rise)
    activity[i + 1] = activity[i] + (output[ahead] - output[i]) ** 4
  }
  const margin = length >> 3
  const within = (start: number): number => activity[start + length - 2 * margin] - activity[start === 0 ? 0 : start + margin]
  let best = 0
  for (let start = margin; start + length <= output.length; start += margin) if (within(start) > 1.1 * within(best)) best = start
  return best
}

/** The input between the first edge and the last: as it is if it seldom changes, else its mean between each two. */
function inputWithin({ changeTimes, levels }: HeldLevels, edges: Float64Array): HeldLevels {
  const [from, to] = [firstAbove(changeTimes, edges[0]), firstAbove(changeTimes, edges[edges.length - 1])]
  if (to - from < 2 * edges.length) {
    return {
      changeTimes: Float64Array.of(edges[0], ...changeTimes.subarray(from, to)),
      levels: Float64Array.of(levels[from - 1] ?? 0, ...levels.subarray(from, to)),
    }
  }
  let next = from
  const means = edges.subarray(1).map((end, k) => {
    let [area, reached] = [0, edges[k]]
    for (; changeTimes[next] < end; reached = changeTimes[next++]) area += (levels[next - 1] ?? 0) * (changeTimes[next] - reached)
    const level = levels[next - 1] ?? 0
    return end > edges[k] ? (area + level * (end - reached)) / (end - edges[k]) : level
  })
  return { changeTimes: edges.subarray(0, -1), levels: means }
}
