import { countWhere, differences, largestMagnitude, usualStep } from './series'

/** A large change of the input that may have come some time before the row that first shows it. */
export interface LateChange {
  time: number
  /** Beyond the output's own sampling, in seconds. */
  unseen: number
}

const LARGE_SHARE = 0.3

/**
 * Only for an input that is read by the clock. One that is written when it changes has long pauses too, but its stamps are
 * exact. `time` and `input` are its own samples.
 */
export function latestChange(time: Float64Array, input: Float64Array, outputStep: number): LateChange | undefined {
  const [pauses, moves, usual] = [differences(time), differences(input), usualStep(time)]
  const isClocked = pauses.length >= 5 && countWhere(pauses, (pause) => Math.abs(pause / usual - 1) < 0.25) >= 0.8 * pauses.length
  if (!isClocked || countWhere(moves, (move) => move === 0) + Number(usual < 1.5 * outputStep) === 0) return undefined
  const least = LARGE_SHARE * largestMagnitude(moves)
  let latest: LateChange | undefined
  for (let i = 0; i < moves.length; i++) {
    const unseen = pauses[i] - outputStep
    if (Math.abs(moves[i]) >= least && pauses[i] > 0.9 * usual && unseen > (latest?.unseen ?? 1.5 * outputStep))
      latest = { time: time[i + 1], unseen }
  }
  return latest
}
