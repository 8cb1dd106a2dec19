import { Anchor } from '@mantine/core'
import { useState, type ReactElement } from 'react'
import { useShallow } from 'zustand/react/shallow'
import { isNotchKey, PARAMETER_KEYS, PARAMETERS, type ParameterKey } from '../../../shared/control/pid'
import { isGainSetting, type Target } from '../../../shared/targets/target'
import { FieldError, TextField } from '../../controls/fields'
import { issueAt, isWithin, type FormValues } from '../../controls/form-values'
import { MoreButton } from '../../controls/MoreButton'
import { Fold } from '../../controls/Section'
import { setFields, useDesign, useField, useIsFaulty } from '../design-store'
import { ownGains, typedOwnGain } from '../form/baseline-form'
import { PARAMETER_PLACEHOLDERS, writeController } from '../form/controller-form'
import { gainField, targetOf, unitFrom } from '../form/target-form'
import { usePlantUnits } from '../use-plant-units'
import { TargetSetting } from './TargetSetting'

function keysOf(target: Target | undefined): readonly string[] {
  return target ? Object.keys(target.settings).filter((key) => isGainSetting(target.settings[key])) : PARAMETER_KEYS
}

function textsOf(form: FormValues): Record<string, string> {
  const target = targetOf(form)
  const fields = target ? ownGains(form) : form
  return Object.fromEntries(
    keysOf(target).map((key) => [key, fields[target ? gainField(target, key) : `controller.${key}`] ?? '']),
  )
}

/** The gains that run today, in the numbers of the controller that runs them. */
export function PresentGains(): ReactElement {
  const target = useDesign(({ form }) => targetOf(form))
  const texts = useDesign(useShallow(({ form }) => textsOf(form)))
  const keys = keysOf(target)
  const [notch, setNotch] = useState(false)
  const usesNotch = keys.some((key) => isNotchKey(key) && texts[key] !== '')
  if (usesNotch && !notch) setNotch(true)
  const typed = keys.filter((key) => texts[key].trim() !== '')
  const hasGains = typed.some((key) => (target ? target.settings[key].role === 'gain' : key === 'K'))
  const summary = hasGains ? typed.map((key) => `${key} ${texts[key]}`).join(', ') : 'none'
  const error = useDesign(
    ({ issues }) => issues.find(({ path }) => path === 'target.settings' || (target && isWithin(path, 'controller')))?.message,
  )
  const faulty = useIsFaulty('controller', ...keys.map((key) => `target.settings.${key}`))
  const clear = (): void =>
    setFields({
      ...writeController('controller'),
      ...Object.fromEntries(target ? keys.map((key) => [gainField(target, key), '']) : []),
    })
  return (
    <Fold title="Present gains" summary={summary} faulty={faulty || error !== undefined}>
      <p className="hint">What runs today, drawn beside the result</p>
      {target &&
        keys
          .filter((key) => notch || !isNotchKey(key))
          .map((key) => <OwnGain key={key} target={target} name={key} text={texts[key]} />)}
      {!target &&
        PARAMETER_KEYS.filter((key) => notch || !isNotchKey(key)).map((key) => (
          <StandardGain key={key} name={key} text={texts[key]} />
        ))}
      <FieldError error={error} />
      <div className="link-row">
        {keys.some(isNotchKey) && !usesNotch && <MoreButton open={notch} onChange={setNotch} subject="the notch" />}
        {typed.length > 0 && (
          <Anchor component="button" fz={11} onClick={clear}>
            Clear
          </Anchor>
        )}
      </div>
    </Fold>
  )
}

function OwnGain({ target, name, text }: { target: Target; name: string; text: string }): ReactElement {
  const error = useDesign(({ issues }) => issueAt(issues, `target.settings.${name}`))
  const onChange = (typed: string): void => setFields(typedOwnGain(useDesign.getState().form, gainField(target, name), typed))
  return <TargetSetting target={target} name={name} value={text} error={error} onChange={onChange} />
}

function StandardGain({ name, text }: { name: ParameterKey; text: string }): ReactElement {
  const { label, unit } = PARAMETERS[name]
  const { inputUnit, outputUnit } = usePlantUnits()
  return (
    <TextField
      {...useField(`controller.${name}`)}
      value={text}
      label={`Present ${name}`}
      caption={isNotchKey(name) ? label : `${label} ${name}`}
      unit={name === 'K' ? unitFrom('u/y', inputUnit, outputUnit) : unit}
      placeholder={PARAMETER_PLACEHOLDERS[name]}
    />
  )
}
