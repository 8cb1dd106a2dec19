import type { Design } from '../../design/design'
import { InputError } from '../../input-error'
import type { EvidenceResponse } from '../../plants/evidence'
import { thinResponse } from '../../plants/evidence-thinning'
import type { Log } from '../reading/log'
import { cartesian } from './fitting/points'
import { findResponse, fitMeasurement, responseDesign, type ResponseIdentification } from './identify-response'
import type { FrequencyOptions, FrequencyUnit, ResponseForm } from './options'
import { measurementOf } from './reading/measurement'

interface NamedColumn {
  position: number
  name: string
}

/** As much as could be made of a frequency response before `fault`, if there is one. */
export interface ResponseInspection {
  sheets: string[]
  columns: NamedColumn[]
  /** The first column of each response in the table. */
  responses: NamedColumn[]
  read?: {
    frequency: number
    output: number
    unit: FrequencyUnit
    /** Neither the heading nor the options gave the unit. */
    isUnitGuessed: boolean
    form: ResponseForm
    points: EvidenceResponse
  }
  result?: ResponseIdentification
  /** What **Use** puts into the app, for each model of the result. */
  designs?: Design[]
  fault?: string
}

const named = ({ position, name }: NamedColumn): NamedColumn => ({ position, name })

/** Nothing if the log is not a frequency response. */
export function inspectResponse(log: Log, options: FrequencyOptions, fileName?: string): ResponseInspection | undefined {
  const inspection: ResponseInspection = { sheets: log.tables.flatMap(({ sheet }) => sheet ?? []), columns: [], responses: [] }
  try {
    const found = findResponse(log, options)
    if (!found) return undefined
    const { table, layout } = found
    inspection.columns = table.columns.map(named)
    inspection.responses = layout.responses.map(({ first }) => named(first))
    const measurement = measurementOf(table, layout, options)
    const { response, unit, form, points } = measurement
    const read = {
      frequency: layout.frequency.position,
      output: response.first.position,
      unit,
      isUnitGuessed: !layout.unit,
      form,
    }
    inspection.read = { ...read, points: thinResponse(cartesian(points)) }
    const result = fitMeasurement(measurement, options, fileName)
    const { design, models } = result
    return {
      ...inspection,
      read: { ...read, points: design.evidence?.response ?? inspection.read.points },
      result,
      designs: [design, ...models.slice(1).map((model) => responseDesign(model, design.evidence))],
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { ...inspection, fault: error.message }
  }
}
