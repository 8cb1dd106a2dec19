import { formatShort } from '../../format'
import { MIN_SAMPLES, refusal, type IdentifyOptions, type Remarks } from '../options'
import { titleOf } from '../reading/column'
import { withoutFrozenOutput } from './frozen-output'
import { lateChangeOf, type LateChange } from './late-input'
import type { Recording } from './recording'
import { indicesWhere, pick, remarkOnGaps, remarkOnMissing, withoutSpikes } from './samples'
import {
  countChanges,
  deviation,
  extent,
  firstAbove,
  largestMagnitude,
  mean,
  noiseOf,
  rangeOf,
  rescaled,
  usualStep,
} from './series'

/** What a model is fitted to. */
export interface StepTest {
  time: Float64Array
  output: Float64Array
  /** At each of the times, if it was logged. */
  setpoint?: Float64Array
  /** The input is held at `levels[i]` from `changeTimes[i]` on. Levels count from the initial input. */
  changeTimes: Float64Array
  levels: Float64Array
  initialInput: number
  /** When the input first moves by more than its noise. */
  firstStep: number
  lateChange?: LateChange
}

const LARGEST = 1e30
const NO_STEP_REMEDY = 'if the log starts at the step, give the value before it with --initial-input'

/** Cuts out the window, and checks that there is something to fit in it. */
export function stepTestOf(
  { samples: whole, columns, setpoint: goals }: Recording,
  options: IdentifyOptions,
  remarks: Remarks,
): StepTest {
  const { from = -Infinity, to = Infinity } = options
  if (from >= to) throw refusal('--from must be earlier than --to')
  const inside = indicesWhere(whole, (i) => whole.time[i] >= from && whole.time[i] <= to)
  const windowed = pick(whole, inside)
  remarkOnMissing(windowed, remarks)
  const samples = withoutFrozenOutput(withoutSpikes(windowed, remarks), remarks)
  const measured = indicesWhere(samples, (i) => !Number.isNaN(samples.output[i]))
  const { time, output } = pick(samples, measured)
  const isWindowed = inside.length < whole.time.length
  if (time.length < MIN_SAMPLES) {
    const [start, end] = extent(whole.time).map((value) => formatShort(value))
    const remedy = isWindowed ? `; the log runs from ${start} s to ${end} s, so widen --from and --to` : ''
    throw refusal(`a fit needs at least ${MIN_SAMPLES} samples of the output, and there are ${time.length}${remedy}`)
  }
  remarkOnGaps(samples.time, remarks)

  const input = pick(
    samples,
    indicesWhere(samples, (i) => !Number.isNaN(samples.input[i])),
  )
  const earlier = whole.input.subarray(0, inside[0]).findLast((value) => !Number.isNaN(value))
  const stated = options.initialInput
  const initialInput = stated ?? restingLevel(input.input, earlier)
  const changes = indicesWhere(input, (i) => input.input[i] !== (i === 0 ? initialInput : input.input[i - 1]))
  const { time: changeTimes, input: values } = pick(input, changes)
  const levels = rescaled(values, initialInput)
  const where = isWindowed ? ' in the window' : ''
  if (levels.length === 0) {
    const remedy = isWindowed ? 'let --from and --to take in a step' : `choose another with --input, or, ${NO_STEP_REMEDY}`
    const state = Number.isNaN(initialInput) ? 'has no values' : `never changes from ${formatShort(initialInput)}`
    throw refusal(`there is no step in the input: ${titleOf(columns.input)} ${state}${where}; ${remedy}`)
  }
  if (rangeOf(output) === 0)
    throw refusal(
      `the output, ${titleOf(columns.output)}, never changes${where}; choose another with --output, or make a larger step`,
    )
  const size = largestMagnitude(levels)
  if ([size, rangeOf(output), rangeOf(time)].some((range) => !(range > 1 / LARGEST && range < LARGEST)))
    throw refusal('the time, the input and the output must each span between 1e-30 and 1e30; check the columns and their units')
  const firstStep = changeTimes[levels.findIndex((level) => Math.abs(level) >= 0.1 * size)]
  if (time.length - firstAbove(time, firstStep) < MIN_SAMPLES / 2)
    throw refusal(
      `the input steps at ${formatShort(firstStep)} s, too near the end${where} to show a response; use a longer log or window`,
    )
  if (stated === undefined && levels.length > 20 && isOnlyNoise(input.input))
    remarks.warnings.push(`The input looks like noise around one level, with no step; ${NO_STEP_REMEDY}.`)
  const setpoint = goals && Float64Array.from(measured, (i) => goals[inside[i]])
  const lateChange = lateChangeOf(input.time, input.input, usualStep(time))
  return { time, output, setpoint, changeTimes, levels, initialInput, firstStep, lateChange }
}

/** The samples from `from` up to `to`, as a test of their own whose input steps at `firstStep`. */
export function partOf(test: StepTest, from: number, to: number, firstStep: number): StepTest {
  const { time, output, setpoint, changeTimes, levels, initialInput } = test
  const [first, end] = [firstAbove(changeTimes, time[from]), firstAbove(changeTimes, time[to - 1])]
  const before = levels[first - 1] ?? 0
  return {
    time: time.subarray(from, to),
    output: output.subarray(from, to),
    setpoint: setpoint?.subarray(from, to),
    changeTimes: changeTimes.subarray(first, end),
    levels: rescaled(levels.subarray(first, end), before),
    initialInput: initialInput + before,
    firstStep,
  }
}

/** The test with the input that an actuator with these limits passed on. */
export function withInputLimits(test: StepTest, { min = -Infinity, max = Infinity }: { min?: number; max?: number }): StepTest {
  const initialInput = Math.min(max, Math.max(min, test.initialInput))
  const levels = new Float64Array(test.levels.length)
  for (let i = 0; i < levels.length; i++)
    levels[i] = Math.min(max, Math.max(min, test.initialInput + test.levels[i])) - initialInput
  return { ...test, initialInput, levels }
}

/** The input at each of the test's times. */
export function heldInput({ time, changeTimes, levels, initialInput }: StepTest): Float64Array {
  const input = new Float64Array(time.length)
  for (let i = 0, next = 0; i < time.length; i++) {
    while (changeTimes[next] <= time[i]) next++
    input[i] = initialInput + (next > 0 ? levels[next - 1] : 0)
  }
  return input
}

function isOnlyNoise(values: Float64Array): boolean {
  return deviation(values) < 1.2 * noiseOf(values) && rangeOf(values) < 0.1 * Math.abs(mean(values))
}

/** The input before the test: its last value before the window, or its first; if it is noisy, its mean before it steps. */
function restingLevel(input: Float64Array, earlier: number | undefined): number {
  const first = earlier ?? input[0] ?? Number.NaN
  const range = rangeOf(input)
  const before = input.subarray(
    0,
    Math.max(
      0,
      input.findIndex((value) => Math.abs(value - first) > 0.4 * range),
    ),
  )
  const isNoisy =
    before.length >= 4 &&
    countChanges(before) > before.length / 3 &&
    deviation(before) < Math.min(1.5 * noiseOf(before), 0.08 * range)
  return isNoisy ? mean(before) : first
}
