import { typicalNoiseOf } from '../fitting/noise'
import { refusal, type IdentifyOptions, type Remarks } from '../options'
import { titleOf, type Column } from '../reading/column'
import { isDemand } from '../reading/column-names'
import { countChanges, mean, rangeOf } from '../signals/series'
import type { LoopSignals } from './law-terms'

/**
 * An output that comes to rest at its input's own value, level after level, is a controlled one following its setpoint, or
 * else a plant of gain 1 without an offset. It is refused unless a name, an option or a start at zero speaks for the plant.
 */
export function checkInputIsNoSetpoint(
  signals: LoopSignals,
  column: Column,
  options: IdentifyOptions,
  { warnings }: Remarks,
): void {
  if (column.isStated) return
  const levels = levelsMet(signals)
  const byName = column.role === 'setpoint' || isDemand(column.name)
  if (levels.length === 0 && !byName) return
  const sign = byName ? 'by its name' : 'since the output comes to rest at each of its values'
  const subject = `${titleOf(column)} looks like a setpoint, ${sign}`
  const isNamed = column.role === 'input' || column.role === 'actuator'
  if (options.input === undefined && !isNamed && levels.filter((level) => level !== 0).length >= 2)
    throw refusal(
      `the plant's input is missing: ${subject}, and a fit to it would model the closed loop; log the controller's output, or, if the column does drive the plant, name it with --input`,
    )
  warnings.push(
    `The input in ${subject}. If it is one, the plant's input is missing, and the model is that of the closed loop and of no use for tuning.`,
  )
}

/** The input's long-held levels, if the output ends at nearly every one of them. */
function levelsMet({ input, output }: LoopSignals): number[] {
  if (countChanges(input) > input.length / 2) return []
  const tolerance = 0.015 * rangeOf(input)
  const noise = typicalNoiseOf(output)
  const met = new Set<number>()
  let [held, missed] = [0, 0]
  for (let start = 0, end = 0; start < input.length; start = end) {
    for (end = start + 1; input[end] === input[start];) end++
    if (end - start < (start === 0 ? 3 : Math.max(8, input.length / 50))) continue
    const tail = output.subarray(end - Math.max(3, (end - start) >> 2), end)
    const isMet = Math.abs(mean(tail) - input[start]) <= Math.min(5 * tolerance, tolerance + (3 * noise) / Math.sqrt(tail.length))
    if (isMet) met.add(input[start])
    // A log may start on its way to the first level, and end on its way to the last.
    else if (start > 0 && end < input.length) missed++
    held++
  }
  return met.size >= 2 && missed <= held / 4 ? [...met] : []
}
