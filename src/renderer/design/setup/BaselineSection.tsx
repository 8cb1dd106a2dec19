import type { ReactElement } from 'react'
import { PARAMETER_KEYS, PARAMETERS } from '../../../shared/control/pid'
import { Section } from '../../controls/Section'
import { useDesign, useIsFaulty } from '../design-store'
import { BASELINE_RULE } from '../form/baseline-form'
import { PARAMETER_PLACEHOLDERS } from '../form/controller-form'
import { FormField } from './FormField'

export function BaselineSection(): ReactElement {
  const isRule = useDesign(({ form }) => Boolean(form[BASELINE_RULE]))
  return (
    <Section
      title="Baseline C0"
      summary={isRule ? 'from a tuning rule' : 'the present gains'}
      folded
      faulty={useIsFaulty('controller')}
    >
      <p className="hint">Results are shown beside it. A parameter that is not tuned keeps its value from here.</p>
      {PARAMETER_KEYS.map((key) => (
        <FormField
          key={key}
          field={`controller.${key}`}
          label={`Baseline ${key}`}
          caption={`${PARAMETERS[key].label} ${key}`}
          unit={PARAMETERS[key].unit}
          placeholder={PARAMETER_PLACEHOLDERS[key]}
        />
      ))}
    </Section>
  )
}
