import { formatShort } from '../../format'
import type { Remarks } from '../options'
import { indicesWhere, rowsPhrase, type Samples } from './samples'

const LEAST_RUN = 15
const LEAST_LIVE = 30

/**
 * Blanks an output that stands at one value for long, in a log where noise moves it at nearly every other sample. A plant
 * at a standstill does read the same for long, so 0 is kept, and so is all of a log that starts like that.
 */
export function withoutFrozenOutput(samples: Samples, { warnings }: Remarks): Samples {
  const { output } = samples
  const rows = indicesWhere(samples, (i) => !Number.isNaN(output[i]))
  const frozen: number[] = []
  let [runs, repeats, turns, direction] = [0, 0, 0, 0]
  for (let start = 0, end = 0; start < rows.length; start = end) {
    const value = output[rows[start]]
    while (output[rows[end]] === value) end++
    const move = Math.sign(value - output[rows[start - 1]])
    if (move === -direction) turns++
    direction = move
    runs++
    if (end - start < LEAST_RUN) repeats += end - start - 1
    else if (start === 0) return samples
    else if (value !== 0) for (let k = start + 1; k < end; k++) frozen.push(rows[k])
  }
  if (frozen.length === 0 || runs < LEAST_LIVE || repeats > 0.2 * runs || turns < 0.3 * runs) return samples
  warnings.push(
    `The output stands quite still in ${rowsPhrase(samples, frozen)}, first at ${formatShort(output[frozen[0]])}, and is noisy elsewhere. That looks like a sensor that froze or is at the end of its range, and is taken as missing.`,
  )
  const result = output.slice()
  for (const i of frozen) result[i] = Number.NaN
  return { ...samples, output: result }
}
