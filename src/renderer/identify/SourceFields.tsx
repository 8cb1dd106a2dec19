import type { ReactElement, ReactNode } from 'react'
import { ChoiceField, type Choice } from '../controls/fields'
import { DECIMAL_CHOICES, LABELS } from './import-form'
import { useImport, useImportBinding } from './import-store'

const KINDS = { log: 'Time log', response: 'Frequency response' }

/** The empty choice, with what it has come to. */
export function automatic(found?: string | number | false): Choice {
  return { value: '', label: found === undefined || found === false ? 'Automatic' : `${found} (automatic)` }
}

type Columns = { position: number; name: string }[]

export function columnName(columns: Columns, position: number | undefined): string | undefined {
  if (position === undefined) return undefined
  return columns.find((column) => column.position === position)?.name || `column ${position}`
}

export function columnChoices(columns: Columns): Choice[] {
  return columns.map(({ position, name }) => ({
    value: String(position),
    label: name ? `${position}: ${name}` : `Column ${position}`,
  }))
}

export function SheetField({ sheets, sheet }: { sheets: string[]; sheet: string | null | undefined }): ReactNode {
  const binding = useImportBinding()('sheet')
  const choices = [automatic(!binding.value && (sheet ?? undefined)), ...new Set(sheets)]
  return sheets.length > 1 && <ChoiceField {...binding} label={LABELS['--sheet']} choices={choices} />
}

/** The settings that any kind of data has, and that few files need. */
export function SourceFields(): ReactElement {
  const bind = useImportBinding()
  const found = useImport(({ examined, form }) => (form.kind ? undefined : examined?.kind))
  return (
    <>
      <ChoiceField
        {...bind('decimal')}
        label={LABELS['--decimal']}
        help="Settles what 1,234 means"
        choices={[automatic(), ...DECIMAL_CHOICES]}
      />
      <ChoiceField
        {...bind('kind')}
        label="Kind of data"
        help={found && `Read as a ${KINDS[found].toLowerCase()}`}
        choices={[automatic(), ...Object.entries(KINDS).map(([value, label]) => ({ value, label }))]}
      />
    </>
  )
}
