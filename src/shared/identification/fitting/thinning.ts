import { spreadIndices } from '../reading/grid'
import { firstAbove } from '../signals/series'
import type { FitData } from './response'

const WATCHED_STEPS = 4

/**
 * About `count` samples that stand for all: most from all over the log, the rest packed behind its largest steps,
 * where a fast plant shows all of its dynamics.
 */
export function thinned(data: FitData, count: number): FitData {
  const { time, output, changeTimes, levels } = data
  if (time.length <= 1.5 * count) return data
  const chosen = new Set(spreadIndices(time.length, Math.round(0.7 * count)))
  const steps = largestSteps(levels)
  const each = (0.3 * count) / steps.length
  for (const step of steps) {
    const start = firstAbove(time, changeTimes[step])
    for (let k = 0; k < each; k++)
      chosen.add(Math.min(time.length - 1, start + k + Math.floor((time.length - start) ** (k / each)) - 2))
  }
  const kept = Int32Array.from(chosen)
    .filter((i) => i >= 0)
    .sort()
  const share = (j: number): number => ((kept[j + 1] ?? time.length) - (kept[j - 1] ?? -1)) / 2
  return {
    time: Float64Array.from(kept, (i) => time[i]),
    output: Float64Array.from(kept, (i) => output[i]),
    weight: Float64Array.from(kept, (_, j) => Math.sqrt(share(j))),
    ...simplified(data, 2 * count),
  }
}

function largestSteps(levels: Float64Array): number[] {
  const size = (k: number): number => Math.abs(levels[k] - (k > 0 ? levels[k - 1] : 0))
  let largest: number[] = []
  for (let k = 0; k < levels.length; k++) {
    if (k < WATCHED_STEPS || size(k) > size(largest[WATCHED_STEPS - 1]))
      largest = [...largest, k].sort((a, b) => size(b) - size(a)).slice(0, WATCHED_STEPS)
  }
  return largest
}

/** Averages a noisy or smooth input over stretches in which it stays within 6 % of its size. Its steps stay in place. */
function simplified({ changeTimes, levels }: FitData, count: number): Pick<FitData, 'changeTimes' | 'levels'> {
  if (levels.length <= count) return { changeTimes, levels }
  const longest = Math.ceil(levels.length / count)
  const [times, means]: number[][] = [[], []]
  for (let start = 0, end = 1; start < levels.length; start = end++) {
    while (end < levels.length - 1 && end - start < longest && Math.abs(levels[end] - levels[start]) < 0.06) end++
    let area = 0
    for (let k = start; k < end; k++) area += levels[k] * (changeTimes[k + 1] - changeTimes[k])
    times.push(changeTimes[start])
    means.push(changeTimes[end] > changeTimes[start] ? area / (changeTimes[end] - changeTimes[start]) : levels[end - 1])
  }
  return { changeTimes: Float64Array.from(times), levels: Float64Array.from(means) }
}
