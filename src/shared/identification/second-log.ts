import { formatNumber } from '../format'
import { InputError } from '../input-error'
import { analyse, type Analysis } from './analysis'
import { shortStart } from './disturbance/condense'
import { NO_DRIFT } from './disturbance/drift'
import { RIVAL_COST } from './disturbance/drift-models'
import { tuningDistance } from './fitting/rivals'
import type { Candidate, FittedModel } from './fitting/scaled-log'
import type { IdentifyOptions } from './options'
import type { Log } from './reading/log'
import type { ColumnUsed, SecondLogCheck } from './result'
import { chooseTable, recordingOf } from './signals/recording'

/** How far the gain, and the response around the crossover, may differ before a tuning would feel it. */
const TOLERANCE = { gain: 0.15, response: 0.25 }

/** Tries the models on another log of the same plant. One that cannot be read, or supports no model itself, is an `InputError`. */
export function checkAgainst(first: Analysis, log: Log, options: IdentifyOptions): SecondLogCheck {
  const second = analyseAlike(first, log, options)
  const [{ model }] = first.fitted
  const [own] = second.fitted
  const load = own.candidate.point.slice(1 + own.candidate.family.shapeSize)
  const carried = ({ candidate: { family, point }, model: { parameters } }: FittedModel): Required<Candidate> => ({
    family,
    point: [...point.slice(0, 1 + family.shapeSize), ...load],
    start: own.candidate.start,
    gain: parameters.gain / second.log.gainUnit,
  })
  const fitPercents = first.fitted.map((fit) => second.log.fitted(carried(fit)).at(0)?.model.fitPercent ?? 0)

  const { search } = second.log.condensed
  const [ours, theirs] = [carried(first.fitted[0]), own.candidate].map(({ family, point, start }) => {
    const judged = (drift = NO_DRIFT): ReturnType<typeof search.withDrift> =>
      search.withDrift(family, shortStart(second.log.condensed, start), point, drift, true)
    return judged(judged().drift)
  })
  const gainRatio = Number(((ours.gain * second.log.gainUnit) / model.parameters.gain).toPrecision(3))
  const isNear = tuningDistance(model.plant, own.model.plant, search.scales.interval) <= TOLERANCE.response
  const agrees = Math.abs(gainRatio - 1) <= TOLERANCE.gain && (isNear || ours.cost < theirs.cost + 1.5 * RIVAL_COST)
  const fits = `it fits to ${fitPercents[0].toFixed(1)} %, against ${own.model.fitPercent.toFixed(1)} % for that log's own best model`
  const message = agrees
    ? `The model holds on the second log: ${fits}.`
    : `The model does not hold on the second log: ${fits}, ${own.model.expression}, and would need ${formatNumber(gainRatio, 3)} times its gain. If both logs are sound, tune with that plant as an alternative.`
  return { fitPercents, gainRatio, agrees, message }
}

/** Reads the log with the first one's columns and units if it has them, else as it comes. */
function analyseAlike({ findings: { columns } }: Analysis, log: Log, options: IdentifyOptions): Analysis {
  const { time, sampleTime, timeUnit, decimal } = options
  const selector = (used: ColumnUsed): string | number => used.name ?? used.column
  const alike = { time, sampleTime, timeUnit, decimal, input: selector(columns.input), output: selector(columns.output) }
  const read = (chosen: IdentifyOptions): Parameters<typeof analyse> => [recordingOf(chooseTable(log, chosen), chosen), chosen]
  let recorded: Parameters<typeof analyse>
  try {
    recorded = read(alike)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    recorded = read({})
  }
  return analyse(...recorded)
}
