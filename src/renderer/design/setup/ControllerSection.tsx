import { SegmentedControl } from '@mantine/core'
import type { ReactElement } from 'react'
import { useShallow } from 'zustand/react/shallow'
import { CONTROLLER_FORMS, type ControllerForm } from '../../../shared/control/controller-form'
import { findTarget, FROM_DOCUMENTS, TARGETS } from '../../../shared/targets/registry'
import type { Target } from '../../../shared/targets/target'
import { isLimitSetting } from '../../../shared/targets/target-spec'
import { ChoiceBox, FieldError, FieldRow, TextBox, type Choice } from '../../controls/fields'
import { Fold, Section } from '../../controls/Section'
import { setFields, useDesign, useField, useIsFaulty } from '../design-store'
import { controllerFormOf, writeControllerForm } from '../form/design-form'
import { OFFER_REASON } from '../form/offers'
import { settingField, settingText, TARGET, targetUnits } from '../form/target-form'
import { guessedScaling } from '../form/wiring'
import { chooseTarget } from '../plant-actions'
import { usePlantUnits } from '../use-plant-units'
import { FormField } from './FormField'
import { PresentGains } from './PresentGains'
import { TargetSetting } from './TargetSetting'

const choicesOf = (verified: boolean): Choice[] =>
  TARGETS.filter((target) => target.verified === verified).map(({ name, title }) => ({ value: name, label: title }))

const CONTROLLERS = [
  { value: '', label: 'Continuous (ideal)' },
  { group: 'Checked against its own code', items: choicesOf(true) },
  { group: 'From documents only', items: choicesOf(false) },
]

export function ControllerSection(): ReactElement {
  const name = useField(TARGET)
  const target = findTarget(name.value)
  // A draft of a later version may name a controller that this one lacks.
  const choices = target || name.value === '' ? CONTROLLERS : [name.value, ...CONTROLLERS]
  return (
    <Section
      title="Controller"
      choice={<ChoiceBox {...name} onChange={chooseTarget} label="Controller" choices={choices} />}
      faulty={useIsFaulty('target', 'controller')}
    >
      <FieldError error={name.error} />
      {target && <TargetFields key={target.name} target={target} />}
      <FormChoice />
      <PresentGains />
    </Section>
  )
}

function TargetFields({ target }: { target: Target }): ReactElement {
  const { inputUnit } = usePlantUnits()
  const { unit } = target.output
  const guess = useDesign(({ form }) => guessedScaling(form, target))
  return (
    <>
      {!target.verified && <p className="hint caution">{FROM_DOCUMENTS}</p>}
      <FormField field="target.sampleTime" label="Sample time" unit="s" />
      <OutputRange target={target} />
      <FormField
        field="target.outputScale"
        label="Output scaling"
        caption={<Scaling own={unit} plant={inputUnit} />}
        placeholder="1"
      />
      {guess && <p className="hint caution">{guess}</p>}
      <Options target={target} />
    </>
  )
}

function Scaling({ own, plant }: { own: string; plant: string }): ReactElement {
  return (
    <span title="The controller's number for one unit of the plant's signal. A negative one inverts it">
      Scaling {own !== '' && own !== plant && <span className="hint">{`${own} per ${plant || 'unit'}`}</span>}
    </span>
  )
}

function OutputRange({ target }: { target: Target }): ReactElement {
  const low = useField('target.outputMin')
  const high = useField('target.outputMax')
  const unit = useDesign(({ form }) => targetUnits(form).output)
  const [least, most] = target.output.usual?.map(String) ?? ['none', 'none']
  return (
    <div className="field pair">
      <div>
        Output range <span className="hint">{unit}</span>
      </div>
      <TextBox {...low} label="Output from" placeholder={least} />
      <TextBox {...high} label="Output to" placeholder={most} />
      <FieldError error={low.error ?? high.error} />
    </div>
  )
}

function Options({ target }: { target: Target }): ReactElement {
  const { outputUnit } = usePlantUnits()
  const settings = Object.entries(target.settings)
  const options = settings.filter(([, { role }]) => role === 'option')
  const aliases = settings.filter(([, spec]) => isLimitSetting(spec)).map(([key]) => `target.settings.${key}`)
  const aliasError = useDesign(({ issues }) => issues.find(({ path }) => aliases.includes(path))?.message)
  const changed = useDesign(
    useShallow(({ form }) =>
      options.flatMap(([key, spec]) =>
        ['', settingText(spec.default)].includes(form[settingField(target, key)] ?? '') ? [] : [key],
      ),
    ),
  )
  const isScaled = useDesign(({ form }) => !['', '1'].includes(form['target.measurementScale'] ?? ''))
  const summary = [...changed, ...(isScaled ? ['measurement scaling'] : [])].join(', ')
  const faulty = useIsFaulty('target.measurementScale', ...aliases, ...options.map(([key]) => `target.settings.${key}`))
  return (
    <Fold title="Options" summary={summary || 'as by default'} faulty={faulty}>
      {options.map(([key]) => (
        <Option key={key} target={target} name={key} />
      ))}
      <FormField
        field="target.measurementScale"
        label="Measurement scaling"
        help={`The number that it reads for 1 ${outputUnit || "of the plant's output"}`}
        placeholder="1"
      />
      <FieldError error={aliasError} />
      <p className="hint">
        Modelled on: {target.basis}. {target.assumptions.join(' ')}
      </p>
    </Fold>
  )
}

function Option({ target, name }: { target: Target; name: string }): ReactElement {
  return <TargetSetting {...useField(settingField(target, name), `target.settings.${name}`)} target={target} name={name} />
}

function FormChoice(): ReactElement {
  const form = useDesign((state) => controllerFormOf(state.form))
  const reason = useDesign((state) => state.form[OFFER_REASON])
  return (
    <FieldRow caption="Terms" wide help={reason}>
      <SegmentedControl
        aria-label="Controller form"
        data={[...CONTROLLER_FORMS]}
        value={form}
        onChange={(chosen) => setFields(writeControllerForm(chosen as ControllerForm))}
      />
    </FieldRow>
  )
}
