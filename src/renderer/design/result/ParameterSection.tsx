import { Anchor, Group, Slider } from '@mantine/core'
import { useState, type ReactElement } from 'react'
import { useShallow } from 'zustand/react/shallow'
import { PARAMETER_KEYS, PARAMETERS, toPid, type ParameterKey } from '../../../shared/control/pid'
import { formatShort, parseTypedNumber } from '../../../shared/format'
import { FieldError, TextBox } from '../../controls/fields'
import { issueAt, ON } from '../../controls/form-values'
import { Section } from '../../controls/Section'
import { setFields, showController, useDesign } from '../design-store'
import { PARAMETER_PLACEHOLDERS } from '../form/controller-form'
import { MoreButton } from '../../controls/MoreButton'
import { sliderScale, useHeldScale } from '../slider-scale'

const EXTRA_KEYS: readonly ParameterKey[] = ['N', 'b', 'c']

type DesignState = ReturnType<typeof useDesign.getState>

function shownText({ form }: DesignState, key: ParameterKey): string {
  return form[`${form['adjusted.on'] === ON ? 'adjusted' : 'controller'}.${key}`] ?? ''
}

/** The first edit starts from the baseline, and leaves the baseline itself alone. */
function adjust(name: ParameterKey, text: string): void {
  const state = useDesign.getState()
  const texts = PARAMETER_KEYS.map((key) => [`adjusted.${key}`, key === name ? text : shownText(state, key)] as const)
  setFields({ 'adjusted.on': ON, ...Object.fromEntries(texts) })
}

export function ParameterSection(): ReactElement {
  const [all, setAll] = useState(false)
  const usesExtra = useDesign((state) => EXTRA_KEYS.some((key) => shownText(state, key) !== ''))
  const tuned = useDesign(({ session }) => session?.result?.controller)
  const differs = useDesign(({ controller }) => PARAMETER_KEYS.some((key) => controller?.[key] !== tuned?.[key]))
  // Once shown they stay, or clearing a field would take it away from under the cursor.
  if (usesExtra && !all) setAll(true)
  return (
    <Section title="Parameters" summary="drag or type; C0 at the right">
      {PARAMETER_KEYS.filter((key) => all || !EXTRA_KEYS.includes(key)).map((key) => (
        <ParameterRow key={key} name={key} />
      ))}
      <Group justify="space-between" mih={16}>
        {!usesExtra && <MoreButton open={all} onChange={setAll} subject="N, b and c" />}
        {tuned && differs && (
          <Anchor component="button" fz={11} onClick={() => showController(tuned)}>
            Back to the tuned values
          </Anchor>
        )}
      </Group>
    </Section>
  )
}

function ParameterRow({ name }: { name: ParameterKey }): ReactElement {
  const text = useDesign((state) => shownText(state, name))
  const error = useDesign(({ adjustedIssues }) => issueAt(adjustedIssues, `adjusted.${name}`))
  const baseline = useDesign(({ design }) => design?.controller?.[name])
  const range = useDesign(useShallow(({ design }) => design?.ranges?.[name] ?? []))
  const typed = text.trim() === '' ? toPid({ K: 0 })[name] : parseTypedNumber(text)
  const value = typeof typed === 'number' && Number.isFinite(typed) ? typed : undefined
  const fitting =
    value === undefined
      ? undefined
      : (range.length > 0 && sliderScale(name, [value, ...range], 0, 4)) || sliderScale(name, [value], 0.6, 4)
  const { scale, hold, release } = useHeldScale(fitting)
  const { label, unit } = PARAMETERS[name]
  return (
    <div className="parameter-row">
      <strong title={label}>{name}</strong>
      <Slider
        size="xs"
        thumbSize={12}
        label={null}
        thumbLabel={`${name}, slider`}
        disabled={!scale}
        min={scale?.min ?? 0}
        max={scale?.max ?? 1}
        step={0.005}
        value={scale && value !== undefined ? scale.positionOf(value) : 0}
        onChangeEnd={release}
        onChange={(position) => {
          hold()
          if (scale) adjust(name, String(scale.valueAt(position)))
        }}
      />
      <TextBox
        label={name}
        unit={unit}
        value={text}
        error={error}
        placeholder={PARAMETER_PLACEHOLDERS[name]}
        onChange={(next) => adjust(name, next)}
      />
      <span className="hint" title={`${name} of the baseline`}>
        {baseline === undefined ? '–' : formatShort(baseline, 4)}
      </span>
      <FieldError error={error} />
    </div>
  )
}
