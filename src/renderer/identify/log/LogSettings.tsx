import type { ReactElement } from 'react'
import { formatShort } from '../../../shared/format'
import type { Inspection } from '../../../shared/identification/inspection'
import { ChoiceField, TextField, type Choice } from '../../controls/fields'
import { LABELS, NO_TIME_COLUMN, takesSampleTime, TIME_UNITS } from '../import-form'
import { useImport, useImportBinding } from '../import-store'
import { automatic, columnChoices, columnName, SheetField, SourceFields } from '../SourceFields'

const UNITS = [automatic(), ...TIME_UNITS.map((value) => ({ value, label: value === 'us' ? 'µs' : value }))]

const shown = (value: number | null | undefined): string | undefined =>
  typeof value === 'number' ? formatShort(value) : undefined

export function LogSettings({ inspection: { sheets, preview, chosen, result } }: { inspection: Inspection }): ReactElement {
  const form = useImport((state) => state.form)
  const bind = useImportBinding()
  const columns = columnChoices(preview?.columns ?? [])
  const found = (field: 'time' | 'input' | 'output' | 'setpoint'): Choice => {
    const position = form[field] ? undefined : chosen?.[field]
    return automatic(columnName(preview?.columns ?? [], position))
  }
  return (
    <fieldset className="card import-settings" aria-label="How to read the log">
      <SheetField sheets={sheets} sheet={preview?.sheet} />
      <ChoiceField
        {...bind('input')}
        label={LABELS['--input']}
        help="The controller's output"
        choices={[found('input'), ...columns]}
      />
      <ChoiceField
        {...bind('output')}
        label={LABELS['--output']}
        help="The measured value"
        choices={[found('output'), ...columns]}
      />
      <ChoiceField
        {...bind('setpoint')}
        label={LABELS['--setpoint']}
        help="If the loop was in automatic"
        choices={[found('setpoint'), ...columns]}
      />
      <TextField {...bind('from')} wide label={LABELS['--from']} unit="s" placeholder={shown(chosen?.span[0])} />
      <TextField
        {...bind('to')}
        wide
        label={LABELS['--to']}
        unit="s"
        placeholder={shown(chosen?.span[1])}
        help="From just before a step to before any upset"
      />
      <TextField
        {...bind('initialInput')}
        wide
        label={LABELS['--initial-input']}
        placeholder={shown(result?.initialInput)}
        help="Before the first row, if the log starts at the step"
      />
      <h2 className="heading">If the input was not logged</h2>
      <TextField {...bind('stepSize')} wide label={LABELS['--step-size']} />
      <TextField {...bind('stepTime')} wide label={LABELS['--step-time']} unit="s" />
      <h2 className="heading">Reading the file</h2>
      <ChoiceField
        {...bind('time')}
        label={LABELS['--time']}
        choices={[found('time'), { value: NO_TIME_COLUMN, label: 'None: even rows' }, ...columns]}
      />
      <TextField {...bind('sampleTime')} wide label={LABELS['--sample-time']} unit="s" disabled={!takesSampleTime(form)} />
      <ChoiceField {...bind('timeUnit')} label={LABELS['--time-unit']} choices={UNITS} />
      <SourceFields />
    </fieldset>
  )
}
