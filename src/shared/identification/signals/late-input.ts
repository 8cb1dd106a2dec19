import { leastBy } from '../../numeric/lists'
import { indicesWhere } from './samples'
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
export function lateChangeOf(time: Float64Array, input: Float64Array, outputStep: number): LateChange | undefined {
  const [pauses, moves, usual] = [differences(time), differences(input), usualStep(time)]
  const isClocked = pauses.length >= 5 && countWhere(pauses, (pause) => Math.abs(pause / usual - 1) < 0.25) >= 0.8 * pauses.length
  const [held, isSlower] = [countWhere(moves, (move) => move === 0), usual >= 1.5 * outputStep]
  if (!isClocked || (isSlower && held === 0)) return undefined
  const least = LARGE_SHARE * largestMagnitude(moves)
  const large = indicesWhere({ time: moves }, (i) => Math.abs(moves[i]) >= least)
  // One step that is seen in time pins the dead time, and so does an input that moves all the time.
  const isLate = (i: number): boolean => pauses[i] > Math.max(0.9 * usual, 2.5 * outputStep)
  if (least === 0 || !large.every(isLate) || (!isSlower && held < moves.length / 2)) return undefined
  const soonest = leastBy(large, (i) => pauses[i])
  return { time: time[soonest + 1], unseen: pauses[soonest] - outputStep }
}
