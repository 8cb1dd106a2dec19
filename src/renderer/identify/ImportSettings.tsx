import type { ReactElement } from 'react'
import { formatShort } from '../../shared/format'
import type { Inspection } from '../../shared/identification/inspection'
import { OPTION_LABELS } from '../../shared/identification/options'
import { ChoiceField, TextField, type Binding, type Choice } from '../controls/fields'
import { issueAt } from '../controls/form-values'
import { NO_TIME_COLUMN, takesSampleTime, TIME_UNITS } from './import-form'
import { setImportField, useImport } from './import-store'

const AUTOMATIC: Choice = { value: '', label: 'Automatic' }
const UNITS = [AUTOMATIC, ...TIME_UNITS.map((value) => ({ value, label: value === 'us' ? 'µs' : value }))]
const MARKS = [AUTOMATIC, { value: 'point', label: 'Point: 1,234.5' }, { value: 'comma', label: 'Comma: 1.234,5' }]

const shown = (value: number | null | undefined): string | undefined =>
  typeof value === 'number' ? formatShort(value) : undefined

export function ImportSettings({ inspection: { sheets, preview, chosen, result } }: { inspection: Inspection }): ReactElement {
  const { form, issues } = useImport()
  const bind = (field: string): Binding => ({
    value: form[field] ?? '',
    error: issueAt(issues, field),
    onChange: (value) => setImportField(field, value),
  })
  const columns = (preview?.columns ?? []).map(({ position, name }) => ({
    value: String(position),
    label: name ? `${position}: ${name}` : `Column ${position}`,
  }))
  const automatic = (field: 'time' | 'input' | 'output'): Choice => {
    const found = form[field] ? undefined : chosen?.[field]
    return found ? { value: '', label: `Automatic: column ${found}` } : AUTOMATIC
  }
  return (
    <fieldset className="card import-settings" aria-label="How to read the log">
      {sheets.length > 1 && (
        <ChoiceField
          {...bind('sheet')}
          label={OPTION_LABELS['--sheet']}
          help="The sheet that holds the test"
          choices={[preview && !form.sheet ? { value: '', label: `Automatic: ${preview.sheet}` } : AUTOMATIC, ...new Set(sheets)]}
        />
      )}
      <ChoiceField
        {...bind('input')}
        label={OPTION_LABELS['--input']}
        help="What was stepped: the controller's output"
        choices={[automatic('input'), ...columns]}
      />
      <ChoiceField
        {...bind('output')}
        label={OPTION_LABELS['--output']}
        help="What was measured: the process value"
        choices={[automatic('output'), ...columns]}
      />
      <ChoiceField
        {...bind('time')}
        label={OPTION_LABELS['--time']}
        help="Numbers, clock times or dates"
        choices={[automatic('time'), { value: NO_TIME_COLUMN, label: 'None: even rows' }, ...columns]}
      />
      <TextField
        {...bind('sampleTime')}
        wide
        label={OPTION_LABELS['--sample-time']}
        unit="s"
        disabled={!takesSampleTime(form)}
        help="Between rows, in place of a time column"
      />
      <ChoiceField
        {...bind('timeUnit')}
        label={OPTION_LABELS['--time-unit']}
        help="Needed if the time column's header gives none"
        choices={UNITS}
      />
      <TextField
        {...bind('from')}
        wide
        label={OPTION_LABELS['--from']}
        unit="s"
        placeholder={shown(chosen?.span[0])}
        help="Start the fit here, a little before a step"
      />
      <TextField
        {...bind('to')}
        wide
        label={OPTION_LABELS['--to']}
        unit="s"
        placeholder={shown(chosen?.span[1])}
        help="End it here, before any disturbance"
      />
      <TextField
        {...bind('initialInput')}
        wide
        label={OPTION_LABELS['--initial-input']}
        placeholder={shown(result?.initialInput)}
        help="Before the first row, if the log starts at the step"
      />
      <ChoiceField {...bind('decimal')} label={OPTION_LABELS['--decimal']} help="Settles what 1,234 means" choices={MARKS} />
    </fieldset>
  )
}
