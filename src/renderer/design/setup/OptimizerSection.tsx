import { useState, type ReactElement, type ReactNode } from 'react'
import { findOptimizer, OPTIMIZERS } from '../../../shared/optimizers/registry'
import { STOP_SETTINGS } from '../../../shared/optimizers/run-settings'
import { defaultBudget } from '../../../shared/optimizers/spec'
import { ChoiceField } from '../../controls/fields'
import { ON } from '../../controls/form-values'
import { Section } from '../../controls/Section'
import { SettingField } from '../../controls/SettingField'
import { setFields, useDesign, useField, useIsFaulty } from '../design-store'
import { CUSTOM, fieldApplies, optimizerFields, presetFields, presetInUse, type OptimizerField } from '../form/optimizer-form'
import { parametersOf } from '../form/target-form'
import { MoreButton } from '../../controls/MoreButton'

const NAMES = OPTIMIZERS.map(({ name, title }) => ({ value: name, label: title }))

const isFill = ({ key }: OptimizerField): boolean => key.startsWith('preliminary')
const isStop = ({ key }: OptimizerField): boolean => key in STOP_SETTINGS

export function OptimizerSection(): ReactElement {
  const name = useField('optimizer.name')
  const preliminary = useField('optimizer.preliminary')
  const hasList = useField('optimizer.preliminaryList').value !== ''
  const optimizer = findOptimizer(name.value)
  const fields = optimizerFields(name.value)
  const sources = [
    { value: '', label: 'None' },
    { value: 'baseline', label: 'The present gains' },
    ...(hasList ? [{ value: 'list', label: "The design file's list" }] : []),
  ]
  const fillIsFaulty = useIsFaulty('optimizer.preliminarySpread')
  return (
    <Section title="Optimizer" summary={optimizer?.title} folded faulty={useIsFaulty('optimizer')}>
      <ChoiceField {...name} label="Algorithm" choices={NAMES} help={optimizer?.summary} />
      <Presets name={name.value} />
      <Settings fields={fields.filter((field) => !isFill(field) && !isStop(field))} />
      <ChoiceField {...preliminary} label="Preliminary solution" choices={sources} help="Joins the initial population" />
      {(preliminary.value !== '' || fillIsFaulty) && <Settings fields={fields.filter(isFill)} />}
      <StoppingRules fields={fields.filter(isStop)} />
    </Section>
  )
}

function Presets({ name }: { name: string }): ReactNode {
  const presets = findOptimizer(name)?.presets
  const inUse = useDesign(({ form }) => presetInUse(name, form))
  if (!presets) return null
  const choices = [
    { value: '', label: 'Defaults' },
    ...presets.map((preset) => ({ value: preset.name, label: preset.title })),
    ...(inUse === CUSTOM ? [{ value: CUSTOM, label: 'Your own settings' }] : []),
  ]
  return (
    <ChoiceField
      label="Settings preset"
      help="Replaces this algorithm's settings below"
      choices={choices}
      value={inUse}
      onChange={(preset) => setFields(presetFields(name, preset))}
    />
  )
}

/** Rules that are in force stay on show. */
function StoppingRules({ fields }: { fields: OptimizerField[] }): ReactElement {
  const [open, setOpen] = useState(false)
  const inForce = useDesign(({ form }) => fields.some(({ key, field }) => key !== 'patience' && form[field]))
  const pinned = useIsFaulty('optimizer.patience') || inForce
  if (pinned && !open) setOpen(true)
  return (
    <>
      {!pinned && <MoreButton open={open} onChange={setOpen} subject="other stopping rules" />}
      {open && <Settings fields={fields} />}
    </>
  )
}

function Settings({ fields }: { fields: OptimizerField[] }): ReactNode {
  return fields.map((setting) => <Setting key={setting.field} setting={setting} />)
}

function Setting({ setting: { key, spec, field } }: { setting: OptimizerField }): ReactNode {
  const binding = useField(field, `optimizer.${key}`)
  const applies = useDesign(({ form }) => fieldApplies(form, key))
  const dimension = useDesign(
    ({ form }) => parametersOf(form).filter((parameter) => form[`tuned.${parameter}`] === ON).length || 1,
  )
  // The default budget can follow from other settings.
  const placeholder = useDesign(({ form, design }) =>
    key === 'budget' ? String(defaultBudget(design?.optimizer ?? { name: form['optimizer.name'] ?? '' }, dimension)) : undefined,
  )
  if (!applies && binding.error === undefined) return null
  return <SettingField {...binding} spec={spec} dimension={dimension} placeholder={placeholder} />
}
