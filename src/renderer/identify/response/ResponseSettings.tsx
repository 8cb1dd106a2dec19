import type { ReactElement } from 'react'
import { formatShort } from '../../../shared/format'
import type { ResponseInspection } from '../../../shared/identification/frequency/inspection'
import { FREQUENCY_UNITS, MAX_ORDER, RESPONSE_FORM_NAMES, RESPONSE_FORMS } from '../../../shared/identification/frequency/options'
import { ChoiceField, TextField, type Choice } from '../../controls/fields'
import { LABELS } from '../import-form'
import { useImport, useImportBinding } from '../import-store'
import { automatic, columnChoices, columnName, SheetField, SourceFields } from '../SourceFields'

const ORDERS = Array.from({ length: MAX_ORDER + 1 }, (_, order) => String(order))
const FORMS = RESPONSE_FORM_NAMES.map((value) => ({ value, label: RESPONSE_FORMS[value].replace(/^a /, '') }))
const SIGNS = [
  { value: 'negative', label: 'A lag is negative' },
  { value: 'positive', label: 'A lag is positive' },
]

/** `span` is that of the points, in the unit of the frequency column. */
export function ResponseSettings({ inspection, span }: { inspection: ResponseInspection; span?: number[] }): ReactElement {
  const { sheets, columns, responses, read, result } = inspection
  const form = useImport((state) => state.form)
  const bind = useImportBinding()
  const found = (field: string, value: string | number | undefined): Choice => automatic(!form[field] && value)
  const [first, last] = span?.map((value) => formatShort(value, 4)) ?? []
  return (
    <fieldset className="card import-settings" aria-label="How to fit the response">
      <SheetField sheets={sheets} sheet={result?.sheet} />
      <ChoiceField
        {...bind('output')}
        label={LABELS['--output']}
        help="The response to fit, by its first column"
        choices={[found('output', columnName(columns, read?.output)), ...columnChoices(responses)]}
      />
      <ChoiceField
        {...bind('order')}
        label={LABELS['--order']}
        help="The number of poles; a resonance takes two"
        choices={[found('order', result?.models[0].order), ...ORDERS]}
      />
      <TextField {...bind('bandFrom')} wide label={LABELS['--band-from']} unit={read?.unit} placeholder={first} />
      <TextField
        {...bind('bandTo')}
        wide
        label={LABELS['--band-to']}
        unit={read?.unit}
        placeholder={last}
        help="A narrower band needs a lower order"
      />
      <h2 className="heading">Reading the file</h2>
      <ChoiceField
        {...bind('frequency')}
        label={LABELS['--frequency']}
        choices={[found('frequency', columnName(columns, read?.frequency)), ...columnChoices(columns)]}
      />
      <ChoiceField
        {...bind('frequencyUnit')}
        label={LABELS['--frequency-unit']}
        choices={[found('frequencyUnit', read?.unit), ...FREQUENCY_UNITS]}
      />
      <ChoiceField
        {...bind('responseForm')}
        label={LABELS['--response-form']}
        help={read && `Read as ${RESPONSE_FORMS[read.form]}`}
        choices={[automatic(), ...FORMS]}
      />
      <ChoiceField {...bind('phaseLag')} label={LABELS['--phase-lag']} choices={[automatic(), ...SIGNS]} />
      <SourceFields />
    </fieldset>
  )
}
