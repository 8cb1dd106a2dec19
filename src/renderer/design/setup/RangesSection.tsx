import { Anchor, Checkbox, RangeSlider } from '@mantine/core'
import { useState, type ReactElement, type ReactNode } from 'react'
import { useShallow } from 'zustand/react/shallow'
import { isNotchKey, NOTCH_KEYS, PARAMETERS, toPid, type ParameterKey } from '../../../shared/control/pid'
import { derivedRanges, presetRanges } from '../../../shared/design/ranges'
import { formatShort, parseTypedQuantity } from '../../../shared/format'
import { Callout } from '../../controls/Callout'
import { FieldError, TextBox } from '../../controls/fields'
import { ON } from '../../controls/form-values'
import { MoreButton } from '../../controls/MoreButton'
import { Section } from '../../controls/Section'
import { setFields, useDesign, useField, useIsFaulty } from '../design-store'
import { givenOfForm } from '../form/baseline-form'
import { usesNotch } from '../form/controller-form'
import { controllerFormOf } from '../form/design-form'
import { originOf } from '../form/origins'
import { parametersOf, targetOf } from '../form/target-form'
import { sliderScale, useHeldScale } from '../slider-scale'

const EXTRA_KEYS: readonly ParameterKey[] = ['N', 'b', 'c']
const SYMBOLS: Partial<Record<ParameterKey, string>> = { notchFrequency: 'ω', notchWidth: 'ζ', notchDepth: 'd' }

export function RangesSection(): ReactElement {
  const [all, setAll] = useState(false)
  const keys = useDesign(({ form }) => parametersOf(form)).filter((key) => !isNotchKey(key))
  const inUse = useDesign(useShallow(({ form }) => EXTRA_KEYS.filter((key) => form[`tuned.${key}`] === ON)))
  // A row stays once it is shown, or unticking it would take it away from under the pointer.
  const [shown, setShown] = useState(inUse)
  if (inUse.some((key) => !shown.includes(key))) setShown([...shown, ...inUse])
  const rest = keys.filter((key) => EXTRA_KEYS.includes(key) && !shown.includes(key))
  const canNotch = useDesign(({ form }) => parametersOf(form).includes('notchFrequency'))
  const hasNotch = useDesign(({ form }) => canNotch && usesNotch(form, givenOfForm(form)))
  const target = useDesign(({ form }) => targetOf(form))
  const error = useDesign(({ issues }) => issues.find(({ path }) => path === 'ranges')?.message)
  return (
    <Section title="Ranges" summary="log scale; times in seconds" faulty={useIsFaulty('ranges')}>
      {target && !('K' in target.settings) && (
        <p className="hint">In the standard form. The result comes in the numbers that {target.title} takes.</p>
      )}
      {keys
        .filter((key) => all || !rest.includes(key))
        .map((key) => (
          <RangeRow key={key} name={key} />
        ))}
      {hasNotch && <p className="hint">Notch: frequency ω in rad/s, width ζ, and the gain d at its centre</p>}
      {hasNotch && NOTCH_KEYS.map((key) => <RangeRow key={key} name={key} />)}
      <FieldError error={error} />
      <GainRangeWarning />
      <div className="link-row">
        {rest.length > 0 && <MoreButton open={all} onChange={setAll} subject={rest.join(', ').replace(/, (\w)$/, ' and $1')} />}
        {canNotch && (
          <Anchor component="button" fz={11} onClick={() => setNotch(!hasNotch)}>
            {hasNotch ? 'Remove the notch' : 'Add a notch'}
          </Anchor>
        )}
      </div>
    </Section>
  )
}

function setNotch(on: boolean): void {
  const fields = NOTCH_KEYS.flatMap((key): [string, string][] => [
    [`tuned.${key}`, on ? ON : ''],
    [`omitted.${key}`, on ? '' : ON],
  ])
  setFields(Object.fromEntries(fields))
}

/** A range of K that was typed or loaded for another plant may miss this one altogether. */
function GainRangeWarning(): ReactNode {
  const design = useDesign((state) => state.design)
  const form = useDesign((state) => (originOf(state.form, 'range.K') === 'offered' ? undefined : controllerFormOf(state.form)))
  const range = design?.ranges?.K
  const suited = design && range && form && !presetRanges(design.plant) ? derivedRanges(design, form).K : undefined
  if (!range || !suited || (range[0] <= suited[1] && range[1] >= suited[0])) return null
  return (
    <Callout tone="warn">
      This plant calls for a K from {suited.map((end) => formatShort(end)).join(' to ')}. Suggest settings, above, sets that.
    </Callout>
  )
}

function untunedText(name: ParameterKey, given: number | undefined): string {
  if (given !== undefined) return `Stays at ${formatShort(given)}`
  const fallback = toPid({ K: 0 })[name]
  return fallback > 0 && fallback < Infinity ? `Stays at ${fallback}` : 'Left out'
}

function RangeRow({ name }: { name: ParameterKey }): ReactElement {
  const tuned = useField(`tuned.${name}`, `ranges.${name}`)
  const low = useField(`ranges.${name}.0`)
  const high = useField(`ranges.${name}.1`)
  const given = useDesign(({ form }) =>
    tuned.value === ON || form[`omitted.${name}`] === ON ? undefined : givenOfForm(form)[name],
  )
  // A fault of the range as a whole marks both ends.
  const wholeError = low.error === undefined && high.error === undefined ? tuned.error : undefined
  return (
    <div className="range-row">
      <Checkbox
        label={SYMBOLS[name] ?? name}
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
        <span className="hint">{untunedText(name, given)}</span>
      )}
      <FieldError error={tuned.error} />
    </div>
  )
}

function RangeTrack({ name, texts }: { name: ParameterKey; texts: string[] }): ReactElement {
  const ends = texts.map((text) => parseTypedQuantity(text, PARAMETERS[name].unit)).filter((end) => typeof end === 'number')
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
