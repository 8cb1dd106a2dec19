import { Checkbox, RangeSlider, SegmentedControl } from '@mantine/core'
import { useState, type ReactElement, type ReactNode } from 'react'
import { CONTROLLER_FORMS, type ControllerForm } from '../../../shared/control/controller-form'
import { PARAMETER_KEYS, PARAMETERS, toPid, type ParameterKey } from '../../../shared/control/pid'
import { presetRanges } from '../../../shared/design/ranges'
import { formatShort, parseTypedNumber } from '../../../shared/format'
import { adviceFor } from '../../../shared/plants/advice/advice'
import { resolvePlant } from '../../../shared/plants/plant-spec'
import { Callout } from '../../controls/Callout'
import { FieldError, FieldRow, TextBox } from '../../controls/fields'
import { ON } from '../../controls/form-values'
import { Section } from '../../controls/Section'
import { setFields, useDesign, useField, useIsFaulty } from '../design-store'
import { controllerFormOf, writeControllerForm } from '../form/design-form'
import { MoreButton } from '../../controls/MoreButton'
import { sliderScale, useHeldScale } from '../slider-scale'

const MAIN_KEYS: readonly ParameterKey[] = ['K', 'Ti', 'Td', 'Tf']

export function RangesSection(): ReactElement {
  const [all, setAll] = useState(false)
  const tunesExtra = useDesign(({ form }) =>
    PARAMETER_KEYS.some((key) => !MAIN_KEYS.includes(key) && form[`tuned.${key}`] === ON),
  )
  const error = useDesign(({ issues }) => issues.find(({ path }) => path === 'ranges')?.message)
  return (
    <Section title="Ranges" summary="log scale; times in seconds" faulty={useIsFaulty('ranges')}>
      <FormChoice />
      {(all || tunesExtra ? PARAMETER_KEYS : MAIN_KEYS).map((key) => (
        <RangeRow key={key} name={key} />
      ))}
      <FieldError error={error} />
      <GainRangeWarning />
      {!tunesExtra && <MoreButton open={all} onChange={setAll} subject="N and setpoint weights" />}
    </Section>
  )
}

function FormChoice(): ReactElement {
  const form = useDesign((state) => controllerFormOf(state.form))
  return (
    <FieldRow caption="Controller" wide help="The parts that the tuned controller has">
      <SegmentedControl
        aria-label="Controller form"
        data={[...CONTROLLER_FORMS]}
        value={form}
        onChange={(chosen) => setFields(writeControllerForm(chosen as ControllerForm))}
      />
    </FieldRow>
  )
}

/** A range of K that was typed or loaded for another plant may miss this one altogether. */
function GainRangeWarning(): ReactNode {
  const suited = useDesign(({ design, form }) => {
    const range = design?.ranges?.K
    if (!design || !range || presetRanges(design.plant)) return undefined
    const derived = adviceFor(resolvePlant(design.plant), controllerFormOf(form)).ranges.K
    return derived && (range[0] > derived[1] || range[1] < derived[0])
      ? derived.map((end) => formatShort(end)).join(' to ')
      : undefined
  })
  return suited && <Callout tone="warn">This plant calls for a K from {suited}. Suggest settings, above, sets that.</Callout>
}

function untunedText(name: ParameterKey, baseline: string): string {
  if (baseline.trim() !== '') return `Fixed at the baseline's ${baseline}`
  const fallback = toPid({ K: 0 })[name]
  return fallback > 0 && fallback < Infinity ? `Fixed at ${fallback}` : 'Left out'
}

function RangeRow({ name }: { name: ParameterKey }): ReactElement {
  const tuned = useField(`tuned.${name}`, `ranges.${name}`)
  const low = useField(`ranges.${name}.0`)
  const high = useField(`ranges.${name}.1`)
  const baseline = useDesign(({ form }) => (form[`omitted.${name}`] === ON ? '' : (form[`controller.${name}`] ?? '')))
  // A fault of the range as a whole marks both ends.
  const wholeError = low.error === undefined && high.error === undefined ? tuned.error : undefined
  return (
    <div className="range-row">
      <Checkbox
        label={name}
        aria-label={`Tune ${name}`}
        title={PARAMETERS[name].label}
        styles={{ label: { paddingLeft: 6 } }}
        checked={tuned.value === ON}
        onChange={(event) => tuned.onChange(event.currentTarget.checked ? ON : '')}
      />
      {tuned.value === ON ? (
        <>
          <TextBox {...low} error={low.error ?? wholeError} label={`${name} from`} />
          <RangeTrack name={name} texts={[low.value, high.value]} />
          <TextBox {...high} error={high.error ?? wholeError} label={`${name} to`} />
        </>
      ) : (
        <span className="hint">{untunedText(name, baseline)}</span>
      )}
      <FieldError error={tuned.error} />
    </div>
  )
}

function RangeTrack({ name, texts }: { name: ParameterKey; texts: string[] }): ReactElement {
  const ends = texts.map(parseTypedNumber).filter((end) => typeof end === 'number')
  const { scale, hold, release } = useHeldScale(
    ends.length === 2 && ends[0] <= ends[1] ? sliderScale(name, ends, 0.6, 3) : undefined,
  )
  const positions = scale && ends.length === 2 ? ends.map((end) => scale.positionOf(end)) : [0, 1]
  return (
    <RangeSlider
      size="xs"
      thumbSize={12}
      label={null}
      disabled={!scale}
      min={scale?.min ?? 0}
      max={scale?.max ?? 1}
      step={0.05}
      minRange={0.05}
      value={[positions[0], positions[1]]}
      thumbFromLabel={`${name} from, slider`}
      thumbToLabel={`${name} to, slider`}
      onChangeEnd={release}
      onChange={(moved) => {
        if (!scale) return
        hold()
        // The other end keeps its text, which the slider's steps might round.
        const end = Math.abs(moved[0] - positions[0]) > Math.abs(moved[1] - positions[1]) ? 0 : 1
        setFields({ [`ranges.${name}.${end}`]: String(scale.valueAt(moved[end])) })
      }}
    />
  )
}
