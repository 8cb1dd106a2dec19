import { Button } from '@mantine/core'
import { CircleQuestionMark } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import type { Choice } from '../controls/fields'
import { setImportFields } from './import-store'

/** What the file leaves open. That is no error, so it is not shown as one. */
export function Question({ title, why, children }: { title: string; why: string; children: ReactNode }): ReactElement {
  return (
    <section className="card import-question" aria-label={title}>
      <h2 aria-live="polite">
        <CircleQuestionMark size={15} aria-hidden />
        {title}
      </h2>
      <p>{why}</p>
      {children}
    </section>
  )
}

export function Answers({ field, choices }: { field: string; choices: Choice[] }): ReactElement {
  return (
    <div className="import-answers">
      {choices.map(({ value, label }) => (
        <Button key={value} variant="default" onClick={() => setImportFields({ [field]: value })}>
          {label}
        </Button>
      ))}
    </div>
  )
}
