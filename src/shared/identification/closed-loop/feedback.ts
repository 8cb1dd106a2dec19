import { medianSize, typicalNoiseOf } from '../fitting/noise'
import { spreadSample } from '../reading/grid'
import { indicesWhere } from '../signals/samples'
import { countChanges, countWhere, differences, mean, median, rangeOf, rescaled } from '../signals/series'
import type { LoopSignals } from './law-terms'
import { regress, valuesAt } from './regression'
import { runningLaw, type RunningLaw } from './running-controller'

/** What shows that a controller was moving the input, and what else moved the loop. */
export interface Feedback {
  law?: RunningLaw
  /** The sign that the plant's gain must have for this controller to hold it; 0 if unknown. */
  sign: number
  isOnOff: boolean
  setpointMoves: boolean
  /** The log starts far from where the loop settles. */
  warmsUp: boolean
  /** The rows at which the setpoint changes, or seems to. */
  breaks: number[]
}

const LEAST_ROWS = 30
const SOME_LAW = 0.5

/** Nothing for a log taken in open loop. */
export function feedbackIn(signals: LoopSignals): Feedback | undefined {
  const { input, output, setpoint } = signals
  const changes = countChanges(input)
  if (input.length < LEAST_ROWS || changes < 4) return undefined
  const onOffSign = setpoint ? onOffSignOf(signals, setpoint) : 0
  const holdingSign = setpoint ? holdingSignOf(signals, setpoint) : 0
  if (onOffSign === 0 && holdingSign === 0 && (changes < 15 || isStepped(input) || isSteppedInNoise(input))) return undefined

  const noise = typicalNoiseOf(output)
  const range = rangeOf(output)
  const setpointMoves = setpoint !== undefined && rangeOf(setpoint) > Math.max(noise, 0.1 * range)
  const law = onOffSign === 0 ? runningLaw(signals) : undefined
  const hasLaw = law !== undefined && law.unexplained < SOME_LAW
  const isClosed =
    onOffSign !== 0 ||
    holdingSign !== 0 ||
    (setpoint && (hasLaw || (setpointMoves && follows(output, setpoint)))) ||
    (law?.controller && law.isExact && !isSinusoid(input)) ||
    answersOutput(signals)
  if (!isClosed) return undefined
  const goal = setpoint ? setpoint[0] : median(output.subarray(output.length >> 1))
  const warmsUp = Math.abs(goal - mean(output.subarray(0, 3))) > Math.max(8 * noise, (setpointMoves ? 0.2 : 0.65) * range)
  const breaks = setpoint ? indicesWhere(signals, (i) => i > 0 && setpoint[i] !== setpoint[i - 1]) : (law?.kicks ?? [])
  return { breaks, law, sign: onOffSign || (hasLaw ? law.sign : holdingSign), isOnOff: onOffSign !== 0, setpointMoves, warmsUp }
}

/** Whether the output is mostly near the setpoint, for the distances that it covers. */
function follows(output: Float64Array, setpoint: Float64Array): boolean {
  return medianSize(output.map((value, i) => value - setpoint[i])) < 0.2 * rangeOf(output)
}

/** Whether the input seldom changes, and then by much: as a person or a test signal moves it. */
function isStepped(input: Float64Array): boolean {
  const moves = differences(input).filter((move) => move !== 0)
  return moves.length < input.length / 4 && medianSize(moves) > 0.1 * rangeOf(input)
}

/** The same for an input that is measured: without its jumps, it goes nowhere. */
function isSteppedInNoise(input: Float64Array): boolean {
  const [moves, range] = [differences(input), rangeOf(input)]
  const isJump = (move: number): boolean => Math.abs(move) > 0.2 * range
  let level = 0
  const rest = moves.map((move) => (level += isJump(move) ? 0 : move))
  return countWhere(moves, isJump) < input.length / 20 && rangeOf(rest) < 0.1 * range
}

/** Any sinusoid is some controller's answer to any other. */
function isSinusoid(input: Float64Array): boolean {
  const moves = differences(input)
  const target = differences(differences(moves))
  return regress(target, [moves.subarray(1, -1)], new Float64Array(target.length).fill(1)).unexplained < 0.01
}

/** 1 if the input has two levels, and is at the upper while the output is low; -1 for the reverse; otherwise 0. */
function onOffSignOf({ input, output }: LoopSignals, setpoint: Float64Array): number {
  const sorted = input.toSorted()
  const [low, high] = [sorted[Math.floor(0.1 * sorted.length)], sorted[Math.floor(0.9 * sorted.length)]]
  if (low === high || countWhere(input, (value) => value === low || value === high) < 0.85 * input.length) return 0
  const switches: number[][] = [[], []]
  for (let i = 1; i < input.length; i++) {
    const [was, is] = [input[i - 1] > low, input[i] > low]
    if (was !== is) switches[Number(is)].push(setpoint[i] - output[i])
  }
  // It switches near the setpoint, and beyond that band is never on the wrong side.
  const band = Math.max(...switches.map((errors) => (errors.length < 2 ? Infinity : medianSize(Float64Array.from(errors)))))
  if (band > 0.5 * rangeOf(output)) return 0
  const pushes = input.map((value, i) => {
    const error = setpoint[i] - output[i]
    return Math.abs(error) >= band ? Math.sign(error) * (value > low ? 1 : -1) : 0
  })
  const [along, against] = [countWhere(pushes, (push) => push > 0), countWhere(pushes, (push) => push < 0)]
  return along + against < 10 ? 0 : along > 30 * against ? 1 : against > 30 * along ? -1 : 0
}

/**
 * The sign of a PI law that gives the input's level while the setpoint stands still; 0 if none does. A historian's dead band
 * hides such a law in the input's changes.
 */
function holdingSignOf({ time, input, output }: LoopSignals, setpoint: Float64Array): number {
  if (rangeOf(setpoint) > 0) return 0
  const error = output.map((value, i) => setpoint[i] - value)
  const near = 0.2 * rangeOf(output)
  if (Math.abs(median(error.subarray(Math.floor(0.85 * error.length)))) > near) return 0
  let sum = 0
  const integral = error.map((value, i) => (sum += value * (time[i] - (time[i - 1] ?? time[i]))))
  const [level, ones] = [rescaled(input, mean(input)), new Float64Array(input.length).fill(1)]
  // A logged error that is held off 0 makes its integral drift.
  const trend = [ones, rescaled(time, time[0])]
  const { factors, unexplained } = regress(level, [error, integral, ...trend], ones)
  // A quick plant's output gives its input's level too, but needs no integral for that.
  const integrates = factors[0] * factors[1] > 0 && regress(level, [error, ...trend], ones).unexplained > 5 * unexplained
  return unexplained < 0.05 && integrates && !isSinusoid(input) ? Math.sign(factors[0]) : 0
}

const PAST_ROWS = 5

/**
 * Whether the output helps to foretell the input, beyond what the input's own past does. In open loop it cannot: all that it
 * holds beside that past is noise.
 */
function answersOutput({ input, output }: LoopSignals): boolean {
  const [moves, responses] = [differences(input), differences(output)]
  const usual = medianSize(moves)
  const all: number[] = []
  for (let i = 2, quiet = 0; i < moves.length; i++) {
    const isJump = Math.abs(moves[i]) > 8 * Math.max(usual, Math.abs(moves[i - 1]), Math.abs(moves[i - 2]))
    quiet = isJump && usual > 0 ? 0 : quiet + 1
    if (quiet > PAST_ROWS + 1) all.push(i)
  }
  const rows = spreadSample(all, 4000)
  if (rows.length < LEAST_ROWS) return false
  const past = (values: Float64Array, from: number, to: number): Float64Array[] =>
    Array.from({ length: to - from + 1 }, (_, k) => valuesAt(rows, (i) => values[i - from - k]))
  const kept = new Float64Array(rows.length).fill(1)
  const left = (columns: Float64Array[]): number => regress(past(moves, 0, 0)[0], [kept, ...columns], kept).unexplained
  const own = past(moves, 1, PAST_ROWS)
  const [alone, withPast, withPresent] = [own, [...own, ...past(responses, 1, 3)], [...own, ...past(responses, 0, 3)]].map(left)
  // A smooth input without noise foretells itself, down to its rounding.
  if (alone < 1e-4) return false
  const needed = 1 + 40 / rows.length
  return withPast > Math.max(1.1, needed) * withPresent || alone > Math.max(2, needed ** 2) * withPresent
}
