import type { ReactElement, ReactNode } from 'react'
import { Callout } from '../controls/Callout'
import { DECIMAL_CHOICES, inDialogWords } from './import-form'
import { Answers, Question } from './Question'

interface FaultProps {
  fault: string
  sheets: string[]
  /** Whether the data was read and drawn, so that what is wrong is its content. */
  isRead: boolean
}

/** Why there is no model: a question where a choice of sheet or decimal mark would settle it. */
export function Fault({ fault, sheets, isRead }: FaultProps): ReactElement {
  if (fault.startsWith('several sheets'))
    return (
      <Question title="Which sheet holds the test?" why="More than one sheet of this workbook has data.">
        <Answers field="sheet" choices={[...new Set(sheets)].map((sheet) => ({ value: sheet, label: sheet }))} />
      </Question>
    )
  if (fault.includes('--decimal'))
    return (
      <Question title="Which is the decimal mark?" why={inDialogWords(fault.replace(/;[^;]*$/, ''))}>
        <Answers field="decimal" choices={DECIMAL_CHOICES} />
      </Question>
    )
  return (
    <div role="alert">
      <Callout tone={isRead ? 'warn' : 'fail'}>
        <div>
          {isRead && <b>No model is offered. </b>}
          {inDialogWords(fault)}
        </div>
      </Callout>
    </div>
  )
}

export function Warnings({ warnings }: { warnings: string[] }): ReactNode {
  return warnings.length > 0 && <Callout tone="warn">{warnings.map(inDialogWords).join('\n')}</Callout>
}

export function Notes({ notes }: { notes: string[] }): ReactElement {
  return (
    <p className="hint">
      A richer model ranks higher only if it gains more than noise would give it. {notes.map(inDialogWords).join(' ')}
    </p>
  )
}
