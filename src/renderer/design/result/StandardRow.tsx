import { memo, type ReactElement } from 'react'
import { useShallow } from 'zustand/react/shallow'
import { PARAMETER_KEYS, PARAMETERS, toPid, type ParameterKey } from '../../../shared/control/pid'
import { formatShort, parseTypedQuantity } from '../../../shared/format'
import { issueAt, ON } from '../../controls/form-values'
import { setFields, useDesign } from '../design-store'
import { PARAMETER_PLACEHOLDERS } from '../form/controller-form'
import { sliderScale } from '../slider-scale'
import { usePlantUnits } from '../use-plant-units'
import { NumberRow } from './NumberRow'

type DesignState = ReturnType<typeof useDesign.getState>

/** These have a row even while they are left out. */
export const USUAL_KEYS: readonly ParameterKey[] = ['K', 'Ti', 'Td']

const SHORT_NAMES: Partial<Record<string, string>> = { notchFrequency: 'Notch ω', notchWidth: 'Notch ζ', notchDepth: 'Notch d' }

export const rowName = (key: string): string => SHORT_NAMES[key] ?? key

export function shownText({ form, rule }: DesignState, key: ParameterKey): string {
  return form[`${form['adjusted.on'] === ON ? 'adjusted' : rule ? 'rule' : 'controller'}.${key}`] ?? ''
}

/** The first edit starts from the baseline, and leaves the baseline itself alone. */
function adjust(name: ParameterKey, text: string): void {
  const state = useDesign.getState()
  const texts = PARAMETER_KEYS.map((key) => [`adjusted.${key}`, key === name ? text : shownText(state, key)] as const)
  setFields({ 'adjusted.on': ON, ...Object.fromEntries(texts) })
}

/** A parameter of the continuous controller. */
export const StandardRow = memo(function StandardRow({ name }: { name: ParameterKey }): ReactElement {
  const text = useDesign((state) => shownText(state, name))
  const error = useDesign(({ adjustedIssues }) => issueAt(adjustedIssues, `adjusted.${name}`))
  const baseline = useDesign(({ design, rule }) => (rule ?? design?.controller)?.[name])
  const range = useDesign(useShallow(({ design }) => design?.ranges?.[name] ?? []))
  const { inputUnit, outputUnit } = usePlantUnits()
  const { label, unit } = PARAMETERS[name]
  const typed = text.trim() === '' ? toPid({ K: 0 })[name] : parseTypedQuantity(text, unit)
  const value = typeof typed === 'number' && Number.isFinite(typed) ? typed : Number.NaN
  const scale = (range.length > 0 && sliderScale(name, [value, ...range], 0, 4)) || sliderScale(name, [value], 0.6, 4)
  return (
    <NumberRow
      name={rowName(name)}
      help={label}
      unit={name === 'K' && inputUnit && outputUnit && inputUnit !== outputUnit ? `${inputUnit}/${outputUnit}` : unit}
      placeholder={PARAMETER_PLACEHOLDERS[name]}
      value={text}
      error={error}
      onChange={(next) => adjust(name, next)}
      thumb={scale && !Number.isNaN(value) ? { value, scale } : undefined}
      before={baseline === undefined ? '' : formatShort(baseline, 4)}
    />
  )
})
