import { memo, useState, type ReactElement } from 'react'
import type { Controller } from '../../../shared/control/pid'
import { withSetting } from '../../../shared/design/typed-settings'
import { formatShort, parseTypedQuantity } from '../../../shared/format'
import type { Deployment } from '../../../shared/targets/deployment'
import type { SettingValue } from '../../../shared/targets/target'
import { ON } from '../../controls/form-values'
import { changeForm, useDesign } from '../design-store'
import { writeController } from '../form/controller-form'
import { sliderScale } from '../slider-scale'
import { NumberRow } from './NumberRow'
import { rowName } from './StandardRow'

interface SettingRowProps {
  deployment: Deployment
  name: string
  unit: string
  /** Undefined while there is no controller, or no baseline. */
  value: SettingValue | undefined
  before: SettingValue | undefined
}

/** What was typed stays as it is for as long as the controller that it left behind is on show. */
interface Draft {
  text: string
  error?: string
  controller: Controller | undefined
}

/** A number that was converted from another form has more digits than mean anything. */
export function roundedText(value: SettingValue | undefined, digits = 7): string {
  return typeof value === 'number' ? formatShort(value, digits) : String(value ?? '')
}

/** One of a target's own numbers. */
export const SettingRow = memo(function SettingRow({ deployment, name, unit, value, before }: SettingRowProps): ReactElement {
  const [typed, setTyped] = useState<Draft>()
  const isCurrent = useDesign(({ controller }) => typed !== undefined && typed.controller === controller)
  const draft = isCurrent ? typed : undefined
  const spec = deployment.target.settings[name]

  const change = (text: string): void => {
    const parsed = text.trim() === '' && spec.nullable ? null : parseTypedQuantity(text, unit)
    const next =
      parsed === null || typeof parsed === 'number'
        ? withSetting(deployment, useDesign.getState().controller, name, parsed)
        : parsed
    if (!('error' in next)) changeForm((form) => ({ ...form, 'adjusted.on': ON, ...writeController('adjusted', next) }), name)
    setTyped({ text, error: 'error' in next ? next.error : undefined, controller: useDesign.getState().controller })
  }

  // A direction follows from the sign of the gain.
  if (spec.choices || typeof spec.default === 'boolean')
    return (
      <div className="parameter-row">
        <strong title={`${name}: ${spec.help}`}>{name}</strong>
        <span />
        <output aria-label={name}>{roundedText(value)}</output>
        <span className="hint">{roundedText(before)}</span>
      </div>
    )
  const scale = typeof value === 'number' ? sliderScale(spec.parameter ?? 'K', [value], 0.6, 4) : undefined
  return (
    <NumberRow
      name={rowName(name)}
      help={spec.help}
      unit={unit}
      placeholder={spec.nullable ? 'none' : undefined}
      value={draft?.text ?? roundedText(value)}
      error={draft?.error}
      onChange={change}
      thumb={scale && { value: Number(value), scale }}
      before={roundedText(before, 4)}
    />
  )
})
