import './controls.css'
import { UnstyledButton } from '@mantine/core'
import { ChevronDown, ChevronRight } from 'lucide-react'
import { useState, type ReactElement, type ReactNode } from 'react'

interface SectionProps {
  title: string
  /** Shown beside the title. */
  summary?: string
  folded?: boolean
  /** A section with a fault in it unfolds, so that the message is seen. */
  faulty?: boolean
  children: ReactNode
}

export function Section({ title, summary, folded = false, faulty = false, children }: SectionProps): ReactElement {
  const [open, setOpen] = useState(!folded)
  if (faulty && !open) setOpen(true)
  const Chevron = open ? ChevronDown : ChevronRight
  return (
    <section className="section" aria-label={title}>
      <h2 className="heading">
        <UnstyledButton aria-expanded={open} onClick={() => setOpen(!open)}>
          <Chevron size={14} aria-hidden />
          <span style={{ flex: 'none' }}>{title}</span>
          <span className="hint">{summary}</span>
        </UnstyledButton>
      </h2>
      {open && <div className="section-body">{children}</div>}
    </section>
  )
}
