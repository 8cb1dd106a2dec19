import '../plant.css'
import { Anchor, Textarea } from '@mantine/core'
import { lazy, Suspense, useRef, useState, type ReactElement, type ReactNode } from 'react'
import { faultOfExpression } from '../../../shared/plants/plant-spec'
import { PLANT_PRESETS } from '../../../shared/plants/presets'
import { ChoiceBox, FieldError } from '../../controls/fields'
import { Section } from '../../controls/Section'
import { Tex } from '../../controls/Tex'
import { ImportStepTestButton } from '../../identify/ImportStepTestButton'
import { useDesign, useField, useIsFaulty } from '../design-store'
import { LAGS } from '../form/lags-form'
import { evidenceOf } from '../form/plant-context-form'
import { COEFFICIENTS, constantField, EXPRESSION } from '../form/plant-form'
import { applyIdentifiedDesign, chooseModel } from '../plant-actions'
import { Alternatives } from './Alternatives'
import { FormField } from './FormField'
import { LagsFields } from './LagsFields'
import { CONTEXT_PATHS, FittedTo, PlantContext } from './PlantContext'
import { PlantFormula } from './PlantFormula'

const PlantDialog = lazy(async () => ({ default: (await import('./PlantDialog')).PlantDialog }))

const KINDS = [
  {
    group: 'Your own',
    items: [
      { value: LAGS, label: 'Gain, lags, dead time' },
      { value: EXPRESSION, label: 'Expression in s' },
      { value: COEFFICIENTS, label: 'Coefficients' },
    ],
  },
  { group: 'Ready-made', items: Object.entries(PLANT_PRESETS).map(([value, { title }]) => ({ value, label: title })) },
]
/** The characters shown on each side of a fault. */
const EXCERPT_REACH = 16

export function PlantSection(): ReactElement {
  const kind = useField('plant.kind')
  const isPreset = Object.hasOwn(PLANT_PRESETS, kind.value)
  return (
    <Section
      title="Plant"
      choice={<ChoiceBox {...kind} onChange={chooseModel} label="Model" choices={KINDS} />}
      faulty={useIsFaulty('plant', 'alternatives', ...CONTEXT_PATHS)}
    >
      <FieldError error={kind.error} />
      {kind.value === LAGS && <LagsFields />}
      {kind.value === EXPRESSION && <Expression />}
      {kind.value === COEFFICIENTS && <Coefficients />}
      {isPreset && <Constants preset={kind.value} />}
      {!isPreset && kind.value !== LAGS && <Typeset />}
      <FittedTo />
      <Alternatives />
      <PlantContext />
      <div className="plant-actions">
        <FitButton />
        <PlantFactsLink />
      </div>
    </Section>
  )
}

function FitButton(): ReactElement {
  const plant = useDesign((state) => state.plant)
  const evidence = useDesign(({ design, form }) => design?.evidence ?? evidenceOf(form))
  const units = useDesign(({ design }) => design?.units)
  const design = plant === undefined ? undefined : { plant, evidence, units }
  return <ImportStepTestButton design={design} onUse={(_plant, identified) => applyIdentifiedDesign(identified)} />
}

function Expression(): ReactElement {
  const { value, error, onChange } = useField('plant.expression')
  return (
    <div className="plant-expression">
      <Textarea
        aria-label="Transfer function"
        autosize
        maxRows={6}
        spellCheck={false}
        value={value}
        error={error !== undefined}
        onChange={(event) => onChange(event.currentTarget.value)}
      />
      {error === undefined ? <p className="hint">Time in seconds: 2 exp(-0.5s)/(10s+1)^2</p> : <FaultPlace text={value} />}
      <FieldError error={error} />
    </div>
  )
}

function FaultPlace({ text }: { text: string }): ReactNode {
  const fault = faultOfExpression(text)
  if (!fault || text.trim() === '') return null
  const { start, end } = fault
  return (
    <code className="fault-place">
      {start > EXCERPT_REACH && '…'}
      {text.slice(Math.max(0, start - EXCERPT_REACH), start)}
      <mark>{text.slice(start, Math.min(end, start + 200)) || ' '}</mark>
      {text.slice(end, end + EXCERPT_REACH)}
      {end + EXCERPT_REACH < text.length && '…'}
    </code>
  )
}

function Coefficients(): ReactElement {
  return (
    <>
      <FormField field="plant.num" label="Numerator" wide />
      <FormField field="plant.den" label="Denominator" wide help="Falling powers of s, such as [1, 3, 3, 1]" />
      <FormField field="plant.delay" label="Dead time" wide unit="s" placeholder="0" />
    </>
  )
}

function Constants({ preset }: { preset: string }): ReactElement[] {
  return Object.entries(PLANT_PRESETS[preset].constants).map(([key, { label, symbol, unit }]) => (
    <FormField
      key={key}
      field={constantField(preset, key)}
      path={`plant.constants.${key}`}
      label={label}
      unit={unit}
      caption={
        <>
          {label} <Tex>{symbol}</Tex>
        </>
      }
    />
  ))
}

function Typeset(): ReactNode {
  const plant = useDesign((state) => state.plant)
  return plant !== undefined && <PlantFormula plant={plant} />
}

function PlantFactsLink(): ReactNode {
  const plant = useDesign((state) => state.plant)
  const [open, setOpen] = useState(false)
  const opener = useRef<HTMLButtonElement>(null)
  const close = (): void => {
    setOpen(false)
    requestAnimationFrame(() => opener.current?.focus())
  }
  if (plant === undefined) return null
  return (
    <>
      <Anchor ref={opener} component="button" fz={11} aria-haspopup="dialog" onClick={() => setOpen(true)}>
        Poles and zeros
      </Anchor>
      <Suspense>{open && <PlantDialog plant={plant} onClose={close} />}</Suspense>
    </>
  )
}
