import { MAX_ALTERNATIVES, parseDesign, type Design } from '../design/design'
import { suggestDesign } from '../design/offer'
import { InputError } from '../input-error'
import { MAX_FILE_NAME, type Evidence } from '../plants/evidence'
import { thinLog } from '../plants/evidence-thinning'
import { MAX_UNIT_LENGTH, type OperatingPoint, type Units } from '../plants/operating-point'
import type { Analysis } from './analysis'
import { expressionOf, rounded } from './fitting/models'
import type { Findings } from './result'
import { extent, firstAbove, largestMagnitude, mean, rescaled, usualStep } from './signals/series'
import { heldInput } from './signals/step-test'

/** What **Use** puts into the app for the model of this rank; null if no design file can hold its numbers. */
export function fittedDesign(analysis: Analysis, rank: number, fileName?: string): Design | null {
  const { models, operatingPoints, closedLoop, columns } = analysis.findings
  const { expression: plant, kind, parameters } = models[rank]
  const later = expressionOf(kind, { ...parameters, delay: rounded(parameters.delay + analysis.extraDelay) })
  const resonant = analysis.ringing ? [analysis.ringing.plant] : []
  const others = [...operatingPoints.map(({ model }) => model), ...models.filter(({ plausible }) => plausible)]
  const alternatives = [...new Set([...resonant, later, ...others.map(({ expression }) => expression)])].filter(
    (other) => other !== plant,
  )
  const units = unitsOf(columns)
  try {
    return suggestDesign(
      parseDesign({
        plant,
        ...(alternatives.length > 0 && { alternatives: alternatives.slice(0, MAX_ALTERNATIVES) }),
        ...(Object.keys(units).length > 0 && { units }),
        operatingPoint: operatingPointOf(analysis),
        evidence: evidenceOf(analysis, rank, fileName),
        ...(closedLoop?.controller && { controller: closedLoop.controller }),
      }),
    )
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}

function unitsOf({ input, output }: Findings['columns']): Units {
  return {
    ...(input.unit && { input: input.unit.slice(0, MAX_UNIT_LENGTH) }),
    ...(output.unit && { output: output.unit.slice(0, MAX_UNIT_LENGTH) }),
  }
}

/** Where the plant rested at the start; if it did not, where the log ends. */
function operatingPointOf({ measured: test, findings: { initialInput, models } }: Analysis): OperatingPoint {
  const { time, output } = test
  const input = heldInput(test)
  if (initialInput !== null) {
    // The input of a warm-up has left its resting level by the first row.
    const moves = rescaled(input, initialInput)
    const least = 0.1 * largestMagnitude(moves)
    const first = Math.max(
      0,
      moves.findIndex((move) => Math.abs(move) >= least),
    )
    const resting = output.subarray(0, Math.max(1, firstAbove(time, time[first] + models[0].parameters.delay)))
    return { input: rounded(initialInput), output: rounded(mean(resting)) }
  }
  const tail = Math.floor(0.85 * time.length)
  return { input: rounded(mean(input.subarray(tail))), output: rounded(mean(output.subarray(tail))) }
}

function evidenceOf({ measured: test, findings, fitted, noise, grave }: Analysis, rank: number, fileName?: string): Evidence {
  const { time, output, setpoint } = test
  const { model, residuals } = fitted[rank]
  const input = heldInput(test)
  const [low, high] = extent(input)
  const before = findings.initialInput ?? low
  return {
    ...(fileName && { fileName: fileName.slice(0, MAX_FILE_NAME) }),
    noise: rounded(noise),
    inputRange: [Math.min(low, before), Math.max(high, before)],
    outputRange: extent(output),
    band: [rounded(1 / (time[time.length - 1] - time[0])), rounded(Math.PI / usualStep(time))],
    plant: model.expression,
    fitPercent: model.fitPercent,
    ...(grave.length > 0 && { doubts: grave }),
    log: thinLog({ time, input, output, fit: output.map((value, i) => value - residuals[i]), setpoint }),
  }
}
