import { parseDesign, type Design } from '../../design/design'
import { suggestDesign } from '../../design/offer'
import { roundToDigits } from '../../numeric/rounding'
import { MAX_FILE_NAME } from '../../plants/evidence'
import { thinResponse } from '../../plants/evidence-thinning'
import { pointsToResonance } from '../../plants/measured-response'
import { refusal, type Remarks } from '../options'
import { sheetNames, tablesOn, type Log } from '../reading/log'
import type { Table } from '../reading/table'
import { columnUsed, type ColumnUsed } from '../result'
import { checkSupport, remarksOn } from './doubts'
import { responseOf } from './fitting/factored'
import { fitResponse } from './fitting/fit'
import { bandOf, cartesian, pointsWhere, type Points } from './fitting/points'
import { responseModel, type Interval, type ResponseModel } from './model'
import {
  frequencyText,
  MAX_ORDER,
  MIN_POINTS,
  RADIANS_PER_SECOND,
  type FrequencyOptions,
  type FrequencyUnit,
  type ResponseForm,
} from './options'
import { responseLayout, type ResponseLayout } from './reading/columns'
import { measurementOf, type Measurement } from './reading/measurement'

export interface ResponseIdentification extends Remarks {
  data: 'frequency-response'
  /** The one to use, then the best of a lower and of a higher order. */
  models: ResponseModel[]
  /** `output` holds the gain or the real part, and `phase` the phase or the imaginary part. */
  columns: { frequency: ColumnUsed; output: ColumnUsed; phase: ColumnUsed }
  sheet: string | null
  frequencyUnit: FrequencyUnit
  responseForm: ResponseForm
  /** The number of points in the band that was asked for. */
  samples: number
  /** The first and the last frequency fitted, in rad/s. */
  band: Interval
  /** The usual relative scatter of the points; null if they are too few to tell. */
  noise: number | null
  /** For `models[0]`, with the evidence. */
  design: Design
}

export interface ResponseTable {
  table: Table
  layout: ResponseLayout
}

/** The table to fit, if the log is a frequency response and not a time log. */
export function findResponse(log: Log, options: FrequencyOptions = {}): ResponseTable | undefined {
  const chosen = options.sheet === undefined ? log.tables : tablesOn(log, options.sheet)
  const found = chosen.flatMap((table) => {
    const layout = responseLayout(table, options)
    return layout ? [{ table, layout }] : []
  })
  if (found.length <= 1) return found[0]
  const names = sheetNames(found.map(({ table }) => table))
  throw refusal(`several sheets hold a frequency response: ${names}; choose one with --sheet`)
}

/** Nothing if the log is not a frequency response. One that cannot be read, or supports no model, is an `InputError`. */
export function identifyResponse(
  log: Log,
  options: FrequencyOptions = {},
  fileName?: string,
): ResponseIdentification | undefined {
  const found = findResponse(log, options)
  return found && fitMeasurement(measurementOf(found.table, found.layout, options), options, fileName)
}

export function fitMeasurement(measurement: Measurement, options: FrequencyOptions, fileName?: string): ResponseIdentification {
  const { table, layout, response, unit, form } = measurement
  const { order } = options
  if (order !== undefined && !(Number.isInteger(order) && order >= 0 && order <= MAX_ORDER))
    throw refusal(`--order must be a whole number from 0 to ${MAX_ORDER}`)
  const inBand = pointsInBand(measurement, options)
  const fit = fitResponse(inBand, order)
  checkSupport(fit, options)
  const { warnings, notes } = remarksOn(fit, unit)
  const models = fit.models.map((model) => responseModel(model, fit.points))
  const [low, high] = bandOf(fit.points).map((omega) => roundToDigits(omega, 7))
  if (pointsToResonance(models[0].plant, high))
    warnings.push(
      `The points seem to lead up to a resonance above their end at ${frequencyText(high, unit)}, so its height is unknown. Measure through it before tuning a fast loop.`,
    )
  const { points } = measurement
  const evidence = {
    ...(fileName && { fileName: fileName.slice(0, MAX_FILE_NAME) }),
    band: [low, high] satisfies Interval,
    response: thinResponse(cartesian(points), cartesian(responseOf(fit.models[0], points.omega))),
  }
  return {
    data: 'frequency-response',
    models,
    columns: { frequency: columnUsed(layout.frequency), output: columnUsed(response.first), phase: columnUsed(response.second) },
    sheet: table.sheet ?? null,
    frequencyUnit: unit,
    responseForm: form,
    samples: inBand.omega.length,
    band: [low, high],
    noise: fit.noise === undefined ? null : roundToDigits(fit.noise, 3),
    warnings: [...measurement.warnings, ...warnings],
    notes: [...measurement.notes, ...notes],
    design: responseDesign(models[0], evidence),
  }
}

/** What **Use** hands over for a model; `evidence` is that of any model of the same fit. */
export function responseDesign({ expression, fitPercent }: ResponseModel, evidence: Design['evidence']): Design {
  return suggestDesign(parseDesign({ plant: expression, evidence: { ...evidence, plant: expression, fitPercent } }))
}

function pointsInBand({ points, unit }: Measurement, { bandFrom = 0, bandTo = Infinity }: FrequencyOptions): Points {
  if (bandFrom >= bandTo) throw refusal('--band-from must be below --band-to')
  const [from, to] = [bandFrom * (1 - 1e-9), bandTo * (1 + 1e-9)].map((end) => end * RADIANS_PER_SECOND[unit])
  const inBand = pointsWhere(points, (i) => points.omega[i] >= from && points.omega[i] <= to)
  if (inBand.omega.length >= MIN_POINTS) return inBand
  const [first, last] = bandOf(points).map((omega) => frequencyText(omega, unit))
  throw refusal(
    `a fit needs at least ${MIN_POINTS} points, and the band holds ${inBand.omega.length}; the response runs from ${first} to ${last}, so widen --band-from and --band-to`,
  )
}
