import './controls.css'
import { UnstyledButton } from '@mantine/core'
import { ChevronDown, ChevronRight } from 'lucide-react'
import { useState, type ReactElement, type ReactNode } from 'react'

interface SectionProps {
  title: string
  /** Shown beside the title. */
  summary?: string
  /** The section's main choice, which takes the summary's place and stays in view when it is folded. */
  choice?: ReactNode
  folded?: boolean
  /** A section with a fault in it unfolds, so that the message is seen. */
  faulty?: boolean
  children: ReactNode
}

export function Section({ title, summary, choice, folded = false, faulty = false, children }: SectionProps): ReactElement {
  const [open, setOpen] = useState(!folded)
  if (faulty && !open) setOpen(true)
  const Chevron = open ? ChevronDown : ChevronRight
  return (
    <section className={choice ? 'section with-choice' : 'section'} aria-label={title}>
      <h2 className="heading">
        <UnstyledButton aria-expanded={open} onClick={() => setOpen(!open)}>
          <Chevron size={14} aria-hidden />
          <span style={{ flex: 'none' }}>{title}</span>
          <span className="hint">{summary}</span>
        </UnstyledButton>
      </h2>
      {choice}
      {open && <div className="section-body">{children}</div>}
    </section>
  )
}

/** A part of a section that starts folded. */
export function Fold({ title, summary, folded = true, faulty = false, children }: Omit<SectionProps, 'choice'>): ReactElement {
  const [open, setOpen] = useState(!folded)
  if (faulty && !open) setOpen(true)
  const Chevron = open ? ChevronDown : ChevronRight
  return (
    <>
      <UnstyledButton className="fold" aria-expanded={open} onClick={() => setOpen(!open)}>
        <Chevron size={12} aria-hidden />
        <span>{title}</span>
        <span className="hint" title={summary}>
          {summary}
        </span>
      </UnstyledButton>
      {open && (
        <div className="fold-body" role="group" aria-label={title}>
          {children}
        </div>
      )}
    </>
  )
}
