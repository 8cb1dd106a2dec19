import type { ReactElement } from 'react'
import { PLANT_PRESETS, type PlantPreset } from '../../../shared/plants/presets'
import { ChoiceField } from '../../controls/fields'
import { Section } from '../../controls/Section'
import { Tex } from '../../controls/Tex'
import { useField, useIsFaulty } from '../design-store'
import { COEFFICIENTS } from '../form/plant-form'
import { FormField } from './FormField'

const KINDS = [
  ...Object.entries(PLANT_PRESETS).map(([value, { title }]) => ({ value, label: title })),
  { value: COEFFICIENTS, label: 'Coefficients' },
]

export function PlantSection(): ReactElement {
  const kind = useField('plant.kind')
  return (
    <Section title="Plant" faulty={useIsFaulty('plant')}>
      <ChoiceField {...kind} label="Model" choices={KINDS} />
      {kind.value === COEFFICIENTS ? (
        <>
          <FormField field="plant.num" label="Numerator" wide />
          <FormField field="plant.den" label="Denominator" wide help="Falling powers of s, separated by spaces" />
        </>
      ) : (
        <Constants preset={PLANT_PRESETS[kind.value]} />
      )}
    </Section>
  )
}

function Constants({ preset }: { preset: PlantPreset }): ReactElement[] {
  return Object.entries(preset.constants).map(([key, { label, symbol, unit }]) => (
    <FormField
      key={key}
      field={`plant.constants.${key}`}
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
