import { Anchor } from '@mantine/core'
import type { ReactElement, ReactNode } from 'react'
import { METHODS, type Method } from '../../shared/targets/laws/generic'
import { signalsOf } from '../../shared/design/signals'
import { usualSpans } from '../../shared/export/design-sheets'
import type { ExportSubject } from '../../shared/export/export-input'
import { FORMATS, type FormatName } from '../../shared/export/registry'
import type { Issue } from '../../shared/input-error'
import { ChoiceField, TextField, type Binding } from '../controls/fields'
import { fieldsOf, type ExportForm, type FieldName } from './export-form'
import { useSuggestedSampleTime } from './use-export'

interface ExportFieldsProps {
  subject: ExportSubject
  format: FormatName
  form: ExportForm
  issues: Issue[]
  onChange: (form: ExportForm) => void
}

const METHOD_CHOICES = Object.entries(METHODS).map(([value, { label }]) => ({ value, label }))
const SAMPLE_TIME_HELP = {
  required: 'The interval at which the code will run.',
  optional: "Optional: adds the sampled loop's figures.",
  studied: 'The interval to try; empty for the suggested one.',
}

function SampleTimeField({
  subject,
  method,
  help,
  ...binding
}: Binding & { subject: ExportSubject; method: Method; help: string }): ReactElement {
  const suggested = useSuggestedSampleTime(subject, method)
  return (
    <div>
      <TextField label="Sample time" unit="s" help={help} {...binding} />
      {suggested !== undefined && (
        <Anchor component="button" fz={11} display="block" onClick={() => binding.onChange(String(suggested))}>
          Use the suggested {suggested} s
        </Anchor>
      )}
    </div>
  )
}

export function ExportFields({ subject, format, form, issues, onChange }: ExportFieldsProps): ReactNode {
  const shown = fieldsOf(format, subject.design)
  if (shown.length === 0) return null
  const bind = (name: FieldName): Binding => ({
    value: form[name],
    error: issues.find(({ path }) => path === name)?.message,
    onChange: (value) => onChange({ ...form, [name]: value }),
  })
  const { target } = subject.design
  const { inputUnit: unit, outputUnit } = signalsOf(subject.design)
  const spans = usualSpans(subject.design)
  const use = FORMATS[format].sampleTime
  return (
    <div className="export-fields">
      {target && shown.includes('sampleTime') && (
        <TextField
          label="Sample time"
          unit="s"
          placeholder={String(target.sampleTime)}
          help="Another interval at which to try the same settings."
          {...bind('sampleTime')}
        />
      )}
      {use && !target && (
        <>
          <SampleTimeField
            subject={subject}
            method={form.method as Method}
            help={SAMPLE_TIME_HELP[use]}
            {...bind('sampleTime')}
          />
          <ChoiceField
            label="Discretisation"
            help="Tustin keeps the phase; backward Euler never rings."
            choices={METHOD_CHOICES}
            {...bind('method')}
          />
        </>
      )}
      {shown.includes('prefix') && (
        <TextField label="Name prefix" help="Begins each name; give each loop its own." {...bind('prefix')} />
      )}
      {shown.includes('outputMin') && (
        <>
          <TextField
            label="Lowest output"
            unit={unit}
            placeholder="no limit"
            help="The actuator's lower limit, with anti-windup."
            {...bind('outputMin')}
          />
          <TextField
            label="Highest output"
            unit={unit}
            placeholder="no limit"
            help="The actuator's upper limit, with anti-windup."
            {...bind('outputMax')}
          />
        </>
      )}
      {shown.includes('spans.output') && (
        <>
          <TextField
            label="Measurement span"
            unit={outputUnit}
            placeholder={String(spans.measurement)}
            help="The range that is 100 % of y, for the proportional band."
            {...bind('spans.measurement')}
          />
          <TextField
            label="Output span"
            unit={unit}
            placeholder={String(spans.output)}
            help="The range that is 100 % of u, for the proportional band."
            {...bind('spans.output')}
          />
        </>
      )}
    </div>
  )
}
