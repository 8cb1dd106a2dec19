import type { ReactElement } from 'react'
import { PARAMETER_KEYS, PARAMETERS } from '../../../shared/control/pid'
import { Section } from '../../controls/Section'
import { useIsFaulty } from '../design-store'
import { PARAMETER_PLACEHOLDERS } from '../form/controller-form'
import { FormField } from './FormField'

export function BaselineSection(): ReactElement {
  return (
    <Section title="Baseline C0" summary="the present gains" folded faulty={useIsFaulty('controller')}>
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
