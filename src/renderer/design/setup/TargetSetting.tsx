import { Checkbox } from '@mantine/core'
import type { ReactElement } from 'react'
import { useShallow } from 'zustand/react/shallow'
import { settingUnit } from '../../../shared/targets/describe'
import { isGainSetting, type Target } from '../../../shared/targets/target'
import { ChoiceBox, FieldError, TextBox, type Binding } from '../../controls/fields'
import { useDesign } from '../design-store'
import { settingText, targetUnits } from '../form/target-form'

/** A name longer than this gets a line of its own. */
const SHORT_NAME = 15

/** One setting of a target, under its own name. An empty text stands for its default. */
export function TargetSetting({ target, name, ...binding }: Binding & { target: Target; name: string }): ReactElement {
  const spec = target.settings[name]
  const { output, measurement } = useDesign(useShallow(({ form }) => targetUnits(form)))
  // The result has fields of the same names.
  const label = isGainSetting(spec) ? `Present ${name}` : name
  const fallback = settingText(spec.default)
  const value = binding.value || fallback
  const isSwitch = typeof spec.default === 'boolean'
  return (
    <div className={`field own-setting${isSwitch ? ' switch' : name.length > SHORT_NAME ? ' long' : ''}`}>
      <code>{name}</code>
      {isSwitch ? (
        <Checkbox
          aria-label={label}
          checked={value === 'true'}
          onChange={(event) => binding.onChange(String(event.currentTarget.checked))}
        />
      ) : spec.choices ? (
        <ChoiceBox {...binding} label={label} choices={spec.choices} value={value} />
      ) : (
        <TextBox {...binding} label={label} unit={settingUnit(spec, output, measurement)} placeholder={fallback} />
      )}
      {binding.error === undefined ? <p className="hint">{spec.help}</p> : <FieldError error={binding.error} />}
    </div>
  )
}
