import type { ReactElement } from 'react'
import { PARAMETER_KEYS } from '../../../shared/control/pid'
import { findOptimizer, OPTIMIZERS } from '../../../shared/optimizers/registry'
import { completeOptimizerSpec } from '../../../shared/optimizers/spec'
import { ChoiceField } from '../../controls/fields'
import { ON } from '../../controls/form-values'
import { Section } from '../../controls/Section'
import { SettingField } from '../../controls/SettingField'
import { useDesign, useField, useIsFaulty } from '../design-store'
import { optimizerFields, type OptimizerField } from '../form/optimizer-form'

const NAMES = OPTIMIZERS.map(({ name, title }) => ({ value: name, label: title }))

export function OptimizerSection(): ReactElement {
  const name = useField('optimizer.name')
  const preliminary = useField('optimizer.preliminary')
  const hasList = useField('optimizer.preliminaryList').value !== ''
  const optimizer = findOptimizer(name.value)
  const fields = optimizerFields(name.value)
  const isFill = ({ key }: OptimizerField): boolean => key.startsWith('preliminary')
  const sources = [
    { value: '', label: 'None' },
    { value: 'baseline', label: 'The baseline' },
    ...(hasList ? [{ value: 'list', label: "The design file's list" }] : []),
  ]
  const fillIsFaulty = useIsFaulty('optimizer.preliminarySpread')
  return (
    <Section title="Optimizer" summary={optimizer?.title} folded faulty={useIsFaulty('optimizer')}>
      <ChoiceField {...name} label="Algorithm" choices={NAMES} help={optimizer?.summary} />
      {fields
        .filter((field) => !isFill(field))
        .map((setting) => (
          <Setting key={setting.field} setting={setting} />
        ))}
      <ChoiceField {...preliminary} label="Preliminary solution" choices={sources} help="Joins the initial population" />
      {(preliminary.value !== '' || fillIsFaulty) &&
        fields.filter(isFill).map((setting) => <Setting key={setting.field} setting={setting} />)}
    </Section>
  )
}

function Setting({ setting: { key, spec, field } }: { setting: OptimizerField }): ReactElement {
  const dimension = useDesign(({ form }) => PARAMETER_KEYS.filter((parameter) => form[`tuned.${parameter}`] === ON).length)
  // The default budget can follow from other settings.
  const placeholder = useDesign(({ design }) =>
    key === 'budget' && design ? String(completeOptimizerSpec(design.optimizer, dimension).budget) : undefined,
  )
  return <SettingField {...useField(field, `optimizer.${key}`)} spec={spec} dimension={dimension} placeholder={placeholder} />
}
