import { formatCount, formatShort } from '../../format'
import { leastBy } from '../../numeric/lists'
import { refusal, type Remarks } from '../options'
import { OWN_TIMES } from '../reading/layouts/tracks'
import { countWhere, differences, median, present, usualStep } from './series'

/** The chosen columns, row by row. The input or the output may be NaN. */
export interface Samples {
  time: Float64Array
  input: Float64Array
  output: Float64Array
  /** In the file, from 1. */
  row: Float64Array
}

const GAP_FACTOR = 8
const ERROR_CODES = new Set([-99_999, -9999, -999.25, -999, 9999, 99_999, -32_768, 32_767, 65_535])

export function pick(samples: Samples, indices: number[]): Samples {
  const { time, input, output, row } = samples
  if (indices.length === time.length && indices.every((index, i) => index === i)) return samples
  const from = (values: Float64Array): Float64Array => {
    const picked = new Float64Array(indices.length)
    for (let i = 0; i < picked.length; i++) picked[i] = values[indices[i]]
    return picked
  }
  return { time: from(time), input: from(input), output: from(output), row: from(row) }
}

export function indicesWhere({ time }: Pick<Samples, 'time'>, test: (index: number) => boolean): number[] {
  const indices: number[] = []
  for (let i = 0; i < time.length; i++) if (test(i)) indices.push(i)
  return indices
}

export function rowsPhrase({ row }: Samples, indices: number[]): string {
  const first = row[indices[0]]
  return indices.length === 1 ? `row ${first}` : `${formatCount(indices.length)} rows, from row ${first}`
}

/** Puts the rows in order of time, each at a time of its own where the stamps allow. */
export function ordered(raw: Samples, remarks: Remarks): Samples {
  const untimed = indicesWhere(raw, (i) => Number.isNaN(raw.time[i]))
  if (untimed.length > 0) remarks.warnings.push(`Left out for want of a readable time: ${rowsPhrase(raw, untimed)}.`)
  const timed = indicesWhere(raw, (i) => !Number.isNaN(raw.time[i]))
  const steps = differences(present(raw.time))
  if (countWhere(steps, (step) => step < 0) > countWhere(steps, (step) => step > 0)) {
    timed.reverse()
    remarks.notes.push('The newest row comes first; the log is read from its end.')
  }
  return withDistinctTimes(sorted(pick(raw, timed), remarks), remarks)
}

function sorted(samples: Samples, { warnings }: Remarks): Samples {
  const { time, row } = samples
  const back = indicesWhere(samples, (i) => time[i] < time[i - 1])
  if (back.length === 0) return samples
  const result = pick(
    samples,
    indicesWhere(samples, () => true).sort((a, b) => time[a] - time[b]),
  )
  // Sorting mends rows that were swapped, but would shuffle two runs, or the hour that a clock repeats, into one.
  const travel = (values: Float64Array): number => differences(present(values)).reduce((sum, step) => sum + Math.abs(step), 0)
  const jumps = ({ row: rows }: Samples): number => differences(rows).filter((step) => Math.abs(step) > 8).length
  const isInterleaved = jumps(result) > 10 + 4 * back.length
  if (isInterleaved || travel(result.input) > 2 * travel(samples.input) || travel(result.output) > 2 * travel(samples.output)) {
    const [from, to] = [time[back[0] - 1], time[back[0]]].map((value) => formatShort(value))
    throw refusal(
      `the time goes back from ${from} s to ${to} s in row ${row[back[0]]}; keep one run in the log, or, if the clock was reset, give --sample-time`,
    )
  }
  warnings.push(`The time goes back in ${rowsPhrase(samples, back)}; the rows are sorted by time.`)
  return result
}

function withDistinctTimes(samples: Samples, { warnings }: Remarks): Samples {
  const { time, input, output } = samples
  const repeated = indicesWhere(samples, (i) => time[i] === time[i - 1])
  if (repeated.length === 0) return samples
  const distinct = time.length - repeated.length
  if (distinct === 1) throw refusal('every row has the same time; choose another column with --time, or give --sample-time')
  const isCopy = (i: number): boolean =>
    time[i] === time[i - 1] && Object.is(input[i], input[i - 1]) && Object.is(output[i], output[i - 1])
  const changesWithin = repeated.filter((i) => Math.abs(output[i] - output[i - 1]) > 0).length
  const changes = indicesWhere(samples, (i) => Math.abs(output[i] - output[i - 1]) > 0).length
  const subject = `Time stamps are repeated in ${rowsPhrase(samples, repeated)}`
  if (repeated.length > 0.2 * time.length && changesWithin > 0.15 * changes) {
    warnings.push(`${subject}: the clock is coarser than the sampling, so rows that share a stamp are spread evenly.`)
    return { ...samples, time: spread(time, distinct) }
  }
  warnings.push(`${subject}; exact copies are left out.`)
  return pick(
    samples,
    indicesWhere(samples, (i) => !isCopy(i)),
  )
}

function spread(time: Float64Array, distinct: number): Float64Array {
  const tick = usualStep(time)
  const starts = [...indicesWhere({ time }, (i) => time[i] !== time[i - 1]), time.length]
  // The first tick and the last are seldom whole.
  const usual = distinct > 2 ? (starts[distinct - 1] - starts[1]) / (distinct - 2) : time.length / distinct
  const result = time.slice()
  for (let group = 0; group < distinct; group++) {
    const [start, end] = [starts[group], starts[group + 1]]
    const slots = group === 0 || group === distinct - 1 ? Math.max(usual, end - start) : end - start
    const length = end < time.length ? Math.min(tick, time[end] - time[start]) : tick
    const skipped = group === 0 ? slots - (end - start) : 0
    for (let i = start; i < end; i++) result[i] += (length * (skipped + i - start)) / slots
  }
  return result
}

/** Blanks error codes, and lone spikes of the output, that lie several times the signal's range beyond it. */
export function withoutSpikes(samples: Samples, { warnings }: Remarks): Samples {
  const cleaned = (name: 'input' | 'output'): Float64Array => {
    const values = samples[name]
    const isCode = (value: number): boolean => Math.abs(value) >= 999 && (ERROR_CODES.has(value) || Math.abs(value) > 1e30)
    const rising = present(values.map((value) => (isCode(value) ? Number.NaN : value))).sort()
    const margin = Math.ceil(rising.length / 200)
    const [low, high] =
      name === 'input' ? [rising[0], rising[rising.length - 1]] : [rising[margin], rising[rising.length - 1 - margin]]
    const isFar = (i: number): boolean => high > low && Math.abs(values[i] - (low + high) / 2) > 2 * (high - low)
    const isLone = (i: number): boolean => name === 'output' && !isFar(i - 1) && !isFar(i + 1)
    const spikes = indicesWhere(samples, (i) => isFar(i) && (isCode(values[i]) || isLone(i)))
    if (spikes.length === 0) return values
    warnings.push(
      `The ${name} is far out of range (${formatShort(values[spikes[0]])}) in ${rowsPhrase(samples, spikes)}; that is taken as missing.`,
    )
    const result = values.slice()
    for (const i of spikes) result[i] = Number.NaN
    return result
  }
  return { ...samples, input: cleaned('input'), output: cleaned('output') }
}

export function remarkOnMissing(samples: Samples, { warnings, notes }: Remarks): void {
  if (notes.includes(OWN_TIMES)) return
  const remedies = { input: 'its last value is held', output: 'the fit does without' }
  for (const name of ['input', 'output'] as const) {
    const missing = indicesWhere(samples, (i) => Number.isNaN(samples[name][i]))
    if (missing.length > 0) warnings.push(`The ${name} is not a number in ${rowsPhrase(samples, missing)}; ${remedies[name]}.`)
  }
}

export function remarkOnGaps(time: Float64Array, { warnings, notes }: Remarks): void {
  const steps = differences(time)
  const usual = notes.includes(OWN_TIMES) ? Math.max(usualStep(time), usualPace(time)) : usualStep(time)
  const gaps = indicesWhere({ time: steps }, (i) => steps[i] > GAP_FACTOR * usual)
  if (gaps.length === 0) return
  const longest = leastBy(gaps, (i) => -steps[i])
  const which = gaps.length === 1 ? 'a gap' : `${formatCount(gaps.length)} gaps, the longest`
  warnings.push(
    `The log has ${which} of ${formatShort(steps[longest], 3)} s after ${formatShort(time[longest])} s. The input is taken as constant across a gap; leave one out with --from or --to.`,
  )
}

/** Signals that are read one after another leave short steps and a long one in each scan, so several are taken together. */
function usualPace(time: Float64Array, span = 12): number {
  return median(time.subarray(span).map((value, i) => (value - time[i]) / span)) || 0
}
