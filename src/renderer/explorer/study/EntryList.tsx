import { Anchor, Group, UnstyledButton } from '@mantine/core'
import { ChevronDown, ChevronRight, X } from 'lucide-react'
import { useState, type ReactElement, type ReactNode } from 'react'
import type { Issue } from '../../../shared/input-error'
import { FieldError } from '../../controls/fields'
import type { FormValues } from '../../controls/form-values'
import { IconButton } from '../../controls/IconButton'
import { draftOf, type Draft } from '../form/draft'
import { changeStudyForm, useForms } from '../form/form-store'
import { newEntry } from '../form/forms'

interface EntryListProps {
  list: 'functions' | 'optimizers'
  noun: string
  issues: Issue[]
  /** What is added to an empty list; otherwise the last entry is copied. */
  blank: FormValues
  titleOf: (values: FormValues) => string
  fieldsOf: (draft: Draft) => ReactNode
  /** Further ways to add. */
  children?: ReactNode
}

const SHOWN_AT_FIRST = 7

/** A study's functions or optimizers: one line each, of which one at a time unfolds into its fields. */
export function EntryList({ list, noun, issues, blank, titleOf, fieldsOf, children }: EntryListProps): ReactElement {
  const entries = useForms(({ study }) => study[list])
  const [unfolded, setUnfolded] = useState<string>()
  const [showsAll, setShowsAll] = useState(false)
  const replace = (next: FormValues[]): void => changeStudyForm({ [list]: next })
  const add = (): void => {
    const entry = newEntry({ ...(entries.at(-1) ?? blank), label: undefined })
    replace([...entries, entry])
    setUnfolded(entry.id)
    setShowsAll(true)
  }
  const rows = entries.map((values, i) => {
    const draft = draftOf(values, issues, `${list}.${i}`, (next) => replace(entries.with(i, next)))
    const open = values.id === unfolded || draft.faulty
    if (!open && !showsAll && i >= SHOWN_AT_FIRST) return null
    const Chevron = open ? ChevronDown : ChevronRight
    return (
      <li key={values.id}>
        <div className="entry-head">
          <UnstyledButton aria-expanded={open} onClick={() => setUnfolded(open ? undefined : values.id)}>
            <Chevron size={13} aria-hidden />
            <span>{titleOf(values)}</span>
          </UnstyledButton>
          <IconButton small label={`Remove ${titleOf(values)}`} icon={X} onClick={() => replace(entries.toSpliced(i, 1))} />
        </div>
        {open && (
          // An entry that a fault unfolded stays so while it is being corrected.
          <div className="entry-fields" onFocusCapture={() => setUnfolded(values.id)}>
            {fieldsOf(draft)}
          </div>
        )}
      </li>
    )
  })
  const link = (text: string, onClick: () => void, label?: string): ReactElement => (
    <Anchor component="button" fz={11} aria-label={label} onClick={onClick}>
      {text}
    </Anchor>
  )
  return (
    <>
      {entries.length > 0 && <ul className="entry-list">{rows}</ul>}
      <FieldError error={issues.find(({ path }) => path === list)?.message} />
      <Group gap="2px 12px">
        {entries.length > SHOWN_AT_FIRST &&
          link(showsAll ? 'Show fewer' : `Show all ${entries.length}`, () => setShowsAll(!showsAll))}
        {link('Add', add, `Add another ${noun}`)}
        {children}
        {entries.length > 1 && link('Remove all', () => replace([]), `Remove all ${list}`)}
      </Group>
    </>
  )
}
