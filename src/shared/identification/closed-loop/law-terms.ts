import { leastBy } from '../../numeric/lists'
import { dot } from '../../numeric/vectors'
import { resolutionOf } from '../fitting/noise'
import { geometric } from '../fitting/problem'
import { spreadSample } from '../reading/grid'
import { extent, mean, rangeOf, rootMeanSquare, usualStep } from '../signals/series'
import { allowance, regress, regressRobustly, valuesAt, type Regression } from './regression'

/** A loop's signals at the same times. */
export interface LoopSignals {
  time: Float64Array
  input: Float64Array
  output: Float64Array
  setpoint?: Float64Array
}

/** Its factors are those of -y, the error's integral and r; with a derivative, then those of the rates of -y and r. */
export interface LawFit extends Regression {
  /** The derivative's filter time, if the law has one. */
  filter?: number
  /** The sign of the proportional or the integral term, whichever moves the input more. */
  sign: number
}

const MOST_ROWS = 2500
const LEAST_ROWS = 20

/** The terms of a PID law, as a log gives them. Rows with the input at a limit are left out. */
export class LawTerms {
  readonly interval: number
  private readonly integral: Float64Array
  /** How many rows up to each had the input at a limit. */
  private readonly limited: Int32Array
  private readonly tolerance: number

  constructor(private readonly signals: LoopSignals) {
    const { time, input, output, setpoint } = signals
    this.interval = usualStep(time)
    this.tolerance = Math.max(resolutionOf(input) / 2, 1e-6 * rangeOf(input))
    this.integral = new Float64Array(time.length)
    this.limited = new Int32Array(time.length)
    const [low, high] = extent(input)
    const centre = mean(output)
    for (let i = 1; i < time.length; i++) {
      const error = (setpoint ? setpoint[i - 1] : centre) - (output[i - 1] + output[i]) / 2
      this.integral[i] = this.integral[i - 1] + error * (time[i] - time[i - 1])
      const isStuck = (input[i] === low || input[i] === high) && (input[i] === input[i - 1] || input[i] === input[i + 1])
      this.limited[i] = this.limited[i - 1] + Number(isStuck)
    }
  }

  /** Second differences need no setpoint, so its steps stand out in them. */
  kicks(): number[] {
    const { input, output, setpoint } = this.signals
    const bend = (values: Float64Array, i: number): number => values[i] - 2 * values[i - 1] + values[i - 2]
    const terms = [0, 1, 2].flatMap((back) => [
      (i: number): number => bend(output, i - back),
      ...(setpoint ? [(i: number): number => bend(setpoint, i - back)] : []),
    ])
    terms.push(
      (i) => bend(this.integral, i),
      (i) => bend(input, i - 1),
    )
    const all = this.freeRows(4, 4)
    const rows = spreadSample(all, MOST_ROWS)
    if (rows.length < LEAST_ROWS) return []
    const target = (i: number): number => bend(input, i)
    const targets = valuesAt(rows, target)
    const columns = terms.map((term) => valuesAt(rows, term))
    // The input's own past stands for a derivative's filter. A kick would pull its factor to 0, so it is fitted without them.
    const rough = regressRobustly(targets, columns.slice(0, -1), this.tolerance)
    const calm = rough.kept.map((kept, k) => kept * (rough.kept[k - 1] ?? 1))
    const fit = regressRobustly(targets, columns, this.tolerance, calm)
    const allowed = allowance(fit, targets, this.tolerance)
    return all.filter((i) => {
      let error = target(i)
      for (let j = 0; j < terms.length; j++) error -= fit.factors[j] * terms[j](i)
      return Math.abs(error) > 1.7 * allowed(target(i))
    })
  }

  /** The law over `reach` rows: without a derivative, or with one if that is much better. */
  fit(reach: number, kicks: number[]): LawFit[] {
    const { time, input, output, setpoint } = this.signals
    // Without a logged setpoint, each stretch between kicks and limits has its own.
    const stretch = this.limited.slice()
    if (!setpoint) {
      const isKick = new Set(kicks)
      for (let i = 0, count = 0; i < time.length; i++) stretch[i] += count += Number(isKick.has(i) || isKick.has(i - 1))
    }
    const free = this.freeRows(reach + 1, reach).filter((i) => stretch[i] === stretch[i - reach])
    const stepping = setpoint && free.length > MOST_ROWS ? free.filter((i) => setpoint[i] !== setpoint[i - reach]) : []
    const rows = [...spreadSample(free, MOST_ROWS), ...spreadSample(stepping, 100)]
    if (rows.length < LEAST_ROWS) return []
    const lengths = valuesAt(rows, (i) => time[i] - time[i - reach])
    const groups = rows.map((i) => stretch[i])
    const change = (values: Float64Array | undefined, late = 0, sign = 1): Float64Array => {
      const changes = valuesAt(rows, (i) => (values ? sign * (values[i - late] - values[i - late - reach]) : 0))
      return setpoint ? changes : withoutOwnRates(changes, lengths, groups)
    }
    const target = change(input)
    // Some loggers write the input a row after the measurement that it answers.
    const { late, columns, plain } = [0, 1]
      .map((rowsLate) => {
        const own = [change(output, rowsLate, -1), change(this.integral, rowsLate), change(setpoint, rowsLate)]
        return { late: rowsLate, columns: own, plain: regressRobustly(target, own, this.tolerance) }
      })
      .reduce((best, next) => (next.plain.unexplained < 0.2 * best.plain.unexplained ? next : best))
    const signed = (fit: Regression): LawFit => {
      const [proportional, integral] = [0, 1].map((j) => fit.factors[j] * rootMeanSquare(columns[j]))
      return { ...fit, sign: Math.sign(proportional + integral) }
    }
    if (plain.unexplained < 1e-6) return [signed(plain)]
    const withRates = (filter: number): Float64Array[] => [
      ...columns,
      change(filteredRate(time, output, filter), late, -1),
      change(setpoint && filteredRate(time, setpoint, filter), late),
    ]
    const all = new Float64Array(rows.length).fill(1)
    const filter = this.bestFilter((tried) => regress(target, withRates(tried), setpoint ? all : plain.kept).unexplained)
    const best = regressRobustly(target, withRates(filter), this.tolerance)
    const squares = ({ errors }: Regression): number =>
      dot(
        errors.map((error, i) => error * best.kept[i]),
        errors,
      )
    const isBetter = best.factors[3] / best.factors[0] > 0.1 * this.interval && squares(best) < 0.3 * squares(plain)
    return [isBetter ? { ...signed(best), filter } : signed(plain)]
  }

  /** The derivative's filter time with the least misfit: on a grid, and then by ever smaller steps. */
  private bestFilter(misfitOf: (filter: number) => number): number {
    const judged = (filter: number): { filter: number; misfit: number } => ({ filter, misfit: misfitOf(filter) })
    const least = (tried: ReturnType<typeof judged>[]): ReturnType<typeof judged> => leastBy(tried, ({ misfit }) => misfit)
    let best = least([0, ...geometric(this.interval / 16, 64 * this.interval, 4)].map(judged))
    for (let factor = 2; best.filter > 0 && factor > 1.02; factor = Math.sqrt(factor))
      best = least([best, judged(best.filter * factor), judged(best.filter / factor)])
    return best.filter
  }

  /** The first input less `gain` times the first error; nothing if that input is at a limit. */
  bias(gain: number): number | undefined {
    const { input, output, setpoint } = this.signals
    const goal = setpoint ? setpoint[0] : mean(output.subarray(Math.floor(0.9 * output.length)))
    return this.limited[1] > 0 ? undefined : input[0] - gain * (goal - output[0])
  }

  /** The rows from `first` on that, with the `reach` before them, are clear of the limits. */
  private freeRows(first: number, reach: number): number[] {
    const rows: number[] = []
    for (let i = first; i < this.limited.length; i++) if (this.limited[i] === (this.limited[i - reach - 1] ?? 0)) rows.push(i)
    return rows
  }
}

function filteredRate(time: Float64Array, values: Float64Array, filter: number): Float64Array {
  const rates = new Float64Array(values.length)
  for (let i = 1; i < values.length; i++)
    rates[i] = (filter * rates[i - 1] + values[i] - values[i - 1]) / (filter + time[i] - time[i - 1]) || 0
  return rates
}

/** Takes from each group's changes their mean rate. */
function withoutOwnRates(changes: Float64Array, lengths: Float64Array, groups: number[]): Float64Array {
  for (let start = 0, end = 0; start < changes.length; start = end) {
    let [moved, taken] = [0, 0]
    for (; end < changes.length && groups[end] === groups[start]; end++) {
      moved += changes[end]
      taken += lengths[end]
    }
    for (let i = start; i < end; i++) changes[i] -= (moved / taken) * lengths[i] || 0
  }
  return changes
}
