import { Button } from '@mantine/core'
import { useState, type FormEvent, type ReactElement } from 'react'
import { formatShort, parseTypedNumber } from '../../../shared/format'
import type { Inspection } from '../../../shared/identification/inspection'
import { SECONDS_PER } from '../../../shared/identification/options'
import { TextField } from '../../controls/fields'
import type { FormValues } from '../../controls/form-values'
import { inDialogWords } from '../import-form'
import { setImportFields } from '../import-store'
import { Answers, Question } from '../Question'
import { Fault } from '../Remarks'
import { ColumnSketches } from './ColumnSketches'

interface Asked {
  field: string
  label: string
  unit?: string
  optional?: boolean
}

/** The numbers count once they are confirmed, so that the question does not vanish at the first digit. */
function NumberAnswers({ asked }: { asked: Asked[] }): ReactElement {
  const [typed, setTyped] = useState<FormValues>({})
  const [errors, setErrors] = useState<FormValues>({})
  const submit = (event: FormEvent): void => {
    event.preventDefault()
    const faults = asked.flatMap(({ field, optional }): [string, string][] => {
      const parsed = optional && !typed[field]?.trim() ? 0 : parseTypedNumber(typed[field] ?? '')
      return typeof parsed === 'number' ? [] : [[field, parsed.error]]
    })
    setErrors(Object.fromEntries(faults))
    if (faults.length === 0) setImportFields(typed)
  }
  return (
    <form className="import-answers" onSubmit={submit}>
      {asked.map(({ field, label, unit }) => (
        <TextField
          key={field}
          label={label}
          unit={unit}
          value={typed[field] ?? ''}
          error={errors[field]}
          onChange={(value) => setTyped({ ...typed, [field]: value })}
        />
      ))}
      <Button type="submit">Fit</Button>
    </form>
  )
}

const STEP: Asked[] = [
  { field: 'stepSize', label: 'It changed by' },
  { field: 'stepTime', label: 'At the time', unit: 's', optional: true },
]
const CLOCKS = [
  { value: 's', label: 'Minutes and seconds' },
  { value: 'min', label: 'Hours and minutes' },
]

/** A fault names the option that would settle it; for most of them the dialog has a question of its own. */
export function LogFault({ inspection, fault }: { inspection: Inspection; fault: string }): ReactElement {
  const { sheets, sketches = [], preview, chosen } = inspection
  const plots = (...roles: ('input' | 'output')[]): ReactElement => (
    <ColumnSketches sketches={sketches} preview={preview} roles={roles} />
  )
  if (chosen && /give .*--initial-input/.test(fault))
    return (
      <Question title="What was the input before the first row?" why={inDialogWords(fault)}>
        <NumberAnswers asked={[{ field: 'initialInput', label: 'Earlier input' }]} />
      </Question>
    )
  if (chosen || fault.startsWith('--')) return <Fault fault={fault} sheets={sheets} isRead={chosen !== undefined} />
  if (fault.includes('must be chosen'))
    return (
      <Question
        title="Which columns are the input and the output?"
        why="The input is what drives the plant: a heater's power, a valve's opening, the controller's output. The output is the measured value that follows it."
      >
        {plots('input', 'output')}
      </Question>
    )
  if (fault.includes('setpoint'))
    return (
      <Question title="Which column is the controller's output?" why={inDialogWords(fault)}>
        {plots('input', 'output')}
      </Question>
    )
  if (fault.includes('--step-size') && !fault.includes('not both'))
    return (
      <Question
        title="How was the input stepped?"
        why="The log seems to hold the output alone. If the input made one step, with the loop in manual, give its size and its time."
      >
        <NumberAnswers asked={STEP} />
        {plots()}
      </Question>
    )
  if (/give the sample time/.test(fault))
    return (
      <Question title="How far apart are the rows?" why="No column looks like a clock. If one is, choose it under “Time”.">
        <NumberAnswers asked={[{ field: 'sampleTime', label: 'Time between rows', unit: 's' }]} />
        {plots()}
      </Question>
    )
  if (fault.includes('minutes:seconds'))
    return (
      <Question title="What does the clock show?" why={inDialogWords(fault.replace(/;[^;]*$/, ''))}>
        <Answers field="timeUnit" choices={CLOCKS} />
      </Question>
    )
  return (
    <>
      <Fault fault={fault} sheets={sheets} isRead={false} />
      {sketches.length > 1 && plots('input', 'output')}
    </>
  )
}

const COUNTED = { ns: 'Nanoseconds', us: 'Microseconds', ms: 'Milliseconds', s: 'Seconds' } as const
const DURATION_UNITS = ['d', 'h', 'min', 's', 'ms', 'us', 'ns'] as const

function durationText(seconds: number): string {
  const unit = DURATION_UNITS.find((name) => seconds >= 2 * SECONDS_PER[name]) ?? 'ns'
  return `${formatShort(seconds / SECONDS_PER[unit], 3)} ${unit === 'us' ? 'µs' : unit}`
}

/** `span` is that of a log whose time column was read as seconds. */
export function TimeUnitQuestion({ span: [start, end] }: { span: [number, number] }): ReactElement {
  const units = (['ns', 'us', 'ms', 's'] as const).filter((unit) => unit !== 'ns' || end - start > 1e7)
  const choices = units.map((unit) => ({
    value: unit,
    label: `${COUNTED[unit]}: ${durationText((end - start) * SECONDS_PER[unit])}`,
  }))
  return (
    <Question
      title="What does the time column count?"
      why="It names no unit, and its numbers do not look like seconds. Each answer shows how long the test would have taken."
    >
      <Answers field="timeUnit" choices={choices} />
    </Question>
  )
}
