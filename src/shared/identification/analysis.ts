import { formatShort } from '../format'
import { doubtsAbout } from './fitting/doubts'
import { fitModels, type FittedModel } from './fitting/fit'
import type { IdentifyOptions } from './options'
import type { Column } from './reading/column'
import type { ColumnUsed, Findings } from './result'
import { noiseOf } from './signals/series'
import { stepTestOf, type Recording, type StepTest } from './signals/step-test'

/** The findings, with the data behind them. */
export interface Analysis {
  findings: Findings
  test: StepTest
  /** In the order of the findings' models. */
  fitted: FittedModel[]
  /** The standard deviation of the measurement's noise. */
  noise: number
}

export function analyse(recording: Recording, options: IdentifyOptions): Analysis {
  const remarks = { warnings: [...recording.warnings], notes: [...recording.notes] }
  const test = stepTestOf(recording, options, remarks)
  const fits = fitModels(test)
  const { time, input, output } = recording.columns
  if (!fits.freeStart && options.initialInput === undefined)
    remarks.notes.push(`The plant is taken to start at rest, with its input at ${formatShort(test.initialInput)}.`)
  const findings: Findings = {
    models: fits.fitted.map(({ model }) => model),
    columns: { time: time ? used(time) : null, input: used(input), output: used(output), setpoint: null },
    sheet: recording.table.sheet ?? null,
    samples: test.time.length,
    window: [test.time[0], test.time[test.time.length - 1]],
    initialInput: fits.freeStart ? null : test.initialInput,
    closedLoop: null,
    operatingPoints: [],
    warnings: [...remarks.warnings, ...doubtsAbout(fits, test)],
    notes: remarks.notes,
  }
  return { findings, test, fitted: fits.fitted, noise: noiseOf(fits.fitted[0].residuals) }
}

function used({ position, name, unit }: Column): ColumnUsed {
  return { column: position, name: name || null, unit: unit ?? null }
}
